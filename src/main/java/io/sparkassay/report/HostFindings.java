package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Unit;
import io.sparkassay.probe.host.HostMetric;
import io.sparkassay.probe.host.HostSample;
import io.sparkassay.probe.host.MemoryWatch;
import io.sparkassay.probe.host.Phase;
import io.sparkassay.probe.host.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What the host monitor saw of one server, and whether that server ran out of memory. */
public final class HostFindings {
    public static final String NO_SOURCE = "it is not a process of this machine, and its target has no ui";

    private HostFindings() {}

    /** {@code machine} is the specification of where the server runs, as far as it is known. */
    public static Finding of(String server, Timeline timeline, Map<String, String> machine) {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("server", server);
        data.put("seconds", timeline.seconds());
        data.put("intervalSeconds", timeline.intervalSeconds());
        data.put("samples", timeline.samples().size());
        data.put("monitorCpuSeconds", timeline.monitorCpuSeconds());
        List<String> peaks = new ArrayList<>();
        for (HostMetric metric : List.of(HostMetric.RESIDENT, HostMetric.HEAP)) {
            Measurement peak = timeline.peak(metric, List.of(timeline.whole()));
            Double bytes = peak.value();
            peaks.add("peak " + metric.words() + " " + (bytes == null ? "not measured" : Unit.BYTES.format(bytes)));
            if (bytes != null) {
                data.put("peak_" + metric.key(), bytes);
            }
        }
        HostStatistics statistics = new HostStatistics(timeline);
        data.put("phases", statistics.data());
        data.put("machine", machine);

        List<Block> blocks = new ArrayList<>(HostCharts.of(timeline));
        blocks.addAll(statistics.tables());
        blocks.add(new Block.Table(
                "The machine",
                List.of("Part", "Specification"),
                machine.entrySet().stream()
                        .map(fact -> List.of(fact.getKey(), fact.getValue()))
                        .toList()));
        blocks.add(new Block.Text("Method", method(timeline)));
        blocks.add(csv(timeline));
        String summary = "Monitored " + server + " for " + Unit.plain(timeline.seconds(), 1) + " s: "
                + String.join(", ", peaks) + "."
                + (timeline.problem() == null ? "" : " Not every sample was taken: " + timeline.problem() + ".");
        return new Finding(Finding.Topic.HOST, Finding.Outcome.NOTE, summary, data, blocks);
    }

    public static Finding unmonitored(String server) {
        String summary = server + " was not monitored: " + NO_SOURCE + ".";
        return new Finding(Finding.Topic.HOST, Finding.Outcome.NOTE, summary, Map.of("server", server), List.of());
    }

    public static Finding outOfMemory(String server, MemoryWatch.Search search, Optional<String> phase) {
        List<String> signs = search.signs();
        if (signs.isEmpty() && search.searched().isEmpty()) {
            String summary = "Whether " + server + " ran out of memory was not measured: " + search.problem() + ".";
            return new Finding(
                    Finding.Topic.HOST, Finding.Outcome.NOT_VERIFIED, summary, Map.of("server", server), List.of());
        }
        Map<String, Object> data = Map.of("server", server, "outOfMemory", !signs.isEmpty());
        if (signs.isEmpty()) {
            String summary = server + " shows no out-of-memory error in " + String.join(", ", search.searched()) + ".";
            return new Finding(Finding.Topic.HOST, Finding.Outcome.HOLDS, summary, data, List.of());
        }
        String when = phase.map(name -> ", and the scenario ended in the phase \"" + name + "\"")
                .orElse("");
        return new Finding(
                Finding.Topic.HOST,
                Finding.Outcome.FAILS,
                server + " ran out of memory (" + signs.get(0) + ")" + when + ".",
                data,
                List.of(new Block.Code("Out-of-memory errors", String.join("\n", signs))));
    }

    private static String method(Timeline timeline) {
        return "Sampled every " + Unit.SECONDS.format(timeline.intervalSeconds()) + " and at each end of a phase, by "
                + timeline.method() + ". The sampling thread used "
                + Unit.plain(100 * timeline.monitorCpuSeconds() / timeline.seconds(), 2) + "% of one core.";
    }

    private static Block csv(Timeline timeline) {
        List<String> header = Stream.concat(
                        Stream.of("seconds", "phase", "process"),
                        Arrays.stream(HostMetric.values()).map(HostMetric::key))
                .toList();
        return new Block.Csv(
                "Host samples",
                header,
                timeline.samples().stream().map(sample -> row(sample, timeline)).toList());
    }

    private static List<String> row(HostSample sample, Timeline timeline) {
        String phase = timeline.phases().stream()
                .filter(each -> each.contains(sample))
                .map(Phase::name)
                .findFirst()
                .orElse("");
        return Stream.concat(
                        Stream.of(GpuFindings.cell(sample.seconds()), phase, sample.process()),
                        Arrays.stream(HostMetric.values())
                                .map(metric -> GpuFindings.cell(sample.values().get(metric))))
                .toList();
    }
}
