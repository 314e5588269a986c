package io.sparkassay.data.generate;

import static io.sparkassay.data.generate.Values.Special.NULL;
import static io.sparkassay.data.generate.Values.Special.UNKNOWN;

import io.sparkassay.data.generate.Term.Call;
import io.sparkassay.data.generate.Values.Special;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;

/**
 * Works out enough of Spark's functions to steer rows through a query. It judges nothing: a wrong answer here can only
 * keep a row from reaching an expression.
 */
final class Functions {
    private Functions() {}

    static Object apply(Call call, World world) {
        return switch (call.op()) {
            case "and", "or" -> logic(call, world);
            case "untrue" -> world.value(call.arg(0)) == UNKNOWN ? UNKNOWN : (Object) !world.holds(call.arg(0));
            case "case" ->
                branchOf(call, world).map(taken -> world.value(call.arg(taken))).orElse(UNKNOWN);
            default -> {
                List<Object> args = new ArrayList<>();
                call.args().forEach(arg -> args.add(world.value(arg)));
                try {
                    yield args.contains(UNKNOWN) ? UNKNOWN : tolerant(call.op(), args);
                } catch (ArithmeticException
                        | DateTimeException
                        | IllegalArgumentException
                        | IndexOutOfBoundsException e) {
                    yield UNKNOWN;
                }
            }
        };
    }

    /** The index of the argument that gives a CASE its value, if that is known. */
    static Optional<Integer> branchOf(Call cases, World world) {
        int last = cases.args().size() - 1;
        for (int i = 0; i < last; i += 2) {
            Object condition = world.value(cases.arg(i));
            if (condition == UNKNOWN) {
                return Optional.empty();
            }
            if (Values.text(condition).equals("true")) {
                return Optional.of(i + 1);
            }
        }
        return Optional.of(last);
    }

    static IntPredicate test(String comparison) {
        return switch (comparison) {
            case "<" -> order -> order < 0;
            case "<=" -> order -> order <= 0;
            case ">" -> order -> order > 0;
            case ">=" -> order -> order >= 0;
            case "<>" -> order -> order != 0;
            default -> order -> order == 0;
        };
    }

    private static Object logic(Call call, World world) {
        boolean decisive = call.op().equals("or");
        Object open = !decisive;
        for (Term arg : call.args()) {
            Object value = world.value(arg);
            if (Values.text(value).equals(String.valueOf(decisive))) {
                return decisive;
            }
            open = value instanceof Special && open != UNKNOWN ? value : open;
        }
        return open;
    }

    /** The functions that give more than null for a null. */
    private static Object tolerant(String op, List<Object> args) {
        List<Object> present = args.stream().filter(arg -> arg != NULL).toList();
        return switch (op) {
            case "isnull" -> present.isEmpty();
            case "isnotnull" -> !present.isEmpty();
            case "coalesce" -> present.stream().findFirst().orElse(NULL);
            case "<=>" -> present.size() == 2 ? strict("=", args) : (Object) present.isEmpty();
            case "total" ->
                present.stream().reduce((a, b) -> strict("+", List.of(a, b))).orElse(NULL);
            case "least", "greatest" ->
                present.stream()
                        .reduce((a, b) -> (Values.compare(a, b).orElse(0) < 0) == op.equals("least") ? a : b)
                        .orElse(NULL);
            case "nullif" -> present.size() == 2 && strict("=", args).equals(true) ? NULL : args.get(0);
            case "in" ->
                args.get(0) == NULL
                        ? NULL
                        : (Object) present.stream()
                                .skip(1)
                                .anyMatch(item ->
                                        Values.compare(args.get(0), item).orElse(1) == 0);
            default -> present.size() < args.size() ? NULL : strict(op, args);
        };
    }

