package io.sparkassay.connect;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a statement that is no block. */
final class Action {
    private static final String[] KINDS = {"TABLE", "VIEW", "FUNCTION", "DATABASE", "SCHEMA", "NAMESPACE"};
    private static final String[] MODIFIERS = {
        "OR", "REPLACE", "GLOBAL", "TEMP", "TEMPORARY", "EXTERNAL", "MATERIALIZED", "LAZY", "REPAIR", "ON"
    };
    private static final String[] FORMATS = {"parquet", "orc", "csv", "json", "text", "avro", "xml", "delta"};

    /** From the verb on. */
    private final Tokens tokens;

    Action(Tokens statement) {
        this.tokens = statement.afterWith();
    }

    /** Those that a statement runs, through blocks and through EXECUTE IMMEDIATE of a plain string. */
    static List<Action> allIn(Tokens statement) {
        List<Action> actions = new ArrayList<>();
        for (Tokens simple : Script.of(statement).simple()) {
            Action action = new Action(simple);
            Optional<String> immediate = simple.has(0, "EXECUTE", "IMMEDIATE") ? action.stringAt(2) : Optional.empty();
            int after = simple.find(2, i -> simple.get(i).kind() != Token.Kind.STRING);
            boolean plain = immediate.isPresent() && simple.get(after).is("", "INTO", "USING");
            actions.addAll(plain ? allIn(Tokens.of(immediate.get())) : List.of(action));
        }
        return actions;
    }

    boolean isQuery() {
        return tokens.startsQuery(0) && inserts().findAny().isEmpty();
    }

    /** Whether the SQL that it runs is computed, or is the value of a variable. */
    boolean isHidden() {
        return verbIs("EXECUTE", "CALL") || tokens.get(0).kind() == Token.Kind.VARIABLE;
    }

    boolean caches() {
        return verbIs("CACHE");
    }

    Statement.Effect effect() {
        if (isQuery() || verbIs("EXPLAIN", "DESCRIBE", "DESC")) {
            return Statement.Effect.NONE;
        }
        boolean loads = tokens.outermost()
                .anyMatch(i -> (i == 0 ? verbIs("ADD") : tokens.has(i, "USING") && tokens.has(kind(), "FUNCTION"))
                        && tokens.get(i + 1).is("JAR", "JARS", "FILE", "FILES", "ARCHIVE", "ARCHIVES"));
        if (loads) {
            return Statement.Effect.SERVER;
        }
        boolean temporary = verbIs("CREATE", "DROP")
                && tokens.get(tokens.skip(1, "OR", "REPLACE")).is("TEMP", "TEMPORARY");
        return temporary || verbIs("SET", "RESET", "USE", "DECLARE")
                ? Statement.Effect.SESSION
                : Statement.Effect.CATALOG;
    }

    boolean writesRows() {
        if (verbIs("CREATE", "REPLACE", "CACHE") && tokens.has(kind(), "TABLE")) {
            // The AS before the query is optional, and STORED AS starts none.
            return tokens.outermost()
                    .filter(i -> i > kind() + 1 && !tokens.has(i - 1, ".") && !tokens.has(i + 1, "SERDEPROPERTIES"))
                    .anyMatch(i -> tokens.startsQuery(i)
                            || tokens.has(i, "CLONE")
                            || (tokens.has(i, "AS") && tokens.get(i + 1).kind() == Token.Kind.VARIABLE));
        }
        return verbIs("MERGE", "UPDATE", "DELETE", "LOAD", "COPY")
                || inserts().findAny().isPresent();
    }

    Stream<String> targets() {
        return names().filter(name -> !isPath(name)).flatMap(name -> unquoted(name).stream());
    }

    Stream<String> paths() {
        Stream<String> asNames =
                names().filter(Action::isPath).map(name -> name.get(2).value());
        IntStream strings = verbIs("CREATE", "REPLACE", "ALTER", "VACUUM", "OPTIMIZE") || writesRows()
                ? tokens.outermost().flatMap(this::pathsAfter)
                : IntStream.empty();
        return Stream.of(asNames, strings.boxed().flatMap(i -> stringAt(i).stream()), foreignStore())
                .flatMap(places -> places);
    }

    /** A table of a source such as JDBC lies outside any warehouse, as one with a location does. */
    private Stream<String> foreignStore() {
        int using = tokens.find(
                0,
                i -> tokens.get(i).depth() == tokens.get(0).depth()
                        && (tokens.has(i, "USING")
                                || tokens.has(i, "STORED", "BY")
                                || (i > kind() + 1 && tokens.startsQuery(i))));
        boolean declares = verbIs("CREATE", "REPLACE")
                && tokens.get(kind()).is("TABLE", "VIEW")
                && tokens.get(using).is("USING", "STORED");
        String source = tokens.has(using, "STORED")
                ? "storage handler"
                : nameAt(using + 1).text();
        return declares
                        && !source.matches(
                                "(?i)(.*\\.)?(" + String.join("|", FORMATS) + "|iceberg|hive|binaryFile|noop)")
                ? Stream.of("the " + source + " source")
                : Stream.empty();
    }

