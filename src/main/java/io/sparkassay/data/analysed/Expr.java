package io.sparkassay.data.analysed;

import java.util.List;
import java.util.stream.Stream;

/**
 * An expression of a plan.
 *
 * @param op a function or operator in lower case, or one of the constants here
 * @param text the id of a column, alias or subquery, the text of a literal, or else the expression as it was printed
 */
public record Expr(String op, String text, List<Expr> args) {
    public static final String COLUMN = "#column";
    public static final String LITERAL = "#literal";
    public static final String NULL = "#null";
    public static final String ALIAS = "#alias";
    public static final String LIST = "#list";
    public static final String SUBQUERY = "#subquery";
    public static final String EXISTS = "#exists";
    /** What could not be read. Its arguments are the columns in it. */
    public static final String UNREAD = "#unread";

    static Expr leaf(String op, String text) {
        return new Expr(op, text, List.of());
    }

    public boolean is(String other) {
        return op.equals(other);
    }

    public Expr arg(int index) {
        return args.get(index);
    }

    /** This and all within it, parents first. */
    public Stream<Expr> all() {
        return Stream.concat(Stream.of(this), args.stream().flatMap(Expr::all));
    }

    /** As a reader would write it, without Spark's ids. */
    public String shown() {
        return text.replaceAll("#\\d+L?", "");
    }
}
