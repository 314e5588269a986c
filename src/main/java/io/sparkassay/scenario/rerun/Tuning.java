package io.sparkassay.scenario.rerun;

import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.finding.Seen;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.TuningTrial;
import io.sparkassay.work.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** The settings that a scenario wants tried on the candidate if it has regressed. */
public final class Tuning {
    private final Sides sides;
    private final Side candidate;
    private final Findings findings;
    private final ComparisonRules rules;
    private final CompareSettings limits;
    private final List<Map<String, String>> listed = new ArrayList<>();

    /** The rules under which rows and outputs must stay the same. Speed that is bought with other answers is no cure. */
    private record ToKeep(Optional<Rules> rows, Optional<Rules> outputs) {}

    public Tuning(ScenarioState scenario, Sides sides, ComparisonRules rules) {
        this.sides = sides;
        this.candidate = sides.candidate();
        this.findings = scenario.findings();
        this.limits = scenario.settings().compare();
        this.rules = rules;
    }

    public void list(List<Map.Entry<String, String>> settings) {
        for (Map.Entry<String, String> setting : settings) {
            listed.add(Map.ofEntries(setting));
            candidate.statements().vetKeys(Set.of(setting.getKey()));
        }
    }

    public void requireSettings() {
        if (listed.isEmpty()) {
            throw AssayException.badInput(
                    "There is nothing to tune with. Put \"Given these tuning settings to try:\" before this step.");
        }
    }

    public List<TuningTrial> tryEach(TimedPair regressed, Claim claim) {
        if (listed.isEmpty()) {
            return List.of();
        }
        if (regressed.startsItsOwnSpark()) {
            return listed.stream()
                    .map(setting -> new TuningTrial(
                            setting,
                            null,
                            "tuning is not tried on an application; give the candidate the setting instead"))
                    .toList();
        }
        // The trials share the chance of error, or a long list would hold a cure by luck.
        TimingSettings usual = regressed.settings();
        TimingSettings stricter = usual.withConfidence(100 - (100 - usual.confidencePercent()) / listed.size());
        ToKeep answers = toKeep(regressed);
        List<TuningTrial> trials = listed.stream()
                .map(setting -> tryOne(setting, regressed.again(stricter), claim, answers))
                .toList();
        writeUntuned(regressed.again(usual));
        return trials;
    }

    /** A later step would otherwise judge what the last trial wrote. Both sides write, in case the work appends. */
    private void writeUntuned(TimedPair untuned) {
        if (candidate.history().lastDone().record().output() instanceof Output.Written) {
            untuned.prepare();
            for (Side side : sides.both()) {
                Output output = untuned.done(side.role()).record().output();
                side.history().amend(record -> record.with(output));
            }
        }
    }

    private TuningTrial tryOne(Map<String, String> setting, TimedPair fresh, Claim claim, ToKeep answers) {
        try {
            return Rerun.under(candidate, setting, () -> {
                fresh.prepare();
                fresh.begin();
                Judgement judgement = fresh.judge(claim);
                TuningTrial trial = new TuningTrial(
                        setting,
                        judgement,
                        judgement.proved() ? objection(fresh, answers).orElse(null) : null);
                findings.add(fresh.findings().tried(trial, judgement));
                return trial;
            });
        } catch (AssayException e) {
            if (e.kind() == AssayException.Kind.TIME_OUT) {
                throw e;
            }
            return new TuningTrial(setting, null, String.valueOf(e.getMessage()));
        }
    }

    /** What no step has compared yet counts only if it matches untuned, since the work may not be deterministic. */
    private ToKeep toKeep(TimedPair untuned) {
        return new ToKeep(
                rules.askedOfResults().or(() -> ifItHolds(() -> sameRows(untuned, rules.given()))),
                rules.askedOfOutputs().or(() -> ifItHolds(() -> sameOutputs(untuned, rules.given()))));
    }

    private Optional<Rules> ifItHolds(BooleanSupplier match) {
        try {
            return Optional.of(rules.given()).filter(given -> match.getAsBoolean());
        } catch (AssayException incomparable) {
            if (incomparable.kind() == AssayException.Kind.TIME_OUT) {
                throw incomparable;
            }
            return Optional.empty();
        }
    }

    private Optional<String> objection(TimedPair tuned, ToKeep answers) {
        boolean same = answers.rows().map(asked -> sameRows(tuned, asked)).orElse(true)
                && answers.outputs().map(asked -> sameOutputs(tuned, asked)).orElse(true);
        return same
                ? outputsOf(tuned).gap().map(gap -> "it may change outputs that could not be listed: " + gap.why())
                : Optional.of("it changes the results");
    }

    private static boolean sameRows(TimedPair timed, Rules asked) {
        return Answer.ROWS.isTheSame(timed.done(Role.REFERENCE), timed.done(Role.CANDIDATE), asked);
    }

    private boolean sameOutputs(TimedPair timed, Rules asked) {
        return outputsOf(timed).items().stream()
                .allMatch(output -> output.isTheSame(timed.done(Role.REFERENCE), timed.done(Role.CANDIDATE), asked));
    }

    private Seen<Answer.Written> outputsOf(TimedPair timed) {
        return Answer.outputsOf(timed.done(Role.REFERENCE), timed.done(Role.CANDIDATE), limits);
    }
}
