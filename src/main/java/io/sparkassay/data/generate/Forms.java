package io.sparkassay.data.generate;

import io.sparkassay.connect.Sql;
import io.sparkassay.data.generate.Term.Call;
import io.sparkassay.data.generate.Term.Cell;
import io.sparkassay.data.generate.Term.Constant;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** What functions expect of their arguments: text that parses, an index that exists, a divisor that is not zero. */
final class Forms {
    static final Set<String> DIVISIONS = Set.of("/", "%", "div", "pmod", "try_divide");

    private static final LocalDateTime SOME_MOMENT = LocalDateTime.of(2024, 5, 17, 9, 30);
    private static final Set<String> LOOK_UPS = Set.of("element", "element_at", "get_json_object");

    /**
     * The values of a column that a function cannot take.
     *
     * @param counted the condition that finds them, given the column
     */
    record Misfit(String kind, UnaryOperator<String> counted) {}

    private Forms() {}

    /** What holds in an ordinary row wherever this is computed. */
    static Optional<Term> wishOf(Call call) {
        if (call.variables().isEmpty()) {
            return Optional.empty();
        }
        if (DIVISIONS.contains(call.op())) {
            return Optional.of(Term.call("untrue", Term.call("=", call.arg(1), Term.of(0))));
        }
        if (call.op().equals("regexp_extract")) {
            return Optional.of(Term.call("rlike", call.arg(0), call.arg(1)));
        }
        boolean readsText = call.arg(0).variables().stream()
                .anyMatch(variable -> variable instanceof Cell cell && cell.kind() == Kind.TEXT);
        boolean parses = Moments.PARSERS.contains(call.op()) || (isCast(call) && target(call) != Kind.TEXT);
        return (readsText && parses) || LOOK_UPS.contains(call.op())
                ? Optional.of(Term.call("isnotnull", call))
                : Optional.empty();
    }

    /** A value that the function could give. */
    static Object someResult(Call call) {
        Kind kind = isCast(call) ? target(call) : Moments.PARSERS.contains(call.op()) ? Kind.TIMESTAMP : Kind.WHOLE;
        return switch (kind) {
            case DATE -> SOME_MOMENT.toLocalDate();
            case TIMESTAMP -> SOME_MOMENT;
            case BOOLEAN -> true;
            default -> BigDecimal.valueOf(3);
        };
    }

    /** What breaks the wish, where the function takes a column of text as it is. */
    static Optional<Misfit> misfitOf(Term wish) {
        if (!(wish instanceof Call test && test.op().equals("isnotnull") && test.arg(0) instanceof Call call)) {
            return Optional.empty();
        }
        String second = constant(call.arg(1));
        if (call.arg(0) instanceof Call split && split.op().equals("split") && split.arg(0) instanceof Cell) {
            String separator = Sql.literal(constant(split.arg(1)));
            return Values.number(second)
                    .map(index -> new Misfit(
                            "text with too few " + separator,
                            column -> "size(split(" + column + ", " + separator + ")) BETWEEN 0 AND "
                                    + Functions.place(call.op(), index, 0)));
        }
        if (!(call.arg(0) instanceof Cell cell && cell.kind() == Kind.TEXT)) {
            return Optional.empty();
        }
        if (isCast(call)) {
            String type = second.toUpperCase(Locale.ROOT);
            return Optional.of(
                    failing("text that is no " + type, column -> "try_cast(" + column + " AS " + type + ")"));
        }
        String format = Moments.formatOf(List.of("", second))
                .map(text -> ", " + Sql.literal(text))
                .orElse("");
        return Optional.of(failing("text that is no date", column -> "try_to_timestamp(" + column + format + ")"))
                .filter(unused -> Moments.PARSERS.contains(call.op()));
    }

    private static Misfit failing(String kind, UnaryOperator<String> attempt) {
        return new Misfit(kind, column -> column + " IS NOT NULL AND " + attempt.apply(column) + " IS NULL");
    }

    private static boolean isCast(Call call) {
        return call.op().equals("cast") || call.op().equals("try_cast");
    }

    private static Kind target(Call cast) {
        return Kind.named(constant(cast.arg(1)));
    }

    private static String constant(Term term) {
        return term instanceof Constant constant ? Values.text(constant.value()) : "None";
    }
}
