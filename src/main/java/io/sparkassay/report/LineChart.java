package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Words;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Series over time, with named moments. */
final class LineChart {
    private static final double LEFT = 70;
    private static final double PLOT_HEIGHT = 190;
    private static final int MOST_DOTS = 40;
    private static final int MARKER_LANES = 3;

    private LineChart() {}

    static Html of(Block.Lines chart) {
        Html drawing = Html.tag("g");
        double legend = Svg.legend(
                drawing, chart.series().stream().map(Block.Series::name).toList(), LEFT);
        double top = legend + 6 + (chart.markers().isEmpty() ? 0 : MARKER_LANES * 13);
        double bottom = top + PLOT_HEIGHT;
        List<Block.Point> all = chart.series().stream()
                .flatMap(series -> measured(series).stream())
                .toList();
        Axis x = Axis.over(
                DoubleStream.concat(
                        all.stream().mapToDouble(Block.Point::x),
                        chart.markers().stream().mapToDouble(Block.Marker::x)),
                LEFT,
                Svg.WIDTH - 30);
        Axis y = Axis.over(all.stream().mapToDouble(Block.Point::y), bottom, top);

        double height = Svg.bottomAxis(drawing, x, top, bottom, chart.xUnit());
        y.ticks()
                .forEach(tick -> drawing.add(Svg.line(LEFT, y.at(tick), x.to(), y.at(tick), Svg.RULE))
                        .add(Svg.label(LEFT - 6, y.at(tick) + 4, "end", Words.number(tick))));
        drawing.add(Svg.label(-(top + bottom) / 2, 12, "middle", chart.yUnit()).with("transform", "rotate(-90)"));
        mark(drawing, chart.markers(), x, legend, bottom);
        for (int i = 0; i < chart.series().size(); i++) {
            draw(drawing, measured(chart.series().get(i)), x, y, Svg.colour(i));
        }
        return Svg.canvas(chart.title(), Svg.WIDTH, height).add(drawing);
    }

    /** A word-sized line of speed-ups, over a rule at 1. */
    static Html sparkline(List<Double> speedUps) {
        Axis x = new Axis(1, speedUps.size(), 1, 4, 96);
        Axis y = new Axis(Math.min(0.9, Collections.min(speedUps)), Math.max(1.1, Collections.max(speedUps)), 1, 20, 4);
        String values =
                speedUps.stream().map(times -> Words.number(times) + "\u00d7").collect(Collectors.joining(", "));
        Html svg = Svg.canvas("Speed-ups, oldest first: " + values, 100, 24)
                .add(Html.tag("title").text(values))
                .add(Svg.line(0, y.at(1), 100, y.at(1), Svg.RULE));
        draw(svg, numbered(speedUps), x, y, Svg.colour(0));
        return svg;
    }

    static List<Block.Point> numbered(List<Double> values) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> new Block.Point(i + 1, values.get(i)))
                .toList();
    }

    private static List<Block.Point> measured(Block.Series series) {
        return series.points().stream()
                .filter(point -> Double.isFinite(point.x()) && Double.isFinite(point.y()))
                .toList();
    }

    private static void draw(Html drawing, List<Block.Point> points, Axis x, Axis y, String colour) {
        drawing.add(Svg.path(points, x, y, colour));
        if (points.size() <= MOST_DOTS) {
            points.forEach(point -> drawing.add(Html.tag("circle")
                    .with("cx", x.at(point.x()))
                    .with("cy", y.at(point.y()))
                    .with("r", 2.5)
                    .with("fill", colour)));
        }
    }

    /** A name takes the first lane where it fits. Where none has room, it is left to the marker's tooltip. */
    private static void mark(Html drawing, List<Block.Marker> markers, Axis x, double top, double bottom) {
        double[] taken = new double[MARKER_LANES];
        for (Block.Marker marker : markers.stream()
                .sorted(Comparator.comparingDouble(Block.Marker::x))
                .toList()) {
            String name = Words.shorten(marker.label(), 30);
            double at = x.at(marker.x());
            double width = name.length() * Svg.CHARACTER_WIDTH;
            double start = Math.min(at + 3, Svg.WIDTH - width);
            int lane = IntStream.range(0, MARKER_LANES)
                    .filter(i -> taken[i] <= start)
                    .findFirst()
                    .orElse(MARKER_LANES);
            drawing.add(Svg.line(at, top + lane * 13, at, bottom, "#888888")
                    .with("stroke-dasharray", "3 3")
                    .add(Html.tag("title").text(marker.label())));
            if (lane < MARKER_LANES) {
                drawing.add(Svg.label(start, top + lane * 13 + 10, "start", name));
                taken[lane] = start + width;
            }
        }
    }
}
