package io.sparkassay.data.generate;

import static io.sparkassay.data.generate.Values.Special.NULL;
import static io.sparkassay.data.generate.Values.Special.UNKNOWN;

import io.sparkassay.data.generate.Term.Call;
import io.sparkassay.data.generate.Term.Cell;
import io.sparkassay.data.generate.Term.Choice;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** Changes cells so that a term takes a wanted value. It may miss, and the solver then tries again. */
record Inverse(World world, Random random, Repair repair) {
    private static final Set<String> KEEPING = Set.of(
            "cast",
            "try_cast",
            "upper",
            "lower",
            "trim",
            "coalesce",
            "nullif",
            "substr",
            "substring",
            "element",
            "concat");

    /** Whether distinct arguments mostly give distinct values of about the same size. */
    static boolean keepsItsArgument(String op) {
        return KEEPING.contains(op);
    }

    /** Whether it changed anything, or had no need to. */
    boolean assign(Term term, Object wanted) {
        if (wanted == UNKNOWN) {
            return false;
        }
        if (term instanceof Cell cell) {
            return Values.fitted(wanted, cell.field().dataType(), cell.field().nullable())
                    .filter(value -> world.set(cell, value))
                    .isPresent();
        }
        if (term instanceof Choice choice) {
            return Values.number(wanted)
                    .map(number -> Math.round(number.doubleValue()))
                    .filter(option ->
                            option >= 0 && option < choice.options() && world.set(choice, BigDecimal.valueOf(option)))
                    .isPresent();
        }
        if (term instanceof Call call && !call.variables().isEmpty()) {
            try {
                return through(call, wanted);
            } catch (ArithmeticException | DateTimeException | IllegalArgumentException | IndexOutOfBoundsException e) {
                return false;
            }
        }
        Object fixed = world.value(term);
        return fixed.equals(wanted) || Values.compare(fixed, wanted).orElse(1) == 0;
    }

    private boolean through(Call call, Object wanted) {
        if (call.op().equals("case")) {
            return inABranch(call, wanted);
        }
        if (wanted == NULL) {
            return (call.op().equals("coalesce") || call.op().equals("total"))
                    ? call.args().stream().allMatch(arg -> world.value(arg) == NULL || assign(arg, NULL))
                    : shuffled(call).stream().anyMatch(i -> assign(call.arg(i), NULL));
        }
        List<Object> args = call.args().stream().map(world::value).toList();
        return switch (call.op()) {
            case "+", "-", "*", "/", "try_divide", "div", "total" ->
                shuffled(call).stream()
                        .anyMatch(i -> assign(call.arg(i), operand(call.op(), i, args.get(1 - i), wanted)));
            case "negative" -> assign(call.arg(0), worked("negative", wanted, wanted));
            case "least", "greatest" ->
                shuffled(call).stream()
                                .filter(i -> args.get(i) != NULL || i == 0)
                                .filter(i -> assign(call.arg(i), wanted))
                                .count()
                        > 0;
            case "element", "element_at", "try_element_at", "get" ->
                assign(call.arg(0), holding(call.op(), args, wanted));
            case "size", "cardinality", "array_size" ->
                assign(
                        call.arg(0),
                        Collections.nCopies(
                                Math.min(
                                        100,
                                        Values.number(wanted)
                                                .orElseThrow(IllegalArgumentException::new)
                                                .intValue()),
                                args.get(0) instanceof List<?> items && !items.isEmpty() ? items.get(0) : "1"));
            default -> {
                Optional<Object> known = Texts.argumentFor(call.op(), args, wanted)
                        .or(() -> Moments.argumentFor(call.op(), args, wanted));
                // Many functions give back much of what they take, so that is the guess for one that is not known.
                yield known.isPresent()
                        ? assign(call.arg(0), known.get())
                        : call.args().stream()
                                .filter(arg -> !arg.variables().isEmpty())
                                .limit(1)
                                .anyMatch(arg -> assign(arg, wanted));
            }
        };
    }

    /** The branch that is taken comes first, since a change of branch undoes much else. */
    private boolean inABranch(Call cases, Object wanted) {
        int last = cases.args().size() - 1;
        List<Integer> branches = new ArrayList<>(IntStream.rangeClosed(0, last)
                .filter(i -> i % 2 == 1 || i == last)
                .boxed()
                .toList());
        Collections.shuffle(branches, random);
        Functions.branchOf(cases, world).ifPresent(taken -> branches.add(0, taken));
        for (int branch : branches) {
            if (assign(cases.arg(branch), wanted)
                    && IntStream.iterate(0, i -> i < branch, i -> i + 2)
                            .allMatch(i -> i == branch - 1
                                    ? repair.make(cases.arg(i), true)
                                    : repair.makeUntrue(cases.arg(i)))) {
                return true;
            }
        }
        return false;
    }

    /** The operand at this index that gives the wanted value beside the other. */
    private Object operand(String op, int index, Object other, Object wanted) {
        if (other == NULL) {
            return op.equals("total") ? wanted : UNKNOWN;
        }
        return switch (op) {
            case "+", "total" -> worked("-", wanted, other);
            case "-" -> index == 0 ? worked("+", wanted, other) : worked("-", other, wanted);
            case "*" -> worked("/", wanted, other);
            default -> index == 0 ? worked("*", wanted, other) : worked("/", other, wanted);
        };
    }

    private Object worked(String op, Object left, Object right) {
        Object value = world.value(Term.call(op, new Term.Constant(left), new Term.Constant(right)));
        return value == NULL ? UNKNOWN : value;
    }

    private static Object holding(String op, List<Object> args, Object wanted) {
        if (args.get(0) instanceof Map<?, ?> || Values.number(args.get(1)).isEmpty()) {
            return Values.with(args.get(0), args.get(1), wanted);
        }
        List<?> items = args.get(0) instanceof List<?> present ? present : List.of();
        return Texts.replaced(items, Math.max(0, Functions.place(op, args.get(1), items.size())), wanted);
    }

    /** The indexes of the arguments that can change, in any order. Those that are null or have no cell come last. */
    private List<Integer> shuffled(Call call) {
        List<Integer> indexes = new ArrayList<>(IntStream.range(0, call.args().size())
                .filter(i -> !call.arg(i).variables().isEmpty())
                .boxed()
                .toList());
        Collections.shuffle(indexes, random);
        indexes.sort(Comparator.comparing(i -> world.value(call.arg(i)) == NULL
                || call.arg(i).variables().stream().noneMatch(Cell.class::isInstance)));
        return indexes;
    }
}
