package io.sparkassay.data.generate;

import static io.sparkassay.data.generate.Values.Special.NULL;
import static io.sparkassay.data.generate.Values.Special.UNKNOWN;

import io.sparkassay.data.generate.Puzzle.Condition;
import io.sparkassay.data.generate.Term.Call;
import io.sparkassay.data.generate.Term.Cell;
import io.sparkassay.data.generate.Values.Special;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;

/**
 * Changes a world until conditions hold, one condition at a time.
 *
 * @param ordinary gives a cell a fresh ordinary value
 */
record Repair(World world, Random random, Function<Cell, Object> ordinary) {
    private static final Map<String, String> OPPOSITE =
            Map.of("=", "<>", "<=>", "<>", "<", ">=", "<=", ">", ">", "<=", ">=", "<");
    private static final Map<String, String> MIRRORED = Map.of("<", ">", "<=", ">=", ">", "<", ">=", "<=");

    /** A world, and the weight of the conditions that it breaks. */
    record Outcome(World world, long broken) {}

    /** The best world that was seen. It changes this one. */
    Outcome solve(List<Condition> conditions, int sweeps) {
        // A condition that only Spark can work out gets one guess.
        conditions.stream()
                .filter(each -> world.holdAll(each.when()) && world.value(each.holds()) == UNKNOWN)
                .forEach(each -> make(each.holds(), true));
        Outcome best = new Outcome(world.copy(), broken(conditions));
        boolean changing = true;
        for (int sweep = 0; sweep < sweeps && best.broken() > 0 && changing; sweep++) {
            changing = false;
            for (Condition condition : conditions) {
                changing |= isBroken(condition, world) && make(condition.holds(), true);
            }
            long broken = broken(conditions);
            best = broken < best.broken() ? new Outcome(world.copy(), broken) : best;
        }
        return best;
    }

    static boolean isBroken(Condition condition, World world) {
        return world.holdAll(condition.when())
                && !world.holds(condition.holds())
                && world.value(condition.holds()) != UNKNOWN;
    }

    private long broken(List<Condition> conditions) {
        return conditions.stream()
                .filter(each -> isBroken(each, world))
                .mapToLong(each -> each.weight().points)
                .sum();
    }

    /** False or null will do. */
    boolean makeUntrue(Term condition) {
        return world.value(condition) == NULL || make(condition, false);
    }

    /** Whether it changed anything, or had no need to. */
    boolean make(Term condition, boolean truth) {
        if (Values.text(world.value(condition)).equals(String.valueOf(truth))) {
            return true;
        }
        if (!(condition instanceof Call call)) {
            return inverse().assign(condition, truth);
        }
        String op = call.op();
        return switch (op) {
            case "not" -> make(call.arg(0), !truth);
            case "untrue" -> truth ? makeUntrue(call.arg(0)) : make(call.arg(0), true);
            case "and", "or" ->
                op.equals("and") == truth
                        ? call.args().stream().filter(arg -> make(arg, truth)).count()
                                == call.args().size()
                        : shuffled(call.args()).stream().anyMatch(arg -> make(arg, truth));
            case "isnull", "isnotnull" ->
                op.equals("isnull") == truth ? inverse().assign(call.arg(0), NULL) : fill(call.arg(0));
            case "=", "<=>", "<", "<=", ">", ">=" ->
                compare(truth ? op : OPPOSITE.getOrDefault(op, op), call.arg(0), call.arg(1));
            case "in" ->
                truth
                        ? shuffled(call.args().subList(1, call.args().size())).stream()
                                .anyMatch(item -> compare("=", call.arg(0), item))
                        : renew(call.arg(0));
            case "array_contains" ->
                truth ? inverse().assign(call.arg(0), List.of(world.value(call.arg(1)))) : renew(call.arg(0));
            case "case", "coalesce", "cast", "element" -> inverse().assign(call, truth);
            default ->
                truth
                        ? Texts.regexOf(op, Values.text(world.value(call.arg(1))))
                                .filter(regex -> inverse().assign(call.arg(0), Regexes.example(regex)))
                                .isPresent()
                        : renew(call.arg(0));
        };
    }

