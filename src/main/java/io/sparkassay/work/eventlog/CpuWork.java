package io.sparkassay.work.eventlog;

import io.sparkassay.plan.Fallback;
import io.sparkassay.plan.Placement;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/**
 * Operators that an accelerator left to the CPU, and that Spark times together.
 *
 * @param seconds summed over tasks, or absent if Spark does not time them. Spark's clock also runs while they wait for
 *     their neighbours, so it is an upper bound
 */
public record CpuWork(String operators, @Nullable Double seconds) {
    /** The longest first. */
    static List<CpuWork> in(LoggedExecution execution, Placement placement) {
        if (placement.fallbacks().isEmpty()) {
            return List.of();
        }
        Map<Long, Long> values = new HashMap<>();
        execution.stages().stream()
                .flatMap(stage -> stage.accumulators().stream())
                .forEach(each -> values.merge(each.id(), NumberUtils.toLong(each.value()), Math::max));
        Clocks clocks = new Clocks(placement, values, new LinkedHashMap<>());
        clocks.visit(execution.lastTree(), Optional.empty(), false);
        Map<String, Double> timed = new LinkedHashMap<>();
        clocks.operators()
                .forEach((clock, names) -> timed.merge(String.join(", ", names), clocks.seconds(clock), Double::sum));
        Stream<CpuWork> untimed = placement.fallbacks().stream()
                .map(CpuWork::nameOf)
                .distinct()
                .filter(name -> clocks.operators().values().stream().noneMatch(names -> names.contains(name)))
                .map(name -> new CpuWork(name, null));
        return Stream.concat(
                        timed.entrySet().stream().map(each -> new CpuWork(each.getKey(), each.getValue())), untimed)
                .sorted(longestFirst())
                .toList();
    }

    public static Comparator<CpuWork> longestFirst() {
        return Comparator.comparingDouble(work -> -Objects.requireNonNullElse(work.seconds(), -1.0));
    }

    private static String nameOf(Fallback fallback) {
        return fallback.bridged()
                ? fallback.name() + " in " + fallback.operator().name()
                : fallback.name();
    }

    /** Finds the metric that times each fallback. A reused subtree has the same metrics, and so counts once. */
    private record Clocks(Placement placement, Map<Long, Long> values, Map<PlanNode.Metric, Set<String>> operators) {
        /**
         * @param generated the duration of the generated code that the node is part of, or that pulls its rows
         * @param inside whether it is part of that code
         */
        void visit(PlanNode node, Optional<PlanNode.Metric> generated, boolean inside) {
            Optional<PlanNode.Metric> own = node.metrics().stream()
                    .filter(metric -> metric.metricType().matches("timing|nsTiming")
                            && values.containsKey(metric.accumulatorId()))
                    .max(Comparator.comparingDouble(this::seconds));
            boolean isExchange = node.name().contains("Exchange");
            fallbackAt(node)
                    .ifPresent(name -> (inside ? generated : own.or(() -> generated.filter(unused -> !isExchange)))
                            .ifPresent(clock -> operators
                                    .computeIfAbsent(clock, unused -> new LinkedHashSet<>())
                                    .add(name)));
            boolean generates = node.name().startsWith("WholeStageCodegen");
            for (PlanNode child : node.children()) {
                boolean apart = isExchange || child.name().contains("Subquery");
                visit(
                        child,
                        generates ? own : generated.filter(unused -> !apart),
                        generates || (inside && !apart && !node.name().equals("InputAdapter")));
            }
        }

        double seconds(PlanNode.Metric clock) {
            return values.getOrDefault(clock.accumulatorId(), 0L)
                    / (clock.metricType().equals("timing") ? 1e3 : 1e9);
        }

        private Optional<String> fallbackAt(PlanNode node) {
            boolean bridged = placement
                    .accelerator()
                    .plans()
                    .bridge()
                    .filter(bridge -> bridge.shownBy(node.details(), ""))
                    .isPresent();
            return placement.fallbacks().stream()
                    .filter(fallback -> fallback.bridged() == bridged)
                    .filter(fallback -> Stream.of(node.name(), node.details())
                            .anyMatch(text ->
                                    (text + " ").startsWith(fallback.operator().name() + " ")))
                    .map(CpuWork::nameOf)
                    .max(Comparator.comparingInt(String::length));
        }
    }
}