    private static Object strict(String op, List<Object> args) {
        Object first = args.isEmpty() ? NULL : args.get(0);
        return switch (op) {
            case "not" -> !Values.text(first).equals("true");
            case "=", "<", "<=", ">", ">=" ->
                Values.compare(first, args.get(1))
                        .<Object>map(order -> test(op).test(order))
                        .orElse(UNKNOWN);
            case "cast", "try_cast" -> cast(first, Values.text(args.get(1)));
            case "+", "-" ->
                Values.isTemporal(first)
                        ? Moments.moved(first, args.get(1), op.equals("+") ? 1 : -1)
                        : arithmetic(args, op.equals("+") ? BigDecimal::add : BigDecimal::subtract);
            case "*" -> arithmetic(args, BigDecimal::multiply);
            case "/", "try_divide", "%", "div", "pmod" -> divided(op, args);
            case "negative" -> arithmetic(List.of(BigDecimal.ZERO, first), BigDecimal::subtract);
            case "abs" -> arithmetic(List.of(first, first), (a, b) -> a.abs());
            case "round", "bround" ->
                arithmetic(args, (a, digits) -> a.setScale(digits.intValue(), RoundingMode.HALF_UP));
            case "floor", "ceil" ->
                arithmetic(
                        List.of(first, first),
                        (a, b) -> a.setScale(0, op.equals("ceil") ? RoundingMode.CEILING : RoundingMode.FLOOR));
            case "element", "element_at", "try_element_at", "get" -> element(op, first, args.get(1));
            case "size", "cardinality", "array_size" ->
                first instanceof List<?> items
                        ? BigDecimal.valueOf(items.size())
                        : first instanceof Map<?, ?> entries ? BigDecimal.valueOf(entries.size()) : UNKNOWN;
            case "array_contains" ->
                first instanceof List<?> items
                        ? (Object) items.stream()
                                .anyMatch(item ->
                                        Values.compare(item, args.get(1)).orElse(1) == 0)
                        : UNKNOWN;
            default -> Texts.apply(op, args).or(() -> Moments.apply(op, args)).orElse(UNKNOWN);
        };
    }

    private static Object cast(Object value, String type) {
        if (value instanceof Boolean truth && Kind.named(type).isNumber()) {
            return truth ? BigDecimal.ONE : BigDecimal.ZERO;
        }
        Object failed = value instanceof String ? NULL : UNKNOWN;
        return switch (Kind.named(type)) {
            case WHOLE ->
                Values.number(value)
                        .filter(number -> !(value instanceof String) || number.scale() == 0)
                        .<Object>map(number -> number.setScale(0, RoundingMode.DOWN))
                        .orElse(failed);
            case DECIMAL, FLOATING ->
                value instanceof Double
                        ? value
                        : Values.number(value).<Object>map(number -> number).orElse(failed);
            case DATE ->
                Values.moment(value).<Object>map(moment -> moment.toLocalDate()).orElse(failed);
            case TIMESTAMP -> Values.moment(value).<Object>map(moment -> moment).orElse(failed);
            case BOOLEAN -> Values.text(value).matches("true|false") ? Boolean.valueOf(Values.text(value)) : failed;
            case TEXT -> value instanceof Values.Bytes ? value : Values.text(value);
            default -> value;
        };
    }

    private static Object divided(String op, List<Object> args) {
        if (Values.number(args.get(1)).filter(divisor -> divisor.signum() == 0).isPresent()) {
            return NULL;
        }
        return arithmetic(args, (a, b) -> switch (op) {
            case "%" -> a.remainder(b);
            case "pmod" -> a.remainder(b).add(b).remainder(b);
            case "div" -> a.divideToIntegralValue(b);
            default -> a.divide(b, MathContext.DECIMAL64);
        });
    }

    private static Object arithmetic(List<Object> args, BinaryOperator<BigDecimal> operation) {
        return Values.number(args.get(0))
                .<Object>flatMap(a -> Values.number(args.get(1)).map(b -> operation.apply(a, b)))
                .orElse(UNKNOWN);
    }

    /** Where an index of the function points, counted from 0. */
    static int place(String op, Object index, int size) {
        int given =
                Values.number(index).orElseThrow(IllegalArgumentException::new).intValue();
        return !op.endsWith("element_at") ? given : given < 0 ? size + given : given - 1;
    }

    private static Object element(String op, Object collection, Object key) {
        if (collection instanceof List<?> items) {
            int place = place(op, key, items.size());
            return place >= 0 && place < items.size() ? items.get(place) : NULL;
        }
        return collection instanceof Map<?, ?> entries ? Values.lookUp(entries, key) : UNKNOWN;
    }
}
