package io.sparkassay.saved;

import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.EngineEvidence;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.Ratio;
import io.sparkassay.timing.TimedSides;
import io.sparkassay.timing.TimingEvidence;
import io.sparkassay.timing.TimingFindings;
import io.sparkassay.timing.TimingSetupFindings;
import io.sparkassay.verdict.Ending;
import io.sparkassay.verdict.Problem;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import io.sparkassay.work.QueryEvidence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** One scenario as two saved runs have it. */
record SavedScenario(ScenarioResult old, ScenarioResult fresh) {
    private record Timed(Finding finding, Measured measured) {}

    static ScenarioResult unmatched(ScenarioResult scenario, String run, RunOptions options) {
        List<Finding> findings =
                List.of(Finding.unverified(Topic.TIMING, "Only the " + run + " run has this scenario."));
        Ending own =
                carried(scenario, run).filter(ending -> ending.status().isRed()).orElse(Ending.PASSED);
        return scenario.retold(findings, Ending.judge(findings, own, options));
    }

    ScenarioResult compare(TimingSettings settings, Optional<Claim> claim, RunOptions options) {
        List<Finding> findings = new ArrayList<>();
        ofCandidate(old).map(SavedScenario::asReference).forEach(findings::add);
        ofCandidate(fresh).forEach(findings::add);
        Stream.concat(old.findings().stream(), fresh.findings().stream())
                .filter(finding -> finding.topic() == Topic.DATA
                        || finding.evidence(Doubt.class).equals(Optional.of(new Doubt(Doubt.Kind.IDLE_ACCELERATOR))))
                .distinct()
                .forEach(findings::add);
        for (Finding compared : new SavedChecksums(old, fresh).compare()) {
            findings.add(compared.asCheck());
            ComparisonFindings.emptiness(compared).ifPresent(findings::add);
        }
        findings.addAll(timings(settings, claim));
        if (old.startedAt().equals(fresh.startedAt()) && old.findings().equals(fresh.findings())) {
            findings.add(Doubt.finding(
                    Topic.RESULTS, Doubt.Kind.SAME_ENGINE, "The old run and the new run are the same run."));
        }
        Ending worst = Stream.of(carried(fresh, "new"), carried(old, "old"))
                .flatMap(Optional::stream)
                .max(Comparator.comparing(ending -> ending.status().isRed()))
                .orElse(Ending.PASSED);
        return fresh.retold(findings, Ending.judge(findings, worst, options));
    }

    private List<Finding> timings(TimingSettings settings, Optional<Claim> asked) {
        List<Timed> before = timingsIn(old, "old");
        List<Timed> after = timingsIn(fresh, "new");
        if (before.size() != after.size()) {
            return List.of(Finding.unverified(
                    Topic.TIMING,
                    "The old run has " + Words.count(before.size(), "timing") + " of this scenario and the new run has "
                            + after.size() + ", so its speed was not compared."));
        }
        Set<Finding> found = new LinkedHashSet<>();
        for (int i = 0; i < after.size(); i++) {
            Measured reference = before.get(i).measured();
            Measured candidate = after.get(i).measured();
            Finding saved = after.get(i).finding();
            Claim claim = asked.or(() -> saved.evidence(TimingEvidence.class).flatMap(TimingEvidence::claimed))
                    .orElse(Claim.atMostSlower(settings.thresholdPercent(), settings.threshold()));
            Ratio ratio = Ratio.apart(reference.runs(), candidate.runs(), settings);
            found.add(TimingSetupFindings.differences(reference.setup(), candidate.setup()));
            if (!reference.work().equals(candidate.work())) {
                found.add(otherWork(reference, candidate));
            }
            found.add(new TimingFindings(saved.evidence(TimingEvidence.Name.class)
                            .map(TimingEvidence.Name::benchmark)
                            .orElse(null))
                    .claimed(new Judgement(reference, candidate, ratio, claim, false), List.of())
                    .asCheck());
        }
        return List.copyOf(found);
    }

    /** Several claims may have been made on one timing, and the last has all its runs. */
    private static List<Timed> timingsIn(ScenarioResult scenario, String run) {
        Map<List<Object>, Timed> timings = new LinkedHashMap<>();
        try {
            for (Finding finding : scenario.findings()) {
                finding.evidence(TimedSides.class)
                        .flatMap(TimedSides::measuredCandidate)
                        .ifPresent(measured -> timings.put(
                                List.of(measured.work(), measured.runs().timed().get(0)),
                                new Timed(finding, measured)));
            }
        } catch (AssayException e) {
            throw AssayException.badInput(
                    "The " + run + " run's timing of \"" + scenario.title() + "\" is damaged: " + e.getMessage() + ".");
        }
        return List.copyOf(timings.values());
    }

    /**
     * What went wrong in a saved run stays wrong. Not so its own timing, or its lack of a check, which this comparison
     * makes good.
     */
    private static Optional<Ending> carried(ScenarioResult saved, String run) {
        Problem problem = saved.problem();

        List<Finding> open = saved.findings().stream()
                .filter(finding -> finding.outcome() == Outcome.FAILS || finding.outcome() == Outcome.NOT_VERIFIED)
                .toList();
        if (problem == null) {
            return Optional.empty();
        }
        boolean allStepsRan = saved.steps().stream().allMatch(step -> step.status() == Status.PASSED);
        boolean madeGood = switch (problem.category()) {
            case REGRESSION -> open.stream().allMatch(finding -> finding.topic() == Topic.TIMING);
            case NOT_RUN ->
                open.stream().allMatch(finding -> finding.topic() == Topic.TIMING)
                        && (open.isEmpty()
                                ? allStepsRan && problem.lacking() == null
                                : problem.lacking() == Unavailable.Want.MEASUREMENT);
            default -> false;
        };
        return madeGood
                ? Optional.empty()
                : Optional.of(
                        new Ending(saved.status(), problem.reworded("In the " + run + " run: " + problem.message())));
    }

    private static Stream<Finding> ofCandidate(ScenarioResult scenario) {
        return scenario.findings().stream()
                .filter(finding -> finding.evidence(EngineEvidence.class)
                        .map(EngineEvidence::role)
                        .or(() -> finding.evidence(QueryEvidence.class).map(QueryEvidence::role))
                        .equals(Optional.of(Role.CANDIDATE)));
    }

    private static Finding asReference(Finding finding) {
        Finding retold = finding.evidence(EngineEvidence.class)
                .map(engine -> Finding.of(
                        Topic.ENGINE,
                        finding.outcome(),
                        "The reference is the old run's " + engine.label() + ".",
                        engine.as(Role.REFERENCE)))
                .orElseGet(() -> Finding.note(
                        Topic.QUERY,
                        "The old run's query.",
                        new QueryEvidence(
                                Role.REFERENCE,
                                finding.evidence(QueryEvidence.class)
                                        .orElseThrow()
                                        .sql())));
        return finding.evidence(QueryEvidence.Answer.class)
                .map(retold::with)
                .orElse(retold)
                .showing(finding.blocks().stream().map(SavedScenario::ofOldRun).toList());
    }

    private static Block ofOldRun(Block block) {
        return block instanceof Block.Table table
                ? new Block.Table("In the old run: " + table.title(), table.header(), table.rows(), table.marked())
                : block;
    }

    private static Finding otherWork(Measured reference, Measured candidate) {
        return Finding.of(Topic.QUERY, Outcome.CAVEAT, "The two runs did not time the same statements.")
                .showing(new Block.SideBySide(
                        "What was timed",
                        new Block.Code("old run", reference.work()),
                        new Block.Code("new run", candidate.work())));
    }
}
