package io.sparkassay.connect;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads the USING and OPTIONS clauses of a statement that writes, or that declares a table. */
public final class WriteOptions {
    private WriteOptions() {}

    public static Map<String, String> in(String sql) {
        Tokens tokens = Tokens.of(sql);
        Map<String, String> options = new HashMap<>();
        tokens.outermost().filter(i -> tokens.has(i, "OPTIONS", "(")).limit(1).forEach(at -> {
            int close = tokens.closing(at + 1);
            for (int start = at + 2; start < close; ) {
                int end = tokens.find(start, i -> i == close || tokens.has(i, ","));
                int afterKey = tokens.find(start + 1, i -> !tokens.has(i, ".") && !tokens.has(i - 1, "."));
                options.put(joined(tokens, start, afterKey), joined(tokens, tokens.skip(afterKey, "="), end));
                start = end + 1;
            }
        });
        return options;
    }

    /** Whether the statement stores rows in one folder as CSV or JSON, which do not say how they were written. */
    public static boolean writesText(Statement statement) {
        Tokens tokens = Tokens.of(statement.text());
        return statement.paths().size() == 1
                && tokens.outermost()
                        .anyMatch(
                                i -> tokens.has(i, "USING") && tokens.get(i + 1).is("csv", "json"));
    }

    private static String joined(Tokens tokens, int from, int to) {
        return IntStream.range(from, to).mapToObj(i -> tokens.get(i).value()).collect(Collectors.joining());
    }
}
