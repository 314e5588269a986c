package io.sparkassay.connect;

import java.util.stream.IntStream;

/** Tells the columns that some SQL computes from those that it only passes on. */
public final class SelectedNames {
    private static final String[] OPERATORS = {"+", "-", "*", "/", "%", "|", "&", "^", "=", "<", ">", "DIV", "AND", "OR"
    };

    private SelectedNames() {}

    /** A column that is only renamed is not computed, and nor is a plain or cast NULL. */
    public static boolean isComputed(String column, String sql) {
        Tokens tokens = Tokens.of(sql);
        int[] places = IntStream.range(0, tokens.size())
                .filter(i -> tokens.get(i).kind() != Token.Kind.STRING
                        && tokens.get(i).value().equalsIgnoreCase(column))
                .toArray();
        // Spark names a column without an alias after its expression.
        return places.length == 0
                ? column.contains("(") || column.contains("[") || column.startsWith("CASE ")
                : IntStream.of(places).anyMatch(at -> namesAnExpression(tokens, at));
    }

    private static boolean namesAnExpression(Tokens tokens, int alias) {
        int last = tokens.has(alias - 1, "AS") ? alias - 2 : alias - 1;
        if (!tokens.get(alias + 1).is(",", "FROM", ")", "", ";")) {
            return false;
        }
        if (tokens.has(last, ")")) {
            int open = last - 1;
            while (open > 0 && tokens.get(open).depth() > tokens.get(last).depth()) {
                open--;
            }
            return !tokens.has(open - 1, "CAST", "(", "NULL", "AS");
        }
        int first = last;
        while (tokens.has(first - 1, ".")) {
            first -= 2;
        }
        return tokens.get(last).is("]", "END")
                || (tokens.get(last).kind() != Token.Kind.PUNCTUATION
                        && !tokens.get(last).is("FROM", "SELECT")
                        && tokens.get(first - 1).is(OPERATORS));
    }
}
