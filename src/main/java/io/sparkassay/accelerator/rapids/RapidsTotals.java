package io.sparkassay.accelerator.rapids;

import io.sparkassay.config.AssayException;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Stage;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuReading;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Adds up RAPIDS's task accumulators over the stages of a query. */
record RapidsTotals(List<Stage.Accumulator> accumulators, String source) {
    private static final Pattern CLOCK_TIME = Pattern.compile("(\\d+):(\\d\\d):(\\d\\d\\.\\d+)");

    /** Later releases print "1.23MB (1289750 bytes)" where earlier ones print the number alone. */
    private static final Pattern NUMBER = Pattern.compile("(?:\\S+ \\()?(\\d+)(?: bytes\\))?");

    Map<GpuMetric, Measurement> metrics() {
        if (accumulators.stream().noneMatch(each -> each.name().matches("gpu(Time|SemaphoreWait|MaxDevice.*)"))) {
            String why = source + " shows no RAPIDS accumulator for the query, so none of its tasks reported GPU work";
            return GpuReading.missing(RapidsAccumulators.METRICS, why).metrics();
        }
        DoubleSummaryStatistics peak = values("gpuMaxDeviceMemoryBytes");
        DoubleSummaryStatistics time = values("gpuTime");
        DoubleSummaryStatistics spill = values("gpuSpillTo(Host|Disk)Bytes");
        DoubleSummaryStatistics spillTime = values("gpuSpill.*Time");
        // Spark leaves out accumulators that are zero, so beside RAPIDS's others an absent count is a true zero.
        return Map.of(
                GpuMetric.MEMORY_USED,
                required(peak, peak.getMax(), "the highest", "gpuMaxDeviceMemoryBytes"),
                GpuMetric.SPARK_TIME,
                required(time, time.getSum(), "the sum of", "gpuTime"),
                GpuMetric.SPILL,
                spill.getCount() == 0 && spillTime.getCount() > 0
                        ? Measurement.missing("the query spilled, and this RAPIDS release records only for how long")
                        : sum(spill, "gpuSpillToHostBytes and gpuSpillToDiskBytes"),
                GpuMetric.SPILL_TIME,
                sum(spillTime, "gpuSpillToHostTime and gpuSpillToDiskTime"),
                GpuMetric.RETRIES,
                sum(values("gpu(SplitAnd)?RetryCount"), "gpuRetryCount and gpuSplitAndRetryCount"));
    }

    private Measurement required(DoubleSummaryStatistics values, double figure, String how, String name) {
        return values.getCount() == 0
                ? Measurement.missing(source + " shows no " + name + " for the query")
                : Measurement.of(figure, how + " " + name + " of the query's tasks, from " + source);
    }

    private Measurement sum(DoubleSummaryStatistics values, String names) {
        return Measurement.of(values.getSum(), "the sum of " + names + ", from " + source);
    }

    /** An accumulator only grows, and shows again with each attempt at its stage, so its highest value counts once. */
    private DoubleSummaryStatistics values(String names) {
        return accumulators.stream()
                .filter(each -> each.name().matches(names))
                .collect(Collectors.toMap(Stage.Accumulator::id, RapidsTotals::value, Math::max))
                .values()
                .stream()
                .mapToDouble(Double::doubleValue)
                .summaryStatistics();
    }

    private static double value(Stage.Accumulator accumulator) {
        Matcher time = CLOCK_TIME.matcher(accumulator.value());
        if (time.matches()) {
            long minutes = Long.parseLong(time.group(1)) * 60 + Long.parseLong(time.group(2));
            return minutes * 60 + Double.parseDouble(time.group(3));
        }
        Matcher number = NUMBER.matcher(accumulator.value());
        if (!number.matches() || accumulator.name().endsWith("Time")) {
            throw AssayException.infrastructure(
                    accumulator.name() + " has the value \"" + accumulator.value() + "\", in a form that is not known");
        }
        return Double.parseDouble(number.group(1));
    }
}
