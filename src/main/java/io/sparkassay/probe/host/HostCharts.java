package io.sparkassay.probe.host;

import io.sparkassay.finding.Block;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The host monitor's time plots, with a marker where each phase begins. */
final class HostCharts {
    private static final double MEGABYTE = 1 << 20;

    /** About a point for each pixel. The CSV has every sample. */
    private static final int MOST_POINTS = 700;

    private record Chart(String title, String unit, double factor, HostMetric first, HostMetric second) {}

    private static final List<Chart> CHARTS = List.of(
            new Chart("Memory", "MB", 1 / MEGABYTE, HostMetric.RESIDENT, HostMetric.HEAP),
            new Chart("CPU and GC pauses", "% of one core", 100, HostMetric.CPU, HostMetric.GC),
            new Chart("Disk", "MB/s", 1 / MEGABYTE, HostMetric.DISK_READ, HostMetric.DISK_WRITTEN));

    private HostCharts() {}

    static List<Block> of(Timeline timeline) {
        List<Block.Marker> markers = timeline.phases().stream()
                .map(phase -> new Block.Marker(phase.name(), phase.start()))
                .toList();
        List<Block> blocks = new ArrayList<>();
        for (Chart chart : CHARTS) {
            List<Block.Series> lines = new ArrayList<>();
            for (String process : timeline.processes()) {
                for (HostMetric metric : List.of(chart.first(), chart.second())) {
                    List<Trace.Point> curve =
                            timeline.trace(process, metric, timeline.whole()).curve();
                    if (!curve.isEmpty()) {
                        lines.add(new Block.Series(process + " " + metric.words(), thinned(curve, chart.factor())));
                    }
                }
            }
            if (!lines.isEmpty()) {
                blocks.add(new Block.Lines(chart.title(), "seconds", chart.unit(), lines, markers));
            }
        }
        return blocks;
    }

    /** Keeps the highest of each run of points, so that no peak leaves the plot. */
    private static List<Block.Point> thinned(List<Trace.Point> curve, double factor) {
        int run = (curve.size() + MOST_POINTS - 1) / MOST_POINTS;
        List<Block.Point> points = new ArrayList<>();
        for (int from = 0; from < curve.size(); from += run) {
            Trace.Point highest = curve.subList(from, Math.min(curve.size(), from + run)).stream()
                    .max(Comparator.comparingDouble(Trace.Point::value))
                    .orElseThrow();
            points.add(new Block.Point(highest.seconds(), highest.value() * factor));
        }
        return points;
    }
}
