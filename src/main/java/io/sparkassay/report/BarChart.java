package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Horizontal bars in groups, each with its value and any interval. */
final class BarChart {
    private static final double BAR = 13;
    private static final double GAP = 10;
    private static final int LONGEST_LABEL = 52;

    /** An interval's end may stretch the scale this far past the longest bar. Beyond that it is drawn open. */
    private static final double STRETCH = 2;

    private BarChart() {}

    static Html of(Block.Bars chart) {
        List<Block.Bar> bars = chart.bars().stream()
                .filter(bar -> Double.isFinite(bar.value()))
                .toList();
        List<String> series = bars.stream().map(Block.Bar::series).distinct().toList();
        Map<String, List<Block.Bar>> groups =
                bars.stream().collect(Collectors.groupingBy(Block.Bar::group, LinkedHashMap::new, Collectors.toList()));
        int longest = groups.keySet().stream().mapToInt(String::length).max().orElse(0);
        double left = 16 + Math.min(longest, LONGEST_LABEL) * Svg.CHARACTER_WIDTH;
        double reach =
                STRETCH * bars.stream().mapToDouble(Block.Bar::value).max().orElse(0);
        Axis x = Axis.over(
                bars.stream()
                        .flatMapToDouble(bar -> DoubleStream.of(
                                bar.value(), Math.min(reach, Objects.requireNonNullElse(bar.high(), bar.value())))),
                left,
                Svg.WIDTH - 80);

        Html drawing = Html.tag("g");
        double top = Svg.legend(drawing, series, left);
        double bottom = top + bars.size() * (BAR + 1) + groups.size() * GAP;
        boolean intervals = bars.stream().anyMatch(bar -> bar.low() != null || bar.high() != null);
        double height = Svg.bottomAxis(drawing, x, top, bottom, chart.unit());
        double y = top + GAP / 2;
        for (Map.Entry<String, List<Block.Bar>> group : groups.entrySet()) {
            double middle = y + group.getValue().size() * (BAR + 1) / 2;
            drawing.add(Svg.label(left - 8, middle + 4, "end", label(group.getKey()))
                    .add(Html.tag("title").text(group.getKey())));
            for (Block.Bar bar : group.getValue()) {
                draw(drawing, bar, x, y, Svg.colour(series.indexOf(bar.series())));
                // Beside a whisker's end, a value would be read as that end's.
                double valueAt = intervals ? x.to() + 12 : Math.max(x.at(0), x.at(bar.value())) + 5;
                drawing.add(Svg.label(valueAt, y + BAR - 2, "start", Words.number(bar.value())));
                y += BAR + 1;
            }
            y += GAP;
        }
        return Svg.canvas(chart.title(), Svg.WIDTH, height).add(drawing);
    }

    /** Long names tend to differ at their ends, so the middle gives way. */
    private static String label(String group) {
        int half = LONGEST_LABEL / 2;
        return group.length() <= LONGEST_LABEL
                ? group
                : group.substring(0, half - 1) + "\u2026" + group.substring(group.length() - half);
    }

    private static void draw(Html drawing, Block.Bar bar, Axis x, double y, String colour) {
        double start = Math.min(x.at(0), x.at(bar.value()));
        double end = Math.max(x.at(0), x.at(bar.value()));
        drawing.add(Svg.box(start, y, end - start, BAR, colour));
        if (bar.low() != null || bar.high() != null) {
            double low = Objects.requireNonNullElse(bar.low(), Double.NEGATIVE_INFINITY);
            double high = Objects.requireNonNullElse(bar.high(), Double.POSITIVE_INFINITY);
            Html whisker = Html.tag("g", "assay-interval")
                    .add(Svg.line(x.at(low), y + BAR / 2, x.at(high), y + BAR / 2, Svg.INK));
            cap(whisker, x.at(low), y, low < x.min() ? 5 : 0);
            cap(whisker, x.at(high), y, high > x.max() ? -5 : 0);
            drawing.add(whisker);
        }
    }

    /** A straight cap, or an arrowhead where the interval goes on. */
    private static void cap(Html whisker, double x, double y, double sweep) {
        whisker.add(Svg.line(x + sweep, y + 2, x, y + BAR / 2, Svg.INK))
                .add(Svg.line(x, y + BAR / 2, x + sweep, y + BAR - 2, Svg.INK));
    }
}
