package io.sparkassay.report;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.report.ScenarioResult.Status;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.Ratio;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One scenario as two saved runs have it. */
record SavedScenario(ScenarioResult old, ScenarioResult fresh) {
    /** The report takes a scenario's last verdict, so the worst goes last. */
    private static final List<Outcome> BEST_FIRST = List.of(Outcome.HOLDS, Outcome.NOT_VERIFIED, Outcome.FAILS);

    static ScenarioResult unmatched(ScenarioResult scenario, String run) {
        ScenarioResult skipped =
                retold(scenario, List.of(unverified(Topic.TIMING, "Only the " + run + " run has this scenario.")));
        return scenario.status().isRed() ? carried(scenario, run, skipped).orElse(skipped) : skipped;
    }

    ScenarioResult compare(TimingSettings settings, Optional<Claim> claim) {
        List<Finding> findings = new ArrayList<>();
        Stream.of(Topic.ENGINE, Topic.QUERY).forEach(topic -> {
            ofCandidate(old, topic).map(SavedScenario::asReference).forEach(findings::add);
            ofCandidate(fresh, topic).forEach(findings::add);
        });
        Stream.concat(old.findings(Topic.DATA), fresh.findings(Topic.DATA))
                .distinct()
                .forEach(findings::add);
        List<Finding> timings = timings(settings, claim);
        findings.addAll(new SavedChecksums(old, fresh).compare());
        findings.addAll(timings);
        ScenarioResult compared = retold(fresh, findings);
        return Stream.of(carried(fresh, "new", compared), carried(old, "old", compared))
                .flatMap(Optional::stream)
                .filter(carried ->
                        carried.status().isRed() || !compared.status().isRed())
                .max(Comparator.comparing(carried -> carried.status().isRed()))
                .orElse(compared);
    }

    private List<Finding> timings(TimingSettings settings, Optional<Claim> asked) {
        List<Saved> before = timingsIn(old, "old");
        List<Saved> after = timingsIn(fresh, "new");
        if (before.size() != after.size()) {
            return List.of(unverified(
                    Topic.TIMING,
                    "The old run has " + Words.count(before.size(), "timing") + " of this scenario and the new run has "
                            + after.size() + ", so its speed was not compared."));
        }
        List<Finding> notes = new ArrayList<>();
        List<Finding> verdicts = new ArrayList<>();
        for (int i = 0; i < after.size(); i++) {
            Measured reference = before.get(i).measured();
            Measured candidate = after.get(i).measured();
            Map<String, Object> data = after.get(i).finding().data();
            Claim claim = asked.or(() -> TimingData.claimIn(data))
                    .orElse(Claim.atMostSlower(settings.thresholdPercent(), settings.threshold()));
            Ratio ratio = Ratio.apart(reference.runs(), candidate.runs(), settings);
            notes.add(TimingSetupFindings.differences(reference.setup(), candidate.setup()));
            if (!reference.work().equals(candidate.work())) {
                notes.add(otherWork(reference, candidate));
            }
            verdicts.add(new TimingFindings(data.get("benchmark") instanceof String name ? name : null)
                    .claimed(new Judgement(reference, candidate, ratio, claim, false), List.of()));
        }
        verdicts.sort(Comparator.comparingInt(finding -> BEST_FIRST.indexOf(finding.outcome())));
        return Stream.concat(notes.stream().distinct(), verdicts.stream()).toList();
    }

    private record Saved(Finding finding, Measured measured) {}

    /** Several claims may have been made on one timing, and the last has all its runs. */
    private static List<Saved> timingsIn(ScenarioResult scenario, String run) {
        Map<List<Object>, Saved> timings = new LinkedHashMap<>();
        try {
            scenario.findings().stream().filter(TimingData::holdsACandidate).forEach(finding -> {
                Measured measured = TimingData.candidateIn(finding.data());
                timings.put(List.of(measured.work(), measured.runs().timed().get(0)), new Saved(finding, measured));
            });
        } catch (AssayException e) {
            throw AssayException.badInput(
                    "The " + run + " run's timing of \"" + scenario.title() + "\" is damaged: " + e.getMessage() + ".");
        }
        return List.copyOf(timings.values());
    }

    /** What went wrong in a saved run stays wrong, except a timing verdict within that run, which this one replaces. */
    private static Optional<ScenarioResult> carried(ScenarioResult saved, String run, ScenarioResult compared) {
        Problem problem = saved.problem();
        boolean byItsOwnTiming = problem != null
                && saved.findings(Topic.TIMING)
                        .anyMatch(finding ->
                                problem.message().startsWith(finding.summary().strip()));
        return problem == null || byItsOwnTiming
                ? Optional.empty()
                : Optional.of(ended(compared, saved.status(), problem, "In the " + run + " run: " + problem.message()));
    }

    static ScenarioResult ended(ScenarioResult scenario, Status status, Problem problem, String message) {
        return new ScenarioResult(
                scenario.id(),
                scenario.name(),
                scenario.origin(),
                status,
                new Problem(problem.category(), message, problem.lacking()),
                scenario.startedAt(),
                scenario.seconds(),
                List.of(),
                scenario.findings());
    }

    /** No step ran here, so none is shown. */
    private static ScenarioResult retold(ScenarioResult scenario, List<Finding> findings) {
        return new ScenarioResult(
                        scenario.id(),
                        scenario.name(),
                        scenario.origin(),
                        Status.PASSED,
                        null,
                        scenario.startedAt(),
                        scenario.seconds(),
                        List.of(),
                        List.of())
                .withFindings(findings);
    }

    static Stream<Finding> ofCandidate(ScenarioResult scenario, Topic topic) {
        return scenario.findings(topic).filter(finding -> Data.of(finding).is("role", Role.CANDIDATE));
    }

    private static Finding asReference(Finding finding) {
        Map<String, Object> data = new LinkedHashMap<>(finding.data());
        data.put("role", Role.REFERENCE.toString());
        String summary = finding.summary().replaceFirst("^The candidate", "The reference");
        return new Finding(finding.topic(), finding.outcome(), summary, data, List.of());
    }

    private static Finding otherWork(Measured reference, Measured candidate) {
        return new Finding(
                Topic.QUERY,
                Outcome.CAVEAT,
                "The two runs did not time the same statements.",
                Map.of(),
                List.of(new Block.SideBySide(
                        "What was timed",
                        new Block.Code("old run", reference.work()),
                        new Block.Code("new run", candidate.work()))));
    }

    static Finding unverified(Topic topic, String reason) {
        return new Finding(topic, Outcome.NOT_VERIFIED, reason, Map.of(), List.of());
    }
}
