package io.sparkassay.connect;

import io.sparkassay.config.AssayException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** SQL as text: quoting, and splitting a script into statements. */
public final class Sql {
    private static final int LONGEST_TITLE = 120;
    private static final Pattern JINJA =
            Pattern.compile("\\{\\{-?\\s*[A-Za-z_][^{}]{0,2000}}}|\\{%-?\\s*[a-z]+\\b[^{}]{0,2000}%}");

    private Sql() {}

    public static String identifier(String name) {
        return "`" + name.replace("`", "``") + "`";
    }

    /** A name whose parts are joined by dots. */
    public static String qualified(String name) {
        return Arrays.stream(name.split("\\.", -1)).map(Sql::identifier).collect(Collectors.joining("."));
    }

    public static String literal(String text) {
        return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
    }

    /** A query as a table whose columns are c0, c1 and so on, since their own names may repeat. */
    public static String numbered(String query, int columns) {
        return IntStream.range(0, columns)
                .mapToObj(i -> "c" + i)
                .collect(Collectors.joining(", ", "(" + single(query) + ") AS numbered(", ")"));
    }

    /** The start of a query on one line, to name it in a message. */
    public static String title(String sql) {
        String line = sql.strip().replaceAll("\\s+", " ");
        return "\"" + (line.length() > LONGEST_TITLE ? line.substring(0, LONGEST_TITLE) + "..." : line) + "\"";
    }

    /** The one statement in the text, safe to put in parentheses. */
    public static String single(String text) {
        List<String> statements = statements(text);
        if (statements.size() != 1) {
            throw AssayException.badInput(
                    "Expected one SQL statement but found " + statements.size() + " in " + title(text) + ".");
        }
        return statements.get(0);
    }

    /** Each statement, without its semicolon and without comments before or after it. A BEGIN block is one. */
    public static List<String> statements(String script) {
        Tokens tokens = Tokens.of(script);
        List<String> statements = new ArrayList<>();
        int start = 0;
        for (int end : Script.of(tokens).ends()) {
            if (end > start) {
                statements.add(tokens.slice(start, end).text());
            }
            start = end + 1;
        }
        return statements;
    }

    /** The first Jinja tag outside comments. Those in strings count, since that is where Airflow's dates stand. */
    public static Optional<String> templateTagIn(String script) {
        if (!JINJA.matcher(script).find()) {
            return Optional.empty();
        }
        String code = Lexer.tokens(script).stream()
                .filter(token -> token.kind() != Token.Kind.COMMENT)
                .map(token -> token.text() + (script.startsWith(" ", token.end()) ? " " : ""))
                .collect(Collectors.joining());
        return JINJA.matcher(code).results().map(MatchResult::group).findFirst();
    }

    /** The names that follow a colon, of which those with a value are parameters. */
    static Set<String> parameters(String sql) {
        Tokens tokens = Tokens.of(sql);
        return IntStream.range(1, tokens.size())
                .filter(i -> tokens.has(i - 1, ":"))
                .mapToObj(i -> tokens.get(i).value())
                .collect(Collectors.toSet());
    }
}
