package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Unit;
import io.sparkassay.probe.gpu.DeviceSample;
import io.sparkassay.probe.gpu.DeviceUse;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuReading;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the GPU probes saw of one query. */
public final class GpuFindings {
    private static final String NOT_MEASURED = "not measured";
    private static final double MEGABYTE = 1 << 20;
    private static final List<GpuMetric> HEADLINE = List.of(
            GpuMetric.MEMORY_USED,
            GpuMetric.UTILIZATION_MEAN,
            GpuMetric.UTILIZATION_PEAK,
            GpuMetric.SPARK_TIME,
            GpuMetric.SPEEDUP_FACTOR);

    private GpuFindings() {}

    public static Finding of(String role, String query, GpuReading reading) {
        Map<String, Object> data = new LinkedHashMap<>();
        Map<String, Object> notMeasured = new LinkedHashMap<>();
        data.put("role", role);
        data.put("query", query);
        List<List<String>> rows = new ArrayList<>();
        for (GpuMetric metric : GpuMetric.values()) {
            Measurement measurement = reading.get(metric);
            Double value = measurement.value();
            if (value == null) {
                notMeasured.put(metric.key(), measurement.note());
            } else {
                data.put(metric.key(), value);
            }
            rows.add(List.of(metric.key(), shown(value, metric.unit()), measurement.note()));
        }
        data.put("notMeasured", notMeasured);
        List<Block> blocks = new ArrayList<>();
        blocks.add(new Block.Table("GPU figures", List.of("Figure", "Value", "How it is known, or why not"), rows));
        if (!reading.devices().isEmpty()) {
            data.put(
                    "devices",
                    reading.devices().stream().map(GpuFindings::dataOf).toList());
            blocks.addAll(deviceBlocks(reading.devices()));
        }
        String figures = HEADLINE.stream()
                .map(metric -> metric.key() + " " + shown(reading.get(metric).value(), metric.unit()))
                .collect(Collectors.joining(", "));
        String summary = "GPU probes of the " + role + ": " + figures + ".";
        return new Finding(Finding.Topic.GPU, Finding.Outcome.NOTE, summary, data, blocks);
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

    private static Map<String, Object> dataOf(DeviceUse use) {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("device", use.device().label());
        data.put("source", use.source());
        DeviceSample idle = use.idle();
        if (idle != null) {
            putIfMeasured(data, "idleUtilization", idle.utilizationPercent());
            putIfMeasured(data, "idleMemoryUsed", idle.usedBytes());
        }
        putIfMeasured(
                data, GpuMetric.UTILIZATION_MEAN.key(), use.meanUtilization().value());
        putIfMeasured(
                data, GpuMetric.UTILIZATION_PEAK.key(), use.peakUtilization().value());
        putIfMeasured(
                data, GpuMetric.DEVICE_MEMORY_USED.key(), use.peakUsedBytes().value());
        return data;
    }

    private static void putIfMeasured(Map<String, Object> data, String key, @Nullable Double value) {
        if (value != null) {
            data.put(key, value);
        }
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
                        cell(sample.seconds()),
                        use.source(),
                        use.device().label(),
                        cell(sample.utilizationPercent()),
                        cell(sample.usedBytes()),
                        cell(sample.totalBytes())));
    }

    private static String nameOf(DeviceUse use) {
        return use.device().label() + " (" + use.source() + ")";
    }

    /** A CSV cell is empty where nothing was measured. */
    static String cell(@Nullable Double value) {
        return value == null ? "" : Unit.plain(value, 3);
    }

    private static String shown(@Nullable Double value, Unit unit) {
        return value == null ? NOT_MEASURED : unit.format(value);
    }
}
