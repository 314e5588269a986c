package io.sparkassay.finding;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A piece of evidence, free of any mark-up. All text in it is plain and is escaped where it is shown. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Block.Text.class, name = "text"),
    @JsonSubTypes.Type(value = Block.Code.class, name = "code"),
    @JsonSubTypes.Type(value = Block.SideBySide.class, name = "sideBySide"),
    @JsonSubTypes.Type(value = Block.Table.class, name = "table"),
    @JsonSubTypes.Type(value = Block.Bars.class, name = "bars"),
    @JsonSubTypes.Type(value = Block.Lines.class, name = "lines"),
    @JsonSubTypes.Type(value = Block.Attachment.class, name = "attachment"),
    @JsonSubTypes.Type(value = Block.Csv.class, name = "csv")
})
public sealed interface Block {
    String title();

    /** Prose. */
    record Text(String title, String text) implements Block {}

    /** SQL, a plan or a log. Marked lines, counted from 0, are the ones to look at. */
    record Code(String title, String text, Set<Integer> markedLines) implements Block {
        public Code(String title, String text) {
            this(title, text, Set.of());
        }
    }

    /** The reference's text beside the candidate's. */
    record SideBySide(String title, Code reference, Code candidate) implements Block {}

    /** Rows under a header. Marked cells are the ones to look at. */
    record Table(String title, List<String> header, List<List<String>> rows, Set<Cell> marked) implements Block {
        public Table(String title, List<String> header, List<List<String>> rows) {
            this(title, header, rows, Set.of());
        }

        /** A row for each entry, under a header of two. */
        public static Table of(String title, String keys, String values, Map<String, ?> entries) {
            return new Table(
                    title,
                    List.of(keys, values),
                    entries.entrySet().stream()
                            .map(entry -> List.of(entry.getKey(), String.valueOf(entry.getValue())))
                            .toList());
        }
    }

    /** A place in a table's rows, counted from 0. */
    record Cell(int row, int column) {}

    /** A bar chart. Bars of one group stand together, and each series has its colour. */
    record Bars(String title, String unit, List<Bar> bars) implements Block {}

    /** One bar, with its interval where it has one. */
    record Bar(
            String group,
            String series,
            double value,
            @Nullable Double low,
            @Nullable Double high) {
        public Bar(String group, String series, double value) {
            this(group, series, value, null, null);
        }
    }

    /** A line chart with vertical markers. */
    record Lines(String title, String xUnit, String yUnit, List<Series> series, List<Marker> markers)
            implements Block {}

    /** One line of a chart. */
    record Series(String name, List<Point> points) {}

    /** A measured point. */
    record Point(double x, double y) {}

    /** A named moment, such as the start of a phase. */
    record Marker(String label, double x) {}

    /** Long text that is attached rather than shown. */
    record Attachment(String title, String text) implements Block {}

    /** Rows that are attached as a CSV file. */
    record Csv(String title, List<String> header, List<List<String>> rows) implements Block {}
}
