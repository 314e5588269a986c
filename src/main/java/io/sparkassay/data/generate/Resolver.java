package io.sparkassay.data.generate;

import io.sparkassay.data.analysed.Expr;
import io.sparkassay.data.generate.Puzzle.Weight;
import io.sparkassay.data.generate.Term.Call;
import io.sparkassay.data.generate.Term.Constant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Turns the expressions of one operator into terms, and notes their branches and what their functions expect.
 *
 * @param columns the terms of the operator's input, by id
 * @param special resolves what only the operator understands: subqueries and aggregates
 */
record Resolver(Puzzle puzzle, Map<String, Term> columns, BiFunction<Expr, List<Term>, Optional<Term>> special) {
    static final Set<String> PLAIN_TESTS =
            Set.of("and", "or", "not", "=", "<", "<=", ">", ">=", "in", "isnull", "isnotnull");

    static List<Term> plus(List<Term> when, Term more) {
        return Stream.concat(when.stream(), Stream.of(more)).toList();
    }

    /** @param when what holds wherever the expression is computed */
    Term resolve(Expr expr, List<Term> when) {
        Optional<Term> own = special.apply(expr, when);
        if (own.isPresent()) {
            return own.get();
        }
        return switch (expr.op()) {
            case Expr.COLUMN -> columns.getOrDefault(expr.text(), Term.call(Expr.UNREAD));
            case Expr.LITERAL -> new Constant(expr.text());
            case Expr.NULL -> Term.NULL;
            case Expr.ALIAS -> resolve(expr.arg(0), when);
            case "case" -> cases(expr, when);
            case "or", "coalesce", "nvl", "ifnull" -> alternatives(expr, when);
            default ->
                call(
                        expr.op(),
                        expr.args().stream().map(arg -> resolve(arg, when)).toList(),
                        when);
        };
    }

    private Term call(String op, List<Term> args, List<Term> when) {
        Call call = new Call(op, args);
        if (op.equals("between")) {
            return Term.call(
                    "and",
                    call(">=", List.of(call.arg(0), call.arg(1)), when),
                    call("<=", List.of(call.arg(0), call.arg(2)), when));
        }
        if (op.equals("=") || op.equals("<=>")) {
            equate(call.arg(0), call.arg(1));
        }
        Forms.wishOf(call).ifPresent(wish -> puzzle.require(wish, when, Weight.WISH, ""));
        return call;
    }

    /** Notes the cells on both sides as keys, unless one side is a constant. */
    void equate(Term left, Term right) {
        if (!left.variables().isEmpty() && !right.variables().isEmpty()) {
            keyBy(left);
            keyBy(right);
        }
    }

    /** Only what passes its cells on unchanged makes keys of them. Arithmetic on large keys would overflow. */
    void keyBy(Term key) {
        if (key instanceof Term.Cell cell) {
            puzzle.keys.add(cell);
        } else if (key instanceof Call call && call.op().equals("case")) {
            for (int i = 1; i < call.args().size(); i += 2) {
                keyBy(call.arg(i));
            }
            keyBy(call.arg(call.args().size() - 1));
        } else if (key instanceof Call call && Inverse.keepsItsArgument(call.op())) {
            keyBy(call.arg(0));
        }
    }

    private Term cases(Expr expr, List<Term> when) {
        List<Term> args = new ArrayList<>();
        List<Term> rest = when;
        int last = expr.args().size() - 1;
        for (int i = 0; i < last; i += 2) {
            Term condition = resolve(expr.arg(i), rest);
            args.add(condition);
            args.add(branch(expr.arg(i + 1), plus(rest, condition)));
            rest = plus(rest, Term.call("untrue", condition));
        }
        args.add(branch(expr.arg(last), rest));
        return new Call("case", args);
    }

    /** A later argument is computed only where the earlier ones settle nothing. */
    private Term alternatives(Expr expr, List<Term> when) {
        List<Term> args = new ArrayList<>();
        List<Term> rest = when;
        for (Expr arg : expr.args()) {
            Term value = args.isEmpty() ? resolve(arg, rest) : branch(arg, rest);
            args.add(value);
            rest = plus(rest, Term.call(expr.is("or") ? "untrue" : "isnull", value));
        }
        return new Call(expr.is("or") ? "or" : "coalesce", args);
    }

    /** Only a branch that computes something from a column is named where no row reaches it. */
    private Term branch(Expr expr, List<Term> when) {
        Term value = resolve(expr, when);
        boolean computes = expr.all().anyMatch(part -> !part.args().isEmpty() && !PLAIN_TESTS.contains(part.op()))
                && !value.variables().isEmpty();
        puzzle.branches.add(new Puzzle.Branch(expr, computes ? expr.shown() : "", value, when));
        return value;
    }
}
