package io.sparkassay.scenario;

import io.sparkassay.compare.ResultEvidence;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.runtime.SettingScope;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.TuningTrial;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The settings that a scenario wants tried on the candidate if it has regressed. */
final class Tuning {
    private final Sides sides;
    private final Findings findings;
    private final Comparisons comparisons;
    private final CompareSettings limits;
    private final List<Map<String, String>> listed = new ArrayList<>();
    private Map<String, String> startupOnTrial = Map.of();

    Tuning(Context context, Sides sides, Comparisons comparisons) {
        this.sides = sides;
        this.findings = context.findings();
        this.limits = context.settings().compare();
        this.comparisons = comparisons;
    }

    void add(Map<String, String> setting) {
        listed.add(setting);
        sides.candidate().vetKeys(setting.keySet());
    }

    void requireSettings() {
        if (listed.isEmpty()) {
            throw AssayException.badInput(
                    "There is nothing to tune with. Put \"Given these tuning settings to try:\" before this step.");
        }
    }

    List<TuningTrial> tryEach(TimedPair regressed, Claim claim) {
        if (listed.isEmpty()) {
            return List.of();
        }
        if (regressed.recipe(Role.CANDIDATE).application().isPresent()) {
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
        sides.candidate().change(engine -> engine.withSettings(startupOnTrial));
        return listed.stream()
                .map(setting -> tryOne(setting, regressed.again(stricter), claim))
                .toList();
    }

    private TuningTrial tryOne(Map<String, String> setting, TimedPair fresh, Claim claim) {
        try {
            return under(setting, () -> {
                fresh.prepare();
                fresh.begin(setting.keySet().stream().allMatch(SettingScope::isSession) ? setting : Map.of());
                Judgement judgement = fresh.judge(claim);
                TuningTrial trial = new TuningTrial(
                        setting,
                        judgement,
                        judgement.proved() && breaksTheMatch(fresh) ? "it changes the results" : null);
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

    /** Speed that is bought with other answers is no cure. A scenario that never compared its results has no match. */
    private boolean breaksTheMatch(TimedPair tuned) {
        boolean matched = findings.all().stream()
                .anyMatch(finding -> finding.check()
                        && finding.evidence(ResultEvidence.class)
                                .filter(ResultEvidence::ofBothSides)
                                .isPresent());
        return matched && !tuned.resultsMatch(comparisons.rules(), limits);
    }

    private TuningTrial under(Map<String, String> setting, Supplier<TuningTrial> trial) {
        Side candidate = sides.candidate();
        if (setting.keySet().stream().allMatch(SettingScope::isSession)) {
            return candidate.session().with(setting, trial);
        }
        startupOnTrial = setting;
        try {
            return trial.get();
        } finally {
            startupOnTrial = Map.of();
        }
    }
}
