package io.sparkassay.probe.gpu;

import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Unit;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How fresh a source's readings are, and so which of them belong to a query.
 *
 * @param pollSeconds the time between our readings
 * @param refreshSeconds how far back a reading may reach. Earlier in a query, it may still show what came before
 */
record Freshness(String source, double pollSeconds, double refreshSeconds) {
    /** A busy machine may delay a reading by this much without the source counting as silent. */
    private static final double SLACK_SECONDS = 2;

    /** A device's use during a query, from its samples timed from the query's start. */
    DeviceUse use(List<DeviceSample> samples, double querySeconds, String problem) {
        DeviceSample idle = samples.stream()
                .filter(sample -> sample.seconds() <= 0)
                .reduce((earlier, later) -> later)
                .orElse(null);
        List<DeviceSample> shown = samples.stream()
                .filter(sample -> sample.equals(idle) || (sample.seconds() > 0 && sample.seconds() <= querySeconds))
                .toList();
        List<DeviceSample> own = shown.stream()
                .filter(sample -> sample.seconds() >= refreshSeconds)
                .toList();
        Device device = samples.get(0).device();
        String unusable = whyUnusable(own, querySeconds, problem);
        if (unusable != null) {
            Measurement none = Measurement.missing(unusable);
            return new DeviceUse(source, device, idle, none, none, none, shown);
        }
        String noUtilization = device.partitioned()
                ? "utilisation, which under MIG only the DCGM exporter's profiling metrics give"
                : "utilisation";
        return new DeviceUse(
                source,
                device,
                idle,
                measure(
                        byInterval(own),
                        DeviceSample::utilizationPercent,
                        DoubleSummaryStatistics::getAverage,
                        noUtilization),
                measure(own, DeviceSample::utilizationPercent, DoubleSummaryStatistics::getMax, noUtilization),
                measure(own, DeviceSample::usedBytes, DoubleSummaryStatistics::getMax, "memory"),
                shown);
    }

    /**
     * One reading for each refresh interval, with the mean utilisation of its polls. Counting the changes of value would
     * favour busy spells, since a card may refresh faster than it promises to, and an idle one never changes.
     */
    private List<DeviceSample> byInterval(List<DeviceSample> polls) {
        return polls.stream()
                .collect(Collectors.groupingBy(poll -> (long) (poll.seconds() / refreshSeconds)))
                .values()
                .stream()
                .map(Freshness::averaged)
                .toList();
    }

    private static DeviceSample averaged(List<DeviceSample> polls) {
        List<Double> values = polls.stream()
                .map(DeviceSample::utilizationPercent)
                .filter(Objects::nonNull)
                .toList();
        Double mean =
                values.size() < polls.size() ? null : values.stream().collect(Collectors.averagingDouble(each -> each));
        return new DeviceSample(polls.get(0).seconds(), polls.get(0).device(), mean, null, null);
    }

    private @Nullable String whyUnusable(List<DeviceSample> own, double querySeconds, String problem) {
        if (querySeconds < refreshSeconds) {
            return "the query took " + Unit.SECONDS.format(querySeconds) + ", less than the refresh interval of "
                    + source + " (" + Unit.SECONDS.format(refreshSeconds) + ")";
        }
        double silence = 0;
        double previous = refreshSeconds;
        for (DeviceSample sample : own) {
            silence = Math.max(silence, sample.seconds() - previous);
            previous = sample.seconds();
        }
        silence = Math.max(silence, querySeconds - previous);
        String cause = problem.isEmpty() ? "" : ": " + problem;
        if (silence > Math.max(refreshSeconds, 2 * pollSeconds + SLACK_SECONDS)) {
            return source + " was silent for " + Unit.SECONDS.format(silence) + " of the query" + cause;
        }
        return own.isEmpty() ? source + " gave no fresh reading before the query ended" + cause : null;
    }

    private Measurement measure(
            List<DeviceSample> own,
            Function<DeviceSample, @Nullable Double> field,
            ToDoubleFunction<DoubleSummaryStatistics> statistic,
            String what) {
        String device = own.get(0).device().label();
        DoubleSummaryStatistics values = own.stream()
                .map(field)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .summaryStatistics();
        if (values.getCount() < own.size()) {
            return Measurement.missing((own.size() - values.getCount()) + " of " + own.size() + " readings of " + device
                    + " by " + source + " lack " + what);
        }
        return Measurement.of(
                statistic.applyAsDouble(values),
                own.size() + (own.size() == 1 ? " reading" : " readings") + " of " + device + " by " + source);
    }
}
