package io.sparkassay.scenario.edge;

import io.sparkassay.connect.Details;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.Tokens;
import io.sparkassay.data.generate.TableShape;
import io.sparkassay.scenario.side.Connection;
import io.sparkassay.scenario.side.Side;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Follows a side's script, so that each of its queries can be traced through views and earlier writes to the tables. */
final class Readings {
    private final Side side;
    private Map<String, Definition> defined = Map.of();

    /**
     * What a name stands for: the rows of all these queries.
     *
     * @param columns their names in parentheses, or nothing
     */
    private record Definition(String columns, List<Part> parts) {}

    /** @param known what the names meant when it ran */
    private record Part(String query, Map<String, Definition> known) {}

    /** @param work the statements that will be passed to {@link #note}, which the side may already have run */
    Readings(Side side, List<Statement> work) {
        this.side = side;
        List<String> later = work.stream().map(Statement::text).toList();
        side.planningConnection();
        side.statements().footprint().statements().stream()
                .filter(statement ->
                        statement.effect() == Statement.Effect.SESSION && !later.contains(statement.text()))
                .forEach(this::note);
    }

    /** The query whose rows the statement returns or stores. */
    static Optional<String> queryOf(Statement statement) {
        return statement.isQuery() ? Optional.of(statement.text()) : statement.storedQuery();
    }

    /** Takes in what the statement defines or stores. Rows that come from no table are a sample, and count as a table. */
    void note(Statement statement) {
        if (statement.targets().size() != 1) {
            return;
        }
        String name = statement.targets().get(0);
        Map<String, Definition> next = new HashMap<>(defined);
        Optional<Definition> earlier = Optional.ofNullable(next.remove(TableNames.key(name)));
        Optional<String> query = statement
                .storedQuery()
                .or(() -> viewQuery(statement))
                .filter(text -> !TableNames.readBy(text).isEmpty());
        if (query.isPresent()) {
            Tokens head = Tokens.of(statement
                    .text()
                    .substring(0, statement.text().length() - query.get().length()));
            definitionOf(statement, head, new Part(query.get(), defined), earlier)
                    .ifPresent(found -> next.put(TableNames.key(name), found));
        }
        if (statement.writesRows() || statement.startsWith("CREATE", "REPLACE", "DROP", "TRUNCATE")) {
            defined = next;
        }
    }

    private Optional<Definition> definitionOf(
            Statement statement, Tokens head, Part part, Optional<Definition> earlier) {
        int open = IntStream.range(0, head.size())
                .filter(i -> head.has(i, "("))
                .findFirst()
                .orElse(-1);
        if (!statement.startsWith("INSERT")) {
            boolean named =
                    !statement.writesRows() && open > 0 && !head.get(open - 1).is("TBLPROPERTIES", "OPTIONS");
            String columns = IntStream.range(open, head.size())
                    .takeWhile(i -> named && (i == open || head.get(i).depth() > 0))
                    .filter(i -> head.get(i).is("(", ","))
                    .mapToObj(i -> head.get(i + 1).text())
                    .collect(Collectors.joining(", "));
            return Optional.of(new Definition(named ? "(" + columns + ")" : "", List.of(part)));
        }
        // With a list of columns or partitions, the query does not give the whole row.
        if (open >= 0 || head.has(head.size() - 1, "NAME")) {
            return Optional.empty();
        }
        return schemaIfAny(Sql.qualified(statement.targets().get(0))).map(schema -> {
            List<StructField> fields = List.of(schema.fields());
            String names =
                    fields.stream().map(field -> Sql.identifier(field.name())).collect(Collectors.joining(", "));
            String typed = fields.stream()
                    .map(field -> "try_cast(" + Sql.identifier(field.name()) + " AS "
                            + field.dataType().sql() + ") AS " + Sql.identifier(field.name()))
                    .collect(Collectors.joining(", "));
            Stream<Part> kept =
                    earlier.filter(unused -> head.has(1, "INTO")).stream().flatMap(old -> old.parts().stream());
            Part stored = new Part(
                    "SELECT " + typed + " FROM (" + part.query() + "\n) AS stored(" + names + ")", part.known());
            return new Definition("", Stream.concat(kept, Stream.of(stored)).toList());
        });
    }

    private static Optional<String> viewQuery(Statement statement) {
        Tokens tokens = Tokens.of(statement.text());
        return IntStream.range(1, tokens.size() - 1)
                .filter(i -> statement.startsWith("CREATE") && tokens.get(i).depth() == 0 && tokens.has(i, "AS"))
                .mapToObj(i -> statement.text().substring(tokens.get(i + 1).start()))
                .filter(query -> Statement.of(query).isQuery())
                .findFirst();
    }

    Reading of(String query) {
        Builder builder = new Builder();
        return new Reading(builder.rewritten(new Part(query, defined)), builder.views, builder.tables);
    }

