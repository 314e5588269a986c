package io.sparkassay.probe.gpu;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Unit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the GPU probes saw of one query. */
public final class GpuFindings {

    private static final double MEGABYTE = 1 << 20;
    private static final List<GpuMetric> HEADLINE = List.of(
            GpuMetric.MEMORY_USED,
            GpuMetric.UTILIZATION_MEAN,
            GpuMetric.UTILIZATION_PEAK,
            GpuMetric.SPARK_TIME,
            GpuMetric.SPEEDUP_FACTOR);

    record Probed(
            Role role,
            String query,
            @JsonAnyGetter Map<String, Double> figures,
            Map<String, String> notMeasured,
            @Nullable List<DeviceFigures> devices)
            implements Evidence {}

    record DeviceFigures(
            String device,
            String source,
            @Nullable Double idleUtilization,
            @Nullable Double idleMemoryUsed,
            @JsonAnyGetter Map<String, Double> figures) {}

    private GpuFindings() {}

    public static Finding of(Role role, String query, GpuReading reading) {
        Map<String, String> notMeasured = new LinkedHashMap<>();
        List<List<String>> rows = new ArrayList<>();
        for (GpuMetric metric : GpuMetric.values()) {
            Measurement measurement = reading.get(metric);
            Double value = measurement.value();
            if (value == null) {
                notMeasured.put(metric.key(), measurement.note());
            }
            rows.add(List.of(metric.key(), shown(value, metric.unit()), measurement.note()));
        }

        List<Block> blocks = new ArrayList<>();
        blocks.add(new Block.Table("GPU figures", List.of("Figure", "Value", "How it is known, or why not"), rows));
        if (!reading.devices().isEmpty()) {

            blocks.addAll(deviceBlocks(reading.devices()));
        }
        String figures = HEADLINE.stream()
                .map(metric -> metric.key() + " " + shown(reading.get(metric).value(), metric.unit()))
                .collect(Collectors.joining(", "));
        String summary = "GPU probes of the " + role + ": " + figures + ".";
        List<DeviceFigures> devices =
                reading.devices().stream().map(GpuFindings::figuresOf).toList();
        return Finding.note(
                        Topic.GPU,
                        summary,
                        new Probed(role, query, measured(reading), notMeasured, devices.isEmpty() ? null : devices))
                .showing(blocks);
    }

    private static List<Block> deviceBlocks(List<DeviceUse> devices) {
        List<Block> blocks = new ArrayList<>();
        blocks.add(new Block.Table(
                "Whole devices. Their memory includes RAPIDS's pool and other programs, so it is not the query's",
                List.of(
                        "Device",
                        "Model",
                        "Utilisation before",
                        "Memory before",
                        "Mean utilisation",
                        "Peak utilisation",
                        "Peak memory",
                        "Capacity"),
                devices.stream().map(GpuFindings::rowOf).toList()));
        blocks.addAll(chart("GPU utilisation", "%", devices, DeviceSample::utilizationPercent, 1));
        blocks.addAll(chart("Device memory, pool included", "MB", devices, DeviceSample::usedBytes, MEGABYTE));
        blocks.add(new Block.Csv(
                "GPU samples",
                List.of("seconds", "source", "device", "utilization_percent", "used_bytes", "total_bytes"),
                devices.stream().flatMap(GpuFindings::csvOf).toList()));
        return blocks;
    }

    private static List<String> rowOf(DeviceUse use) {
        DeviceSample idle = use.idle();
        Double capacity = use.samples().stream()
                .map(DeviceSample::totalBytes)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        return List.of(
                nameOf(use),
                use.device().model(),
                shown(idle == null ? null : idle.utilizationPercent(), Unit.PERCENT),
                shown(idle == null ? null : idle.usedBytes(), Unit.BYTES),
                shown(use.meanUtilization().value(), Unit.PERCENT),
                shown(use.peakUtilization().value(), Unit.PERCENT),
                shown(use.peakUsedBytes().value(), Unit.BYTES),
                shown(capacity, Unit.BYTES));
    }

    private static DeviceFigures figuresOf(DeviceUse use) {
        DeviceSample idle = use.idle();
        return new DeviceFigures(
                use.device().label(),
                use.source(),
                idle == null ? null : idle.utilizationPercent(),
                idle == null ? null : idle.usedBytes(),
                measured(new GpuReading(
                        Map.of(
                                GpuMetric.UTILIZATION_MEAN, use.meanUtilization(),
                                GpuMetric.UTILIZATION_PEAK, use.peakUtilization(),
                                GpuMetric.DEVICE_MEMORY_USED, use.peakUsedBytes()),
                        List.of())));
    }

    private static Map<String, Double> measured(GpuReading reading) {
        Map<String, Double> figures = new LinkedHashMap<>();
        for (GpuMetric metric : GpuMetric.values()) {
            Optional.ofNullable(reading.get(metric).value()).ifPresent(value -> figures.put(metric.key(), value));
        }
        return figures;
    }

    private static List<Block> chart(
            String title,
            String unit,
            List<DeviceUse> devices,
            Function<DeviceSample, @Nullable Double> field,
            double divisor) {
        List<Block.Series> lines = new ArrayList<>();
        for (DeviceUse use : devices) {
            List<Block.Point> points = new ArrayList<>();
            for (DeviceSample sample : use.samples()) {
                Double value = field.apply(sample);
                if (value != null) {
                    points.add(new Block.Point(sample.seconds(), value / divisor));
                }
            }
            if (!points.isEmpty()) {
                lines.add(new Block.Series(nameOf(use), points));
            }
        }
        List<Block.Marker> start = List.of(new Block.Marker("query starts", 0));
        return lines.isEmpty() ? List.of() : List.of(new Block.Lines(title, "seconds", unit, lines, start));
    }

    private static Stream<List<String>> csvOf(DeviceUse use) {
        return use.samples().stream()
                .map(sample -> List.of(
                        Unit.cell(sample.seconds()),
                        use.source(),
                        use.device().label(),
                        Unit.cell(sample.utilizationPercent()),
                        Unit.cell(sample.usedBytes()),
                        Unit.cell(sample.totalBytes())));
    }

    private static String nameOf(DeviceUse use) {
        return use.device().label() + " (" + use.source() + ")";
    }

    private static String shown(@Nullable Double value, Unit unit) {
        return value == null ? Words.NOT_MEASURED : unit.format(value);
    }
}
