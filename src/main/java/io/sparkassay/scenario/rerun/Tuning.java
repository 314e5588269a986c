package io.sparkassay.scenario.rerun;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.connect.Configuration;
import io.sparkassay.runtime.SettingScope;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.TuningTrial;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The settings that a scenario wants tried on the candidate if it has regressed. */
public final class Tuning {
    private final Sides sides;
    private final Findings findings;
    private final SameAnswers agreements;
    private final List<Map<String, String>> listed = new ArrayList<>();
    private Map<String, String> startupOnTrial = Map.of();

    public Tuning(Context context, Sides sides, SameAnswers agreements) {
        this.sides = sides;
        this.findings = context.findings();
        this.agreements = agreements;
    }

    public void add(Map<String, String> setting) {
        listed.add(setting);
        sides.candidate().vetKeys(setting.keySet());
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
        Predicate<TimedPair> agrees = agreements.keptFrom(regressed);
        sides.candidate().change(engine -> engine.withSettings(startupOnTrial));
        return listed.stream()
                .map(setting -> tryOne(setting, regressed.again(stricter), claim, agrees))
                .toList();
    }

    private TuningTrial tryOne(Map<String, String> setting, TimedPair fresh, Claim claim, Predicate<TimedPair> agrees) {
        try {
            return under(setting, () -> {
                fresh.prepare();
                fresh.begin();
                Judgement judgement = fresh.judge(claim);
                TuningTrial trial = new TuningTrial(
                        setting,
                        judgement,
                        judgement.proved() && !agrees.test(fresh) ? "it changes the results" : null);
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

    private TuningTrial under(Map<String, String> setting, Supplier<TuningTrial> trial) {
        if (setting.keySet().stream().allMatch(SettingScope::isSession)) {
            return underSessionSetting(setting, trial);
        }
        startupOnTrial = setting;
        try {
            return trial.get();
        } finally {
            startupOnTrial = Map.of();
        }
    }

    /** It is part of the candidate's state, so that fresh servers get it, and so does a side that gave up its GPU for them. */
    private TuningTrial underSessionSetting(Map<String, String> setting, Supplier<TuningTrial> trial) {
        Side candidate = sides.candidate();
        Configuration own = new Configuration(candidate.session());
        Map<String, String> before = own.restoring(setting.keySet());
        own.set(setting);
        candidate.seat().onLaterConnections(open -> new Configuration(open.session()).set(setting));
        try {
            return trial.get();
        } finally {
            candidate.seat().beforeNextUse(open -> new Configuration(open.session()).set(before));
            // At once, since a result that is still to be compared may be read again in that session.
            if (candidate.runningServer().isPresent()) {
                candidate.connection();
            }
        }
    }
}
