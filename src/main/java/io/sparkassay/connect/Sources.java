package io.sparkassay.connect;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Finds the tables and views that a statement reads. */
final class Sources {
    private static final String[] ENDS_A_FROM = {
        "WHERE",
        "GROUP",
        "HAVING",
        "ORDER",
        "SORT",
        "CLUSTER",
        "DISTRIBUTE",
        "LIMIT",
        "WINDOW",
        "SELECT",
        "SET",
        "LATERAL",
        "WHEN"
    };

    private Sources() {}

    /** As they are written, without its own WITH queries and without table functions. */
    static List<String> in(Tokens tokens) {
        Set<String> own = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        IntStream.range(1, tokens.size())
                .filter(i -> tokens.get(i - 1).is("WITH", "RECURSIVE", ","))
                .filter(i -> tokens.has(tokens.has(i + 1, "(") ? tokens.closing(i + 1) + 1 : i + 1, "AS", "("))
                .forEach(i -> own.add(tokens.get(i).text()));
        return IntStream.range(1, tokens.size())
                .filter(i -> introducesATable(tokens, i - 1))
                .mapToObj(i -> nameAt(tokens, i))
                .filter(name -> !name.isEmpty() && !own.contains(name))
                .distinct()
                .toList();
    }

    private static boolean introducesATable(Tokens tokens, int at) {
        if (tokens.has(at, "JOIN") || (tokens.has(at, "USING") && tokens.has(0, "MERGE"))) {
            return true;
        }
        if (!tokens.get(at).is("FROM", ",")) {
            return false;
        }
        // A comma counts in a FROM clause, and a FROM unless it belongs to EXTRACT, TRIM or IS DISTINCT.
        int depth = tokens.get(at).depth();
        for (int i = at; i >= 0 && tokens.get(i).depth() >= depth; i--) {
            if (tokens.get(i).depth() == depth && tokens.get(i).is(ENDS_A_FROM)) {
                return false;
            }
            if (tokens.get(i).depth() == depth && tokens.has(i, "FROM")) {
                return !tokens.has(i - 1, "DISTINCT") && opensWithAQuery(tokens, i);
            }
        }
        return false;
    }

    private static boolean opensWithAQuery(Tokens tokens, int from) {
        int start = from;
        while (start > 0 && tokens.get(start - 1).depth() >= tokens.get(from).depth()) {
            start--;
        }
        return start == 0 || tokens.startsQuery(start);
    }

    private static String nameAt(Tokens tokens, int start) {
        StringBuilder name = new StringBuilder();
        for (int i = start; isPart(tokens.get(i)) && !tokens.get(start).is("VALUES", "LATERAL"); i += 2) {
            name.append(tokens.get(i).text());
            if (!tokens.has(i + 1, ".")) {
                return tokens.has(i + 1, "(") ? "" : name.toString();
            }
            name.append('.');
        }
        return "";
    }

    private static boolean isPart(Token token) {
        return token.kind() == Token.Kind.WORD
                || token.kind() == Token.Kind.QUOTED_NAME
                || token.kind() == Token.Kind.VARIABLE;
    }
}
