package io.sparkassay.compare.large;

import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.Tokens;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Guesses from Spark's estimates whether a query costs much to execute, and may have a large result. A wrong guess costs only time. */
public final class CostlyQuery {
    /** A source counts as large from this many bytes for each row that a small result may have. */
    private static final long BYTES_A_ROW = 10_000;

    /** With thousands of columns, planning takes about as long as a small execution does. */
    private static final int MOST_COLUMNS = 500;

    private static final List<String> UNITS = List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB");
    private static final Pattern SOURCE_SIZE = Pattern.compile(
            "(?m)^[ :+-]*\\w*(?:Relation|Range|RDD).*Statistics\\(sizeInBytes=(\\d+\\.\\d+(?:E\\+\\d+)?) (\\w+)");
    private static final Pattern SHUFFLE = Pattern.compile("(?i)Exchange\\w* (hash|range|RoundRobin)partitioning");

    private CostlyQuery() {}

    /** Asks the planner, unless the text shows that the result is small. */
    public static boolean is(String sql, ResultQuery source) {
        int smallRows = source.settings().collectRows();
        try {
            return Statement.of(sql).isQuery()
                    && source.columns().size() <= MOST_COLUMNS
                    && !isPlainlySmall(sql, smallRows)
                    && shufflesMoreThan(
                            smallRows * BYTES_A_ROW, source.session().explain(source.what(), source.rows(), "COST"));
        } catch (QueryError toldWhenItRuns) {
            return false;
        }
    }

    static boolean isPlainlySmall(String sql, int smallRows) {
        Tokens tokens = Tokens.of(sql);
        String last = tokens.get(tokens.size() - 1).text();
        return (tokens.has(tokens.size() - 2, "LIMIT")
                        && last.matches("\\d{1,9}")
                        && Integer.parseInt(last) <= smallRows)
                || IntStream.range(0, tokens.size())
                        .noneMatch(i -> tokens.get(i).is("FROM", "TABLE"));
    }

    static boolean shufflesMoreThan(long bytes, String planWithCosts) {
        return SHUFFLE.matcher(planWithCosts).find()
                && SOURCE_SIZE
                        .matcher(planWithCosts)
                        .results()
                        .anyMatch(
                                size -> Double.parseDouble(size.group(1)) * Math.pow(1024, UNITS.indexOf(size.group(2)))
                                        > bytes);
    }
}