    /** Where the word at this index puts a path. */
    private IntStream pathsAfter(int at) {
        if (tokens.get(at).is("LOCATION", "DIRECTORY", "VACUUM", "OPTIMIZE")) {
            return IntStream.of(at + 1);
        }
        if (!tokens.get(at).is("OPTIONS", "SERDEPROPERTIES", "TBLPROPERTIES") || !tokens.has(at + 1, "(")) {
            return IntStream.empty();
        }
        return IntStream.range(at + 2, tokens.closing(at + 1))
                .filter(i ->
                        tokens.get(i - 1).is("(", ",") && tokens.get(i).value().equalsIgnoreCase("path"))
                .map(i -> tokens.skip(i + 1, "="));
    }

    private Stream<Tokens> names() {
        if (verbIs("UPDATE", "OPTIMIZE", "VACUUM")) {
            return tokens.get(1).kind() == Token.Kind.STRING ? Stream.empty() : Stream.of(nameAt(1));
        }
        if (verbIs("DELETE", "MERGE", "LOAD", "COPY")) {
            return Stream.of(nameAt(tokens.skip(
                    tokens.find(0, i -> tokens.get(i).is("FROM", "INTO")) + 1, "TABLE")));
        }
        boolean changes = verbIs("CREATE", "REPLACE", "ALTER", "DROP", "TRUNCATE", "CACHE", "UNCACHE", "ANALYZE")
                || verbIs("MSCK", "REPAIR", "COMMENT", "RESTORE");
        if (changes && tokens.get(kind()).is(KINDS)) {
            int at = tokens.skip(tokens.skip(kind() + 1, "IF", "NOT", "EXISTS"), "IF", "EXISTS");
            int after = at + nameAt(at).size();
            return tokens.has(after, "RENAME", "TO") ? Stream.of(nameAt(at), nameAt(after + 2)) : Stream.of(nameAt(at));
        }
        return inserts()
                .filter(i -> !tokens.has(i - 1, "OVERWRITE") || !tokens.has(tokens.skip(i, "LOCAL"), "DIRECTORY"))
                .mapToObj(i -> nameAt(tokens.skip(i, "TABLE")));
    }

    /** The index after each INSERT INTO or INSERT OVERWRITE. A statement that starts with FROM may have several. */
    private IntStream inserts() {
        return tokens.outermost()
                .filter(i -> verbIs("INSERT", "FROM") && tokens.has(i, "INSERT"))
                .map(i -> tokens.skip(i + 1, "WITH", "SCHEMA", "EVOLUTION"))
                .filter(i -> tokens.get(i).is("INTO", "OVERWRITE"))
                .map(i -> i + 1);
    }

    /** The index of the word that says what kind of object the statement is about. */
    private int kind() {
        return tokens.find(1, i -> !tokens.get(i).is(MODIFIERS));
    }

    /** Parts with dots between them. A variable joins the word that it touches. */
    private Tokens nameAt(int at) {
        if (tokens.has(at, "IDENTIFIER", "(")) {
            boolean plain = tokens.get(at + 2).kind() == Token.Kind.STRING && tokens.has(at + 3, ")");
            return Tokens.of(plain ? tokens.get(at + 2).value() : "");
        }
        return tokens.slice(at, tokens.find(at + 1, i -> {
            boolean joined = tokens.get(i - 1).end() == tokens.get(i).start()
                    && tokens.get(i).kind() != Token.Kind.PUNCTUATION;
            return !joined && !tokens.has(i, ".") && !tokens.has(i - 1, ".");
        }));
    }

    private static boolean isPath(Tokens name) {
        return name.size() == 3
                && name.get(2).kind() == Token.Kind.QUOTED_NAME
                && (name.get(0).is(FORMATS) || name.get(2).text().contains("/"));
    }

    private static Optional<String> unquoted(Tokens name) {
        return name.get(0).kind() == Token.Kind.PUNCTUATION ? Optional.empty() : Optional.of(valueOf(name));
    }

    /** Strings that follow each other are one. */
    private Optional<String> stringAt(int at) {
        Tokens strings = tokens.slice(at, tokens.find(at, i -> tokens.get(i).kind() != Token.Kind.STRING));
        return strings.size() == 0 ? Optional.empty() : Optional.of(valueOf(strings));
    }

    private static String valueOf(Tokens parts) {
        return IntStream.range(0, parts.size())
                .mapToObj(i -> parts.get(i).value())
                .collect(Collectors.joining());
    }

    private boolean verbIs(String... verbs) {
        return tokens.get(0).is(verbs);
    }
}