    private final class Builder {
        private final List<String> views = new ArrayList<>();
        private final Map<String, TableShape> tables = new LinkedHashMap<>();
        private final IdentityHashMap<Definition, String> ofDefinitions = new IdentityHashMap<>();
        private final Map<String, String> ofNames = new HashMap<>();
        private final List<String> taken = new ArrayList<>();

        String rewritten(Part part) {
            String text = part.query();
            for (String name : TableNames.readBy(part.query())) {
                Definition definition = part.known().get(TableNames.key(name));
                text = TableNames.renamed(text, name, definition == null ? inCatalog(name) : view(name, definition));
            }
            return text;
        }

        private String view(String name, Definition definition) {
            String known = ofDefinitions.get(definition);
            if (known != null) {
                return known;
            }
            String view = unusedName(name);
            ofDefinitions.put(definition, view);
            String query =
                    definition.parts().stream().map(this::rewritten).collect(Collectors.joining("\nUNION ALL\n"));
            views.add(
                    "CREATE OR REPLACE TEMPORARY VIEW " + Sql.identifier(view) + definition.columns() + " AS " + query);
            return view;
        }

        private String inCatalog(String name) {
            String known = ofNames.get(TableNames.key(name));
            if (known != null) {
                return known;
            }
            StructType schema = schemaOf(name);
            String view = lastingView(name, schema)
                    .map(lasting -> view(name, lasting))
                    .orElseGet(() -> {
                        String own = unusedName(name);
                        Optional<Statement> definition = createStatementOf(name);
                        // That a sample of literal rows has no null is no promise.
                        boolean isSample =
                                definition.flatMap(Readings::viewQuery).isPresent();
                        tables.put(
                                own,
                                TableShape.of(
                                        name,
                                        own,
                                        isSample ? schema.asNullable() : schema,
                                        definition.filter(unused -> !isSample).map(Statement::text)));
                        return own;
                    });
            ofNames.put(TableNames.key(name), view);
            return view;
        }

        private String unusedName(String name) {
            String plain = TableNames.lastPart(name).toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\w]", "_");
            String view = plain;
            for (int i = 2; taken.contains(view); i++) {
                view = plain + "_" + i;
            }
            taken.add(view);
            return view;
        }
    }

    /** A view of the catalog, whose text names the tables of its own database without it. */
    private Optional<Definition> lastingView(String name, StructType schema) {
        boolean noViews = side.statements().ownsCatalog()
                && side.statements().footprint().statements().stream()
                        .noneMatch(statement -> statement.effect() == Statement.Effect.CATALOG
                                && statement.text().matches("(?is).*\\bVIEW\\b.*"));
        Map<String, String> details = noViews ? Map.of() : details(side.planningConnection(), name);
        return Optional.ofNullable(details.get("View Text"))
                .filter(text -> !TableNames.readBy(text).isEmpty())
                .map(text -> {
                    String place = details.getOrDefault("View Catalog and Namespace", "")
                            .replaceFirst("^spark_catalog\\.", "");
                    String query = text;
                    for (String source : TableNames.readBy(text)) {
                        boolean elsewhere =
                                !TableNames.isQualified(source) && !place.isEmpty() && !place.equals("default");
                        query = elsewhere
                                ? query.replaceAll(
                                        "(?i)(\\b(?:FROM|JOIN)\\s+)(" + Pattern.quote(source) + ")(?![\\w.])",
                                        "$1" + Matcher.quoteReplacement(place) + ".$2")
                                : query;
                    }
                    String columns = Stream.of(schema.fieldNames())
                            .map(Sql::identifier)
                            .collect(Collectors.joining(", ", "(", ")"));
                    return new Definition(columns, List.of(new Part(query, Map.of())));
                });
    }

    /** What DESCRIBE says of a table after its columns. Nothing for a temporary view or a path. */
    static Map<String, String> details(Connection connection, String name) {
        try {
            return Details.ofTable(connection.session(), connection.workspace().resolve(name));
        } catch (QueryError noTable) {
            return Map.of();
        }
    }

    private Optional<Statement> createStatementOf(String name) {
        return side.statements().footprint().statements().stream()
                .filter(statement -> statement.startsWith("CREATE", "REPLACE") && !statement.writesRows())
                .filter(statement -> statement.targets().stream().anyMatch(target -> isSame(target, name)))
                .reduce((earlier, later) -> later);
    }

    /** After USE, one statement may give a table's database and another leave it out. */
    static boolean isSame(String one, String other) {
        String first = "." + TableNames.key(one);
        String second = "." + TableNames.key(other);
        return first.endsWith(second) || second.endsWith(first);
    }

    private Optional<StructType> schemaIfAny(String name) {
        try {
            return Optional.of(schemaOf(name));
        } catch (QueryError notYetMade) {
            return Optional.empty();
        }
    }

    private StructType schemaOf(String name) {
        Connection connection = side.planningConnection();
        Session session = connection.session();
        return session.schema("SELECT * FROM " + connection.workspace().resolve(name));
    }
}
