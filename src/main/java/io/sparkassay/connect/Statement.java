package io.sparkassay.connect;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What one SQL statement does, as far as its text tells. Strings, comments and quoted names are never keywords. */
public final class Statement {
    private final String text;
    private final Tokens tokens;

    /** Itself, or what a block or EXECUTE IMMEDIATE runs. */
    private final List<Action> actions;

    /** How far the effect of a statement reaches, from the least to the most. */
    public enum Effect {
        /** A query, EXPLAIN or DESCRIBE. */
        NONE,
        /** Settings, variables, the current database, and temporary views and functions that are not global. */
        SESSION,
        /** What another session could see, what shows the objects of others, and whatever is not known. */
        CATALOG,
        /** A jar, file or archive, which stays on the server. */
        SERVER
    }

    /** The two halves of {@code SET key=value}. */
    public record Assignment(String key, String value) {}

    private Statement(String text) {
        this.text = text;
        this.tokens = Tokens.of(text);
        this.actions = Action.allIn(tokens);
    }

    /** Text with no statement, or with several, is bad input. */
    public static Statement of(String sql) {
        return new Statement(Sql.single(sql));
    }

    /** Without its semicolon, and without comments before or after it. */
    public String text() {
        return text;
    }

    /** Whether it only reads rows, and can stand inside another query. */
    public boolean isQuery() {
        return new Action(tokens).isQuery();
    }

    public Effect effect() {
        // Taken as a whole, a block or EXECUTE IMMEDIATE is not known.
        return Stream.concat(Stream.of(new Action(tokens)), actions.stream())
                .map(Action::effect)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    /** The tables, views, functions and databases that it creates, changes, caches or drops, without quotes. */
    public List<String> targets() {
        return actions.stream().flatMap(Action::targets).distinct().toList();
    }

    /** The locations that it declares or writes, and not those that it only reads. */
    public List<String> paths() {
        return actions.stream().flatMap(Action::paths).distinct().toList();
    }

    /** Also true where it runs SQL that its text does not show. */
    public boolean writesRows() {
        return actions.stream().anyMatch(action -> action.writesRows() || action.isHidden());
    }

    /** Also true where it runs SQL that its text does not show. */
    public boolean caches() {
        return actions.stream().anyMatch(action -> action.caches() || action.isHidden());
    }

    /** The names inside <code>${...}</code>, with any prefix. As in Spark, those in strings count. */
    public List<String> variables() {
        return Lexer.tokens(text).stream()
                .filter(token -> token.kind() != Token.Kind.COMMENT)
                .flatMap(token -> Lexer.VARIABLE.matcher(token.text()).results())
                .map(variable -> variable.group(1))
                .distinct()
                .toList();
    }

    public Optional<Assignment> assignment() {
        int equals = tokens.find(0, i -> tokens.has(i, "="));
        boolean oneKey = IntStream.range(2, equals)
                .allMatch(i -> tokens.get(i - 1).end() == tokens.get(i).start());
        return tokens.has(0, "SET") && equals > 1 && equals < tokens.size() && oneKey
                ? Optional.of(new Assignment(unquoted(tokens.slice(1, equals)), unquoted(tokens.from(equals + 1))))
                : Optional.empty();
    }

    public boolean isOrdered() {
        return orderBy().isPresent();
    }

    /** The ORDER BY that decides the order of a query's rows. */
    public Optional<OrderBy> orderBy() {
        return isQuery() ? OrderBy.of(text, tokens) : Optional.empty();
    }

    private static String unquoted(Tokens part) {
        return part.size() == 1 && part.get(0).kind() == Token.Kind.QUOTED_NAME
                ? part.get(0).value()
                : part.text();
    }

    /** Whether its first word is one of these. */
    public boolean startsWith(String... verbs) {
        return tokens.get(0).is(verbs);
    }

    /** Whether it may write to a table that its text does not name. */
    public boolean hidesItsTarget() {
        return actions.stream()
                .anyMatch(action -> action.isHidden()
                        || (action.writesRows()
                                && action.targets().findAny().isEmpty()
                                && action.paths().findAny().isEmpty()));
    }

    /** The query whose rows a CREATE TABLE AS, a CACHE TABLE AS or an INSERT stores. It is the end of the text. */
    public Optional<String> storedQuery() {
        boolean inserts = startsWith("INSERT");
        boolean stores = startsWith("CREATE", "REPLACE", "CACHE") && (writesRows() || caches());
        return IntStream.range(1, tokens.size())
                .filter(i -> tokens.get(i).depth() == 0)
                .filter(i -> inserts
                        ? tokens.get(i).is("SELECT", "WITH", "VALUES", "FROM")
                        : stores && tokens.has(i - 1, "AS"))
                .mapToObj(i -> text.substring(tokens.get(i).start()))
                .filter(query -> Statement.of(query).isQuery())
                .findFirst();
    }

    /** This statement with each <code>${name}</code> that the function has a value for filled in. */
    public Statement filled(Function<String, Optional<String>> values) {
        return of(Lexer.VARIABLE
                .matcher(text)
                .replaceAll(variable ->
                        Matcher.quoteReplacement(values.apply(variable.group(1)).orElse(variable.group()))));
    }

    /** The tables and views that it reads, as it writes their names. */
    public List<String> sources() {
        return Sources.in(tokens);
    }

    /** The names of its {@code :name} markers. A colon straight after a word belongs to a type or a path. */
    public List<String> parameters() {
        return IntStream.range(1, tokens.size() - 1)
                .filter(i -> tokens.has(i, ":")
                        && tokens.get(i + 1).kind() == Token.Kind.WORD
                        && tokens.get(i).end() == tokens.get(i + 1).start())
                .filter(i -> tokens.get(i - 1).end() < tokens.get(i).start()
                        || tokens.get(i - 1).is("(", ",", "=", "<", ">"))
                .mapToObj(i -> tokens.get(i + 1).text())
                .distinct()
                .toList();
    }

    /** Also true of a block or an EXECUTE IMMEDIATE with a query in it. */
    public boolean runsAQuery() {
        return actions.stream().anyMatch(Action::isQuery);
    }

    /** A LOAD DATA without LOCAL moves its files into the table. */
    public boolean movesFiles() {
        return IntStream.range(0, tokens.size())
                .anyMatch(i -> tokens.has(i, "LOAD", "DATA", "INPATH")
                        && !tokens.get(i + 3).value().startsWith("${output}"));
    }
}
