package io.sparkassay.probe.host;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the host monitor saw of one server. */
public final class HostFindings {
    public static final String NO_SOURCE = "it is not a process of this machine, and its target has no ui";

    record Monitored(
            String server,
            double seconds,
            double intervalSeconds,
            int samples,
            double monitorCpuSeconds,
            @JsonAnyGetter Map<String, Double> peaks,
            List<HostStatistics.PhaseFigures> phases,
            Map<String, String> machine)
            implements Evidence {}

    record Unmonitored(String server) implements Evidence {}

    private HostFindings() {}

    /** {@code machine} is the specification of where the server runs, as far as it is known. */
    public static Finding of(String server, Timeline timeline, Map<String, String> machine) {
        Map<String, Double> peakBytes = new LinkedHashMap<>();
        List<String> peaks = new ArrayList<>();
        for (HostMetric metric : List.of(HostMetric.RESIDENT, HostMetric.HEAP)) {
            Measurement peak = timeline.peak(metric, List.of(timeline.whole()));
            Double bytes = peak.value();
            peaks.add("peak " + metric.words() + " " + (bytes == null ? "not measured" : Unit.BYTES.format(bytes)));
            if (bytes != null) {
                peakBytes.put("peak_" + metric.key(), bytes);
            }
        }
        HostStatistics statistics = new HostStatistics(timeline);

        List<Block> blocks = new ArrayList<>(HostCharts.of(timeline));
        blocks.addAll(statistics.tables());
        blocks.add(Block.Table.of("The machine", "Part", "Specification", machine));
        blocks.add(new Block.Text("Method", method(timeline)));
        blocks.add(csv(timeline));
        String summary = "Monitored " + server + " for " + Unit.plain(timeline.seconds(), 1) + " s: "
                + String.join(", ", peaks) + "."
                + (timeline.problem() == null ? "" : " Not every sample was taken: " + timeline.problem() + ".");
        return Finding.note(
                        Topic.HOST,
                        summary,
                        new Monitored(
                                server,
                                timeline.seconds(),
                                timeline.intervalSeconds(),
                                timeline.samples().size(),
                                timeline.monitorCpuSeconds(),
                                peakBytes,
                                statistics.figures(),
                                machine))
                .showing(blocks);
    }

    public static Finding unmonitored(String server) {
        String summary = server + " was not monitored: " + NO_SOURCE + ".";
        return Finding.note(Topic.HOST, summary, new Unmonitored(server));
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
                        Stream.of(Unit.cell(sample.seconds()), phase, sample.process()),
                        Arrays.stream(HostMetric.values())
                                .map(metric -> Unit.cell(sample.values().get(metric))))
                .toList();
    }
}