    /** The side that was changed longest ago gives way, so that a value spreads along a chain of joins. */
    private boolean compare(String op, Term left, Term right) {
        int order = Integer.compare(world.lastChange(left), world.lastChange(right));
        boolean leftFirst = (order == 0 || random.nextInt(12) == 0) ? random.nextBoolean() : order < 0;
        String mirrored = MIRRORED.getOrDefault(op, op);
        return leftFirst
                ? move(left, op, right) || move(right, mirrored, left)
                : move(right, mirrored, left) || move(left, op, right);
    }

    private boolean move(Term term, String op, Term bound) {
        if (term.variables().isEmpty()) {
            return false;
        }
        if (world.value(bound) == NULL && !fill(bound)) {
            return op.equals("<=>") && inverse().assign(term, NULL);
        }
        if (world.value(term) == NULL) {
            fill(term);
        }
        Object other = world.value(bound);
        if (op.equals("=") || op.equals("<=>") || (op.endsWith("=") && random.nextBoolean())) {
            return !(other instanceof Special) && inverse().assign(term, other);
        }
        int sign = op.equals("<>") ? (random.nextBoolean() ? 1 : -1) : op.startsWith(">") ? 1 : -1;
        Object present = world.value(term);
        return inverse().assign(term, beyond(other, present, sign))
                || (op.equals("<>") && inverse().assign(term, beyond(other, present, -sign)));
    }

    /** A value on one side of the bound. The present value tells what type a literal bound has. */
    private Object beyond(Object bound, Object present, int sign) {
        int step = sign * (1 + random.nextInt(random.nextBoolean() ? 1 : 9));
        boolean isText = bound instanceof String && present instanceof String;
        if (Values.moment(bound).isPresent()) {
            Object moved = Moments.moved(bound, BigDecimal.valueOf(step), 1);
            return isText
                    ? Values.text(moved)
                            .substring(
                                    0,
                                    Math.min(
                                            Values.text(moved).length(),
                                            Values.text(bound).length()))
                    : moved;
        }
        if (!isText && Values.number(bound).isPresent()) {
            BigDecimal number = Values.number(bound).orElseThrow();
            boolean finely = present instanceof BigDecimal held && held.scale() > 0 && random.nextInt(3) == 0;
            return number.add(BigDecimal.valueOf(step, finely ? 2 : 0));
        }
        if (bound instanceof Boolean || present instanceof Boolean) {
            return !Values.text(bound).equals("true");
        }
        if (!(bound instanceof String text) || text.isEmpty()) {
            return bound instanceof String ? "a" : UNKNOWN;
        }
        int last = text.length() - 1;
        char moved = (char) (text.charAt(last) + sign);
        return text.substring(0, last) + (Character.isLetterOrDigit(moved) ? moved : sign > 0 ? 'z' : '0');
    }

    /** Makes a term that is null something else. */
    private boolean fill(Term term) {
        if (!(term instanceof Call call)) {
            return term instanceof Cell cell ? world.set(cell, ordinary.apply(cell)) : world.value(term) != NULL;
        }
        if (call.op().equals("case")) {
            return inverse().assign(call, Forms.someResult(call)) || renew(call);
        }
        List<Term> missing =
                call.args().stream().filter(arg -> world.value(arg) == NULL).toList();
        if (!missing.isEmpty()) {
            return missing.stream().anyMatch(this::fill);
        }
        return Forms.DIVISIONS.contains(call.op())
                ? renew(call.arg(1))
                : inverse().assign(call, Forms.someResult(call));
    }

    private boolean renew(Term term) {
        return shuffled(List.<Term>copyOf(term.variables())).stream()
                .anyMatch(variable -> variable instanceof Cell cell && world.set(cell, ordinary.apply(cell)));
    }

    private List<Term> shuffled(List<Term> terms) {
        List<Term> shuffled = new ArrayList<>(terms);
        Collections.shuffle(shuffled, random);
        return shuffled;
    }

    Inverse inverse() {
        return new Inverse(world, random, this);
    }
}
