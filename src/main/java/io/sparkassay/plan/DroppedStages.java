package io.sparkassay.plan;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Work that is missing from a final plan. Once a stage has run, adaptive execution drops it, and whatever else no longer
 * matters, if its being empty or not decides the result.
 */
final class DroppedStages {
    private static final Pattern EMPTY = Pattern.compile("EmptyRelation|LocalTableScan");
    private static final Pattern SOURCE = Pattern.compile("(?!LocalTableScan).*Scan.*|Range|ReusedExchange");

    private DroppedStages() {}

    /** Adds to the placement of an execution the work of its dropped stages, as the plan that it began with shows it. */
    static Placement restore(Placement executed, Placement planned) {
        Plan before = planned.plan();
        if (!any(before, executed.plan())) {
            return executed;
        }
        // A stage with no exchange below it starts at once, so it surely ran. The last stage runs only in its final
        // form.
        Set<Operator> waiting = before.operators().stream()
                .filter(operator -> operator.name().contains("Exchange"))
                .flatMap(exchange -> Optional.ofNullable(exchange.parent()).flatMap(Operator::stage).stream())
                .collect(Collectors.toSet());
        Predicate<Operator> started = operator ->
                operator.stage().filter(stage -> !waiting.contains(stage)).isPresent();
        List<Fallback> missing = planned.fallbacksBeyond(
                executed.fallbacks().stream().map(Fallback::name).toList());
        Placement restored = executed.plus(
                planned.accelerated().stream()
                        .filter(started)
                        .filter(operator -> !executed.plan().names().contains(operator.name()))
                        .toList(),
                missing.stream()
                        .filter(fallback -> started.test(fallback.operator()))
                        .toList());
        String doubtful = missing.stream()
                .filter(fallback -> fallback.operator().stage().isPresent())
                .map(Fallback::name)
                .filter(name -> restored.fallbacks().stream().noneMatch(known -> known.isCalled(name)))
                .distinct()
                .collect(Collectors.joining(", "));
        return restored.doubting(
                Optional.of("Adaptive execution dropped stages from the final plan, which may have run on the CPU: "
                                + doubtful + ".")
                        .filter(reason -> !doubtful.isEmpty()));
    }

    static boolean any(Plan before, Plan after) {
        return count(after, SOURCE) < count(before, SOURCE) || count(after, EMPTY) > count(before, EMPTY);
    }

    private static long count(Plan plan, Pattern kind) {
        return plan.operators().stream()
                .filter(operator -> !operator.inSubquery()
                        && kind.matcher(operator.plainName()).matches())
                .count();
    }
}
