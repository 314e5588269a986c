package io.sparkassay.data.generate;

import io.sparkassay.data.analysed.Expr;
import io.sparkassay.data.generate.Term.Choice;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Aggregates over a group of one row, which may be repeated, and perhaps a second row that differs from it.
 *
 * @param two whether the group has the second row
 * @param extra how many more times the first is there
 */
record Aggregates(Resolver first, Resolver second, Term two, Choice extra) {
    private static final Set<String> KNOWN =
            Set.of("sum", "try_sum", "count", "count distinct", "avg", "mean", "min", "max", "stddev", "stddev_samp");

    /** Empty for any other expression. An aggregate that is not known here is taken for a function of the first row. */
    Optional<Term> resolve(Expr expr, List<Term> when) {
        Expr function = expr.is("filtered") ? expr.arg(0) : expr;
        if (!KNOWN.contains(function.op()) || function.args().size() != 1) {
            return Optional.empty();
        }
        Term one = argument(first, expr, when);
        Term other = Term.when(two, argument(second, expr, Resolver.plus(when, two)));
        Term times = Term.call("+", extra, Term.of(1));
        Term sum = Term.call("total", Term.call("*", one, times), other);
        Term count = Term.call("total", counted(one, times), counted(other, Term.of(1)));
        return Optional.of(
                switch (function.op()) {
                    case "sum", "try_sum" -> sum;
                    case "count" -> count;
                    case "count distinct" ->
                        Term.call(
                                "total",
                                counted(one, Term.of(1)),
                                Term.when(Term.call("not", Term.call("=", one, other)), Term.of(1)));
                    case "avg", "mean" -> Term.call("/", sum, count);
                    case "min" -> Term.call("least", one, other);
                    case "max" -> Term.call("greatest", one, other);
                    default ->
                        Term.call(
                                "*",
                                Term.call("abs", Term.call("-", one, other)),
                                new Term.Constant(BigDecimal.valueOf(Math.sqrt(0.5))));
                });
    }

    private static Term argument(Resolver row, Expr aggregate, List<Term> when) {
        if (!aggregate.is("filtered")) {
            return row.resolve(aggregate.arg(0), when);
        }
        return row.resolve(
                new Expr(
                        "case",
                        "",
                        List.of(aggregate.arg(1), aggregate.arg(0).arg(0), new Expr(Expr.NULL, "", List.of()))),
                when);
    }

    private static Term counted(Term value, Term times) {
        return Term.call("case", Term.call("isnotnull", value), times, Term.of(0));
    }
}
