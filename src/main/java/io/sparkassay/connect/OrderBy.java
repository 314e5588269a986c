package io.sparkassay.connect;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The ORDER BY that decides the order of a query's rows. */
public final class OrderBy {
    private final String sql;

    /** The query that the clause sorts, up to the clause. */
    private final Tokens sorted;

    private final Tokens keys;

    private OrderBy(String sql, Tokens sorted, Tokens keys) {
        this.sql = sql;
        this.sorted = sorted;
        this.keys = keys;
    }

    static Optional<OrderBy> of(String sql, Tokens query) {
        Tokens body = query.afterWith();
        int order =
                body.outermost().filter(i -> body.has(i, "ORDER", "BY")).max().orElse(-1);
        if (order < 0) {
            int close = body.closing(0);
            boolean wrapped = body.has(0, "(") && body.get(close + 1).is("", "LIMIT", "OFFSET") && keepsOrder(body);
            return wrapped ? of(sql, body.slice(1, close)) : Optional.empty();
        }
        Tokens rest = body.from(order + 2);
        int end = rest.outermost().filter(i -> endsKeys(rest, i)).findFirst().orElse(rest.size());
        return keepsOrder(rest)
                ? Optional.of(new OrderBy(sql, body.slice(0, order), rest.slice(0, end)))
                : Optional.empty();
    }

    /** LIMIT, OFFSET and WINDOW are also names of columns. */
    private static boolean endsKeys(Tokens rest, int at) {
        Token before = rest.get(at - 1);
        boolean afterKey = before.kind() != Token.Kind.PUNCTUATION || before.is(")", "]");
        return rest.has(at, "|", ">") || (afterKey && rest.get(at).is("LIMIT", "OFFSET", "WINDOW"));
    }

    /** Of the operators that a pipe can add, only these promise to. */
    private static boolean keepsOrder(Tokens rest) {
        return rest.outermost()
                .allMatch(i -> !rest.has(i, "|", ">") || rest.get(i + 2).is("LIMIT", "OFFSET"));
    }

    /** The expressions, without their directions. */
    public List<String> keys() {
        List<String> expressions = new ArrayList<>();
        int start = 0;
        for (int comma : IntStream.concat(keys.outermost().filter(i -> keys.has(i, ",")), IntStream.of(keys.size()))
                .toArray()) {
            int end = comma - start > 2 && keys.has(comma - 2, "NULLS") ? comma - 2 : comma;
            boolean directed = end - start > 1 && keys.get(end - 1).is("ASC", "DESC") && !keys.has(end - 2, ".");
            expressions.add(keys.slice(start, directed ? end - 1 : end).text());
            start = comma + 1;
        }
        return expressions;
    }

    /** The query with more expressions at the end of its SELECT list. */
    public String alsoSelecting(List<String> expressions) {
        int select = sorted.outermost()
                .filter(i -> sorted.has(i, "SELECT"))
                .max()
                .orElse(sorted.find(0, i -> sorted.has(i, "SELECT")));
        Tokens list = sorted.from(select);
        int end = list.find(
                1,
                i -> list.get(i).depth() < list.get(0).depth()
                        || (list.get(i).depth() == list.get(0).depth() && endsList(list, i)));
        int offset = list.get(end - 1).end();
        return sql.substring(0, offset)
                + expressions.stream().map(expression -> ", " + expression).collect(Collectors.joining())
                + " "
                + sql.substring(offset);
    }

    private static boolean endsList(Tokens list, int at) {
        return !list.get(at - 1).is(".", "DISTINCT", "AS")
                && (list.get(at).is("FROM", "WHERE", "HAVING") || list.has(at, "GROUP", "BY"));
    }
}
