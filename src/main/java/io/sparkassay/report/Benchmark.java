package io.sparkassay.report;

import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A scenario's timing verdict: its last TIMING finding that has one. */
record Benchmark(ScenarioResult scenario, Data data) {
    static final List<String> HEADER = List.of("Benchmark", "Reference", "Candidate", "Change", "Verdict");

    static final String LEGEND = "Times are medians. Change is in the candidate's time, so below zero is faster."
            + " It comes from every run, and can differ from the ratio of the medians.";
    private static final String NOT_MEASURED = "not measured";

    static Optional<Benchmark> of(ScenarioResult scenario) {
        return scenario.findings(Topic.TIMING)
                .map(Data::of)
                .filter(data -> data.has("verdict"))
                .reduce((earlier, later) -> later)
                .map(data -> new Benchmark(scenario, data));
    }

    static List<Benchmark> in(RunResult run) {
        return run.scenarios().stream()
                .flatMap(scenario -> of(scenario).stream())
                .toList();
    }

    String name() {
        String title = scenario.fullTitle();
        return data.text("benchmark")
                .filter(workload -> !title.contains(workload))
                .map(workload -> workload + ": " + title)
                .orElse(title);
    }

    boolean isRegression() {
        return data.is("verdict", "REGRESSION");
    }

    boolean isMitigated() {
        return isRegression() && data.has("mitigatedBy");
    }

    boolean isInconclusive() {
        return data.is("verdict", "INCONCLUSIVE");
    }

    /** Stable only because its scenario accepts more of a slowdown than the usual threshold. */
    boolean isTolerated() {
        // The threshold for a gain is never above the usual one, whatever the step allows.
        return data.is("verdict", "STABLE")
                && data.number("improvementThreshold")
                        .flatMap(usual -> data.number("high").map(high -> high > 1 + usual))
                        .orElse(false);
    }

    /** The reference's time over the candidate's. */
    Optional<Double> speedUp() {
        return data.number("ratio").filter(ratio -> ratio > 0).map(ratio -> 1 / ratio);
    }

    Tone tone() {
        return isMitigated() || isInconclusive() ? Tone.OPEN : isRegression() ? Tone.BAD : Tone.GOOD;
    }

    String verdict() {
        if (isTolerated()) {
            return "STABLE within the " + percent(1 + data.number("threshold").orElse(0.0)) + " allowed";
        }
        return data.text("verdict").orElseThrow()
                + (isMitigated() ? ", mitigated by " + data.text("mitigatedBy").orElseThrow() : "");
    }

    /** The cells under {@link #HEADER}. */
    List<String> row() {
        return List.of(name(), median("referenceMedian"), median("candidateMedian"), change(), verdict());
    }

    private String median(String key) {
        return data.number(key).map(Words::seconds).orElse(NOT_MEASURED);
    }

    private String change() {
        String confidence = data.number("confidence")
                .map(level -> Words.number(level * 100) + "% ")
                .orElse("");
        String interval = data.has("low") || data.has("high") ? bound("low") + " to " + bound("high") : "unbounded";
        return data.number("ratio")
                .map(ratio -> percent(ratio) + " (" + confidence + "interval: " + interval + ")")
                .orElse(NOT_MEASURED);
    }

    private String bound(String key) {
        return data.number(key).map(Benchmark::percent).orElse("unbounded");
    }

    private static String percent(double ratio) {
        return String.format(Locale.ROOT, "%+.1f%%", (ratio - 1) * 100);
    }
}
