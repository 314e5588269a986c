package io.sparkassay.report;

import io.sparkassay.finding.Words;
import io.sparkassay.timing.TimedSides;
import io.sparkassay.timing.TimingEvidence;
import io.sparkassay.verdict.Benchmark;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A timing as a row of the table of benchmarks. */
final class BenchmarkRow {
    static final List<String> HEADER = List.of("Benchmark", "Reference", "Candidate", "Change", "Verdict");
    static final String LEGEND = "Times are medians. Change is in the candidate's time, so below zero is faster."
            + " It comes from every run, and can differ from the ratio of the medians.";

    private BenchmarkRow() {}

    static List<String> of(Benchmark benchmark) {
        Optional<TimedSides> sides = benchmark.finding().evidence(TimedSides.class);
        return List.of(
                benchmark.name(),
                sides.map(TimedSides::referenceMedian).map(Words::seconds).orElse(Words.NOT_MEASURED),
                sides.map(TimedSides::candidateMedian).map(Words::seconds).orElse(Words.NOT_MEASURED),
                change(benchmark.timing()),
                verdict(benchmark.timing()));
    }

    static String verdict(TimingEvidence timing) {
        if (timing.isTolerated()) {
            return "STABLE within the " + percent(1 + Objects.requireNonNullElse(timing.threshold(), 0.0)) + " allowed";
        }
        return timing.verdict() + (timing.mitigatedBy() == null ? "" : ", mitigated by " + timing.mitigatedBy());
    }

    static String change(TimingEvidence timing) {
        Double level = timing.confidence();
        String confidence = level == null ? "" : Words.number(level * 100) + "% ";
        String interval = timing.low() == null && timing.high() == null
                ? "unbounded"
                : percent(timing.low()) + " to " + percent(timing.high());
        List<Double> pairs = timing.pairRatios();
        String basis =
                pairs == null || pairs.isEmpty() ? "" : ", on " + Words.count(pairs.size(), "pair") + " of servers";
        return timing.ratio() == null
                ? Words.NOT_MEASURED
                : percent(timing.ratio()) + " (" + confidence + "interval: " + interval + basis + ")";
    }

    private static String percent(@Nullable Double ratio) {
        return ratio == null ? "unbounded" : String.format(Locale.ROOT, "%+.1f%%", (ratio - 1) * 100);
    }
}
