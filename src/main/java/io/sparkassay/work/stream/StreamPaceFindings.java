package io.sparkassay.work.stream;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the sides' streams went, side by side and over time. */
public final class StreamPaceFindings {

    private static final double MEGABYTE = 1 << 20;

    record Paces(@Nullable Figures reference, @Nullable Figures candidate) implements Evidence {}

    record Figures(
            int microBatches,
            @JsonUnwrapped @Nullable Speed speed,
            @JsonUnwrapped @Nullable Effort effort) {}

    record Speed(long measuredBatches, double eventsPerSecond, double medianBatchSeconds, double p95BatchSeconds) {}

    record Effort(long shuffleReadBytes, long shuffleWriteBytes, double gcSeconds, long spilledBytes) {}

    private StreamPaceFindings() {}

    /** One side's micro-batches, with the work of those for which Spark's REST API gave it. */
    public record Course(Role role, List<MicroBatch> batches, Map<MicroBatch, BatchWork> work) {
        Optional<Pace> pace() {
            return Pace.of(batches);
        }

        /** A sum over only some micro-batches would understate it. */
        Optional<BatchWork> total() {
            boolean whole = batches.stream().allMatch(batch -> batch.events() == 0 || work.containsKey(batch));
            return work.values().stream().reduce(BatchWork::plus).filter(sum -> whole);
        }

        double secondsTo(MicroBatch batch) {
            return Duration.between(batches.get(0).start(), batch.start()).toMillis() / 1000.0;
        }
    }

    public static Finding of(List<Course> courses) {

        String figures = courses.stream()
                .map(course -> course.pace()
                                .map(pace -> number(pace.eventsPerSecond()))
                                .orElse(Words.NOT_MEASURED) + " on the " + course.role())
                .collect(Collectors.joining(" and "));
        List<Block> blocks = new ArrayList<>(List.of(table(courses)));
        Stream.of(
                        chart(
                                "Events a second",
                                "events/s",
                                courses,
                                (course, batch) -> Optional.of(batch)
                                        .filter(each -> each.events() > 0 && each.seconds() > 0)
                                        .map(each -> each.events() / each.seconds())),
                        chart("Batch duration", "seconds", courses, (course, batch) -> Optional.of(batch.seconds())),
                        workChart("Shuffle read", "MB", courses, work -> work.shuffleReadBytes() / MEGABYTE),
                        workChart("Shuffle write", "MB", courses, work -> work.shuffleWriteBytes() / MEGABYTE),
                        workChart("GC time in tasks", "seconds", courses, work -> work.gcMillis() / 1000.0),
                        workChart("Spill to disk", "MB", courses, work -> work.spilledBytes() / MEGABYTE))
                .filter(chart -> !chart.series().isEmpty())
                .forEach(blocks::add);
        blocks.add(csv(courses));
        String summary = "Events a second were " + figures + ", from one run each and with no confidence interval.";
        return Finding.note(
                        Topic.STREAM,
                        summary,
                        new Paces(figures(courses, Role.REFERENCE), figures(courses, Role.CANDIDATE)))
                .showing(blocks);
    }

    private static @Nullable Figures figures(List<Course> courses, Role role) {
        return courses.stream()
                .filter(course -> course.role() == role)
                .map(course -> new Figures(
                        course.batches().size(),
                        course.pace()
                                .map(pace -> new Speed(
                                        pace.batches(),
                                        pace.eventsPerSecond(),
                                        pace.medianSeconds(),
                                        pace.p95Seconds()))
                                .orElse(null),
                        course.total()
                                .map(work -> new Effort(
                                        work.shuffleReadBytes(),
                                        work.shuffleWriteBytes(),
                                        work.gcMillis() / 1000.0,
                                        work.spilledBytes()))
                                .orElse(null)))
                .findFirst()
                .orElse(null);
    }

