package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Words;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The parts that charts share. */
final class Svg {
    static final double WIDTH = 820;
    static final double LINE_HEIGHT = 20;
    static final double CHARACTER_WIDTH = 6.6;
    static final String INK = "#333333";
    static final String RULE = "#dddddd";

    /** Okabe and Ito's palette, which stays distinct under every common colour blindness. */
    private static final List<String> COLOURS =
            List.of("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#000000");

    private Svg() {}

    static String colour(int series) {
        return COLOURS.get(series % COLOURS.size());
    }

    static Html canvas(String title, double width, double height) {
        return Html.tag("svg", "assay-chart")
                .with("role", "img")
                .with("aria-label", title)
                .with("width", width)
                .with("viewBox", String.format(Locale.ROOT, "0 0 %.0f %.0f", width, height))
                .with("font-size", "12");
    }

    static Html label(double x, double y, String anchor, String text) {
        return Html.tag("text")
                .with("x", x)
                .with("y", y)
                .with("text-anchor", anchor)
                .with("fill", INK)
                .text(text);
    }

    static Html line(double x1, double y1, double x2, double y2, String colour) {
        return Html.tag("line")
                .with("x1", x1)
                .with("y1", y1)
                .with("x2", x2)
                .with("y2", y2)
                .with("stroke", colour);
    }

    static Html box(double x, double y, double width, double height, String colour) {
        return Html.tag("rect")
                .with("x", x)
                .with("y", y)
                .with("width", width)
                .with("height", height)
                .with("fill", colour);
    }

    static Html path(List<Block.Point> points, Axis x, Axis y, String colour) {
        String pixels = points.stream()
                .map(point -> String.format(Locale.ROOT, "%.1f,%.1f", x.at(point.x()), y.at(point.y())))
                .collect(Collectors.joining(" "));
        return Html.tag("polyline")
                .with("points", pixels)
                .with("fill", "none")
                .with("stroke", colour)
                .with("stroke-width", 2);
    }

    /** Draws the series' names beside their colours from the top down, and gives the height that they take. */
    static double legend(Html drawing, List<String> series, double left) {
        double x = left;
        double y = 0;
        for (int i = 0; i < series.size(); i++) {
            String name = Words.shorten(series.get(i), 70);
            double width = 32 + name.length() * CHARACTER_WIDTH;
            if (x > left && x + width > WIDTH) {
                x = left;
                y += LINE_HEIGHT;
            }
            drawing.add(box(x, y + 3, 11, 11, colour(i))).add(label(x + 16, y + 13, "start", name));
            x += width;
        }
        return y + LINE_HEIGHT + 6;
    }

    /** Draws vertical rules with their values and the unit beneath, and gives the chart's full height. */
    static double bottomAxis(Html drawing, Axis x, double top, double bottom, String unit) {
        x.ticks()
                .forEach(tick -> drawing.add(line(x.at(tick), top, x.at(tick), bottom, RULE))
                        .add(label(x.at(tick), bottom + 15, "middle", Words.number(tick))));
        drawing.add(label((x.from() + x.to()) / 2, bottom + 33, "middle", unit));
        return bottom + 40;
    }
}
