package io.sparkassay.compare;

import io.sparkassay.connect.Token;
import io.sparkassay.connect.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * An expression whose value rests on an order of rows that Spark does not promise, so that two answers may be valid.
 *
 * @param column the last word of its item in a SELECT list, which is the column's name if it has one
 */
public record OpenOrder(Kind kind, String expression, String column) {
    /** What the order decides. */
    public enum Kind {
        ELEMENTS,
        ONE_VALUE,
        TIES,
        ROWS_KEPT
    }

    public static List<OpenOrder> in(String sql) {
        Tokens tokens = Tokens.of(sql);
        List<OpenOrder> found = new ArrayList<>();
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            boolean called = tokens.has(i + 1, "(");
            String name = token.text().toLowerCase(Locale.ROOT);
            if (token.is("LIMIT") && tokens.get(i + 1).text().matches("\\d+") && !followsAnOrder(tokens, i)) {
                found.add(new OpenOrder(Kind.ROWS_KEPT, "LIMIT", ""));
            } else if (called && token.is("row_number")) {
                found.add(new OpenOrder(Kind.TIES, name, ""));
            } else if (called
                    && token.is("first", "last", "first_value", "last_value", "any_value")
                    && !isOrdered(tokens, i)) {
                found.add(new OpenOrder(Kind.ONE_VALUE, name, ""));
            } else if (called
                    && token.is("collect_set", "collect_list", "array_agg")
                    && (token.is("collect_set") || !isOrdered(tokens, i))
                    && !isSorted(tokens, i)) {
                found.add(new OpenOrder(Kind.ELEMENTS, name, endOfItem(tokens, i)));
            }
        }
        return found;
    }

    /** What is open, and how to settle it. */
    public String advice() {
        return switch (kind) {
            case ELEMENTS -> "Spark promises no order for " + expression + ". Put sort_array around it.";
            case ONE_VALUE ->
                "Spark does not promise which row " + expression + " takes. Use min_by or max_by with a unique key.";
            case TIES ->
                "Spark does not promise how row_number breaks a tie. If its ORDER BY can tie, add a unique column to it.";
            case ROWS_KEPT -> "Spark does not promise which rows a LIMIT keeps. Give it an ORDER BY with no ties.";
        };
    }

    private static boolean followsAnOrder(Tokens tokens, int limit) {
        int depth = tokens.get(limit).depth();
        for (int i = limit; i >= 0 && tokens.get(i).depth() >= depth; i--) {
            if (tokens.get(i).depth() == depth && tokens.has(i, "ORDER", "BY")) {
                return true;
            }
        }
        return false;
    }

    /** Whether the call has a window with an order. A named window is taken to have one. */
    private static boolean isOrdered(Tokens tokens, int call) {
        int over = closing(tokens, call + 1) + 1;
        over += tokens.has(over + 1, "NULLS") ? 2 : 0;
        return tokens.has(over, "OVER")
                && (!tokens.has(over + 1, "(")
                        || IntStream.range(over, closing(tokens, over + 1))
                                .anyMatch(i -> tokens.has(i, "ORDER", "BY")));
    }

    private static boolean isSorted(Tokens tokens, int call) {
        int depth = tokens.get(call).depth();
        for (int i = call; i > selectOf(tokens, call); i--) {
            if (tokens.get(i).depth() < depth) {
                depth = tokens.get(i).depth();
                if (tokens.get(i - 1).is("sort_array", "array_sort", "size", "cardinality")) {
                    return true;
                }
            }
        }
        return false;
    }

    private static String endOfItem(Tokens tokens, int call) {
        int depth = tokens.get(selectOf(tokens, call)).depth();
        int end = call;
        while (end < tokens.size()
                && tokens.get(end).depth() >= depth
                && !(tokens.get(end).depth() == depth && tokens.get(end).is(",", "FROM"))) {
            end++;
        }
        return tokens.get(end - 1).value();
    }

    private static int selectOf(Tokens tokens, int at) {
        int depth = tokens.get(at).depth();
        for (int i = at; i > 0; i--) {
            depth = Math.min(depth, tokens.get(i).depth());
            if (tokens.get(i).depth() == depth && tokens.has(i, "SELECT")) {
                return i;
            }
        }
        return 0;
    }

    private static int closing(Tokens tokens, int open) {
        return IntStream.range(open + 1, tokens.size())
                .filter(i -> tokens.get(i).depth() <= tokens.get(open).depth())
                .findFirst()
                .orElse(tokens.size());
    }
}
