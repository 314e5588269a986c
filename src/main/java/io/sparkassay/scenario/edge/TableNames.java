package io.sparkassay.scenario.edge;

import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.Tokens;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The names of tables in SQL text. */
final class TableNames {
    private TableNames() {}

    /** The same for every way of writing one name. */
    static String key(String name) {
        return name.replace("`", "").toLowerCase(Locale.ROOT).replaceFirst("^(spark_catalog\\.)?(default\\.)?", "");
    }

    static boolean isQualified(String name) {
        return Tokens.of(name).size() > 1;
    }

    static String lastPart(String name) {
        Tokens parts = Tokens.of(name);
        return parts.get(parts.size() - 1).value();
    }

    /** What the query reads, with any table that a WITH query of the same name reads. */
    static List<String> readBy(String query) {
        Tokens tokens = Tokens.of(query);
        Stream<String> more = IntStream.range(1, tokens.size())
                .filter(i -> !tokens.get(i + 1).is(".", "("))
                .filter(i -> (tokens.has(i - 1, "TABLE") && i == 1)
                        || (tokens.get(i - 1).is("FROM", "JOIN") && isInItsOwnDefinition(tokens, i)))
                .mapToObj(i -> tokens.get(i).text());
        return Stream.concat(Statement.of(query).sources().stream(), more)
                .distinct()
                .toList();
    }

    /** The query with a view in the place of a table, also where the table's name qualifies a column. */
    static String renamed(String query, String table, String view) {
        if (!isQualified(table) && lastPart(table).equalsIgnoreCase(view)) {
            return query;
        }
        Tokens name = Tokens.of(table);
        Tokens tokens = Tokens.of(query);
        StringBuilder text = new StringBuilder(query);
        for (int i = tokens.size() - name.size(); i >= 0; i--) {
            int at = i;
            boolean same = IntStream.range(0, name.size())
                    .allMatch(part -> tokens.get(at + part)
                            .value()
                            .equalsIgnoreCase(name.get(part).value()));
            boolean asATable = tokens.get(at - 1).is("FROM", "JOIN", "TABLE", ",") || tokens.has(at + name.size(), ".");
            if (same && asATable && !tokens.has(at - 1, ".")) {
                text.replace(
                        tokens.get(at).start(), tokens.get(at + name.size() - 1).end(), Sql.identifier(view));
            }
        }
        return text.toString();
    }

    private static boolean isInItsOwnDefinition(Tokens tokens, int use) {
        int depth = tokens.get(use).depth();
        for (int i = use - 1; i >= 0 && !tokens.has(0, "WITH", "RECURSIVE"); i--) {
            if (tokens.get(i).depth() < depth) {
                depth = tokens.get(i).depth();
                if (tokens.has(i - 1, "AS")
                        && tokens.get(i - 2)
                                .value()
                                .equalsIgnoreCase(tokens.get(use).value())) {
                    return true;
                }
            }
        }
        return false;
    }
}
