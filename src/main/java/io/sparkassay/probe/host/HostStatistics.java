package io.sparkassay.probe.host;

import io.sparkassay.finding.Block;
import io.sparkassay.probe.Unit;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Each phase's duration and summary statistics, for people and for results.json. */
record HostStatistics(Timeline timeline) {
    private static final List<String> HEADER = List.of(
            "Phase",
            "Duration",
            "CPU time",
            "CPU mean / peak",
            "Resident mean / peak",
            "Heap mean / peak",
            "GC time",
            "Disk read",
            "Disk written");

    record PhaseFigures(String name, double start, double seconds, Map<String, Map<String, Double>> processes) {}

    List<Block> tables() {
        return timeline.processes().stream()
                .<Block>map(process -> new Block.Table(
                        "Phases: " + process,
                        HEADER,
                        phases().map(phase -> row(process, phase)).toList()))
                .toList();
    }

    List<PhaseFigures> figures() {
        return phases().map(this::figuresOf).toList();
    }

    private Stream<Phase> phases() {
        return Stream.concat(timeline.phases().stream(), Stream.of(timeline.whole()));
    }

    private List<String> row(String process, Phase phase) {
        List<String> row = new ArrayList<>(List.of(phase.name(), Unit.plain(phase.seconds(), 1) + " s"));
        for (HostMetric metric : HostMetric.values()) {
            Trace trace = timeline.trace(process, metric, phase);
            if (metric.isCounter()) {
                row.add(trace.growth().stream()
                        .mapToObj(metric.unit()::format)
                        .findFirst()
                        .orElse("not measured"));
            }
            if (metric == HostMetric.CPU) {
                row.add(meanAndPeak(trace, Unit.PERCENT, 100));
            } else if (!metric.isCounter()) {
                row.add(meanAndPeak(trace, metric.unit(), 1));
            }
        }
        return row;
    }

    private static String meanAndPeak(Trace trace, Unit unit, double factor) {
        DoubleSummaryStatistics statistics = trace.statistics();
        return statistics.getCount() == 0
                ? "not measured"
                : unit.format(statistics.getAverage() * factor) + " / " + unit.format(statistics.getMax() * factor);
    }

    private PhaseFigures figuresOf(Phase phase) {
        Map<String, Map<String, Double>> processes = new LinkedHashMap<>();
        for (String process : timeline.processes()) {
            Map<String, Double> figures = new LinkedHashMap<>();
            for (HostMetric metric : HostMetric.values()) {
                Trace trace = timeline.trace(process, metric, phase);
                trace.growth().ifPresent(total -> figures.put(metric.key(), total));
                if (!metric.isCounter() && !trace.readings().isEmpty()) {
                    figures.put("mean_" + metric.key(), trace.statistics().getAverage());
                    figures.put("peak_" + metric.key(), trace.statistics().getMax());
                }
            }
            processes.put(process, figures);
        }
        return new PhaseFigures(phase.name(), phase.start(), phase.seconds(), processes);
    }
}