    private static Block table(List<Course> courses) {
        Map<String, Function<Course, Optional<String>>> rows = new LinkedHashMap<>();
        rows.put(
                "micro-batches",
                course -> Optional.of(String.valueOf(course.batches().size())));
        rows.put("of them warm and with events", course -> course.pace().map(pace -> String.valueOf(pace.batches())));
        rows.put("events a second", course -> course.pace().map(pace -> number(pace.eventsPerSecond())));
        rows.put("batch duration, median", course -> course.pace().map(pace -> number(pace.medianSeconds()) + " s"));
        rows.put(
                "batch duration, 95th percentile",
                course -> course.pace().map(pace -> number(pace.p95Seconds()) + " s"));
        rows.put("shuffle read", course -> bytes(course, BatchWork::shuffleReadBytes));
        rows.put("shuffle write", course -> bytes(course, BatchWork::shuffleWriteBytes));
        rows.put("GC time in tasks", course -> course.total().map(work -> number(work.gcMillis() / 1000.0) + " s"));
        rows.put("spill to disk", course -> bytes(course, BatchWork::spilledBytes));
        return new Block.Table(
                "The streams side by side",
                row("", courses, course -> course.role().toString()),
                rows.entrySet().stream()
                        .map(each -> row(
                                each.getKey(),
                                courses,
                                course -> each.getValue().apply(course).orElse(Words.NOT_MEASURED)))
                        .toList());
    }

    private static List<String> row(String name, List<Course> courses, Function<Course, String> cell) {
        return Stream.concat(Stream.of(name), courses.stream().map(cell)).toList();
    }

    private static Optional<String> bytes(Course course, ToLongFunction<BatchWork> amount) {
        return course.total().map(work -> new ByteSize(amount.applyAsLong(work)).toString());
    }

    private static Block.Lines workChart(
            String title, String unit, List<Course> courses, Function<BatchWork, Double> amount) {
        return chart(
                title,
                unit,
                courses,
                (course, batch) -> Optional.ofNullable(course.work().get(batch)).map(amount));
    }

    private static Block.Lines chart(
            String title, String unit, List<Course> courses, BiFunction<Course, MicroBatch, Optional<Double>> value) {
        List<Block.Series> series = new ArrayList<>();
        List<Block.Marker> restarts = new ArrayList<>();
        for (Course course : courses) {
            List<Block.Point> points = new ArrayList<>();
            String run = "";
            for (MicroBatch batch : course.batches()) {
                if (!run.isEmpty() && !run.equals(batch.runId())) {
                    restarts.add(new Block.Marker(course.role() + " restarts", course.secondsTo(batch)));
                }
                run = batch.runId();
                value.apply(course, batch)
                        .ifPresent(y -> points.add(new Block.Point(course.secondsTo(batch) + batch.seconds(), y)));
            }
            if (!points.isEmpty()) {
                series.add(new Block.Series(course.role().toString(), points));
            }
        }
        return new Block.Lines(title + ", for each micro-batch", "seconds", unit, series, restarts);
    }

    private static Block csv(List<Course> courses) {
        List<List<String>> rows = new ArrayList<>();
        for (Course course : courses) {
            for (MicroBatch batch : course.batches()) {
                Stream<Object> work = Optional.ofNullable(course.work().get(batch))
                        .map(each -> Stream.<Object>of(
                                each.shuffleReadBytes(),
                                each.shuffleWriteBytes(),
                                each.gcMillis(),
                                each.spilledBytes()))
                        .orElseGet(() -> Stream.of("", "", "", ""));
                Stream<Object> own = Stream.of(
                        course.role(), batch.id(), batch.start(), batch.seconds(), batch.events(), batch.droppedRows());
                rows.add(Stream.concat(own, work).map(String::valueOf).toList());
            }
        }
        return new Block.Csv(
                "Micro-batches",
                List.of(
                        "side",
                        "batch",
                        "start",
                        "seconds",
                        "events",
                        "rows_dropped_by_watermark",
                        "shuffle_read_bytes",
                        "shuffle_write_bytes",
                        "gc_millis",
                        "spilled_bytes"),
                rows);
    }

    static String number(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(4))
                .stripTrailingZeros()
                .toPlainString();
    }
}
