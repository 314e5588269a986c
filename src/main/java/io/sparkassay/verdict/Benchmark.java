package io.sparkassay.verdict;

import io.sparkassay.finding.Finding;
import io.sparkassay.timing.SpeedVerdict;
import io.sparkassay.timing.TimingEvidence;
import java.util.ArrayList;
import java.util.List;

/**
 * One timing's verdict. A scenario may have several, and each of them counts.
 *
 * @param isLatest whether it is its scenario's last, which is the one that history follows
 */
public record Benchmark(
        ScenarioResult scenario, Finding finding, TimingEvidence timing, String name, boolean isLatest) {
    public static List<Benchmark> of(ScenarioResult scenario) {
        List<Finding> timed = scenario.findings().stream()
                .filter(finding -> finding.has(TimingEvidence.class))
                .toList();
        List<Benchmark> all = new ArrayList<>();
        for (Finding finding : timed) {
            String title = scenario.fullTitle() + (timed.size() > 1 ? " (" + (all.size() + 1) + ")" : "");
            String name = finding.evidence(TimingEvidence.Name.class)
                    .map(TimingEvidence.Name::benchmark)
                    .filter(workload -> !title.contains(workload))
                    .map(workload -> workload + ": " + title)
                    .orElse(title);
            all.add(new Benchmark(
                    scenario,
                    finding,
                    finding.evidence(TimingEvidence.class).orElseThrow(),
                    name,
                    all.size() == timed.size() - 1));
        }
        return all;
    }

    public static List<Benchmark> in(RunResult run) {
        return run.scenarios().stream()
                .flatMap(scenario -> of(scenario).stream())
                .toList();
    }

    boolean isRegression() {
        return timing.verdict() == SpeedVerdict.REGRESSION;
    }

    boolean isMitigated() {
        return isRegression() && timing.mitigatedBy() != null;
    }

    boolean isInconclusive() {
        return timing.verdict() == SpeedVerdict.INCONCLUSIVE;
    }

    public Tone tone() {
        return isMitigated() || isInconclusive() ? Tone.OPEN : isRegression() ? Tone.BAD : Tone.GOOD;
    }
}
