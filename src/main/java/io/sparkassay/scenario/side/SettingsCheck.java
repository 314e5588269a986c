package io.sparkassay.scenario.side;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Run;
import io.sparkassay.lint.AcceleratorRules;
import io.sparkassay.lint.Diagnosis;
import io.sparkassay.lint.Lint;
import io.sparkassay.lint.LintFindings;
import io.sparkassay.lint.Problem;
import io.sparkassay.lint.Surroundings;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.server.RealKeys;
import io.sparkassay.runtime.server.Servers;
import io.sparkassay.scenario.ScenarioState;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The check that a side's settings get before they are used. It speaks up only about a problem. */
public record SettingsCheck(ScenarioState scenario, Role role, Engine engine, Engine other) {
    static String subject(Role role) {
        return "the " + role + "'s settings";
    }

    /** Returns the engine if its settings have no error. */
    public Engine beforeStart() {
        lint();
        refuseNearMisses(engine.allSettings().keySet());
        return engine;
    }

    /** Spark takes any key without a word, so a slip would leave the side as it was, and the results would match. */
    void refuseNearMisses(Set<String> keys) {
        RealKeys real = RealKeys.of(scenario.run(), engine);
        for (String key : keys) {
            // Such an accelerator's rules have judged every key of its own.
            Optional<String> meant =
                    Accelerator.owning(key) instanceof AcceleratorRules.Source ? Optional.empty() : real.meantBy(key);
            if (meant.isPresent() && !isOfTheOtherSide(key)) {
                throw AssayException.badInput(
                        "%s has no setting %s, and would ignore it on the %s. The nearest is %s. If the key is your own, give it a name that is less like Spark's."
                                .formatted(engine.label(), key, role, meant.get()));
            }
        }
    }

    /** What both sides are given, in a step or a script, may exist in only one version. */
    private boolean isOfTheOtherSide(String key) {
        boolean ownAlone =
                engine.allSettings().containsKey(key) && !other.allSettings().containsKey(key);
        return !ownAlone && RealKeys.of(scenario.run(), other).has(key);
    }

    private void lint() {
        Run run = scenario.run();
        Map<String, String> settings = engine.allSettings();
        // An accelerator's keys that were given to both sides are meant for the other one.
        settings.keySet()
                .removeIf(key -> !Accelerator.owning(key).equals(Accelerator.NONE)
                        && !engine.accelerator().ownsKey(key)
                        && (role == Role.REFERENCE || !engine.settings().containsKey(key)));
        Surroundings around = Surroundings.of(run, engine.version(), settings);
        if (engine.target() != null
                || Target.all(run).stream().anyMatch(target -> target.settings().isFor(engine.label()))) {
            // The target decides how executors are scheduled, so only keys and values are ours to check.
            report(subject(role), Lint.checkSession(settings, around.withSession(settings)));
            return;
        }
        if (Servers.lacksGpu(run, engine)) {
            // The planner's server is started without them.
            settings.keySet().removeIf(key -> key.contains(".resource.gpu."));
        }
        settings.putIfAbsent("spark.master", "local[*]");
        Diagnosis diagnosis = Lint.check(settings, around);
        refuseUnknownKeys(subject(role), diagnosis.problems());
        if (!diagnosis.problems().isEmpty() || !diagnosis.unchecked().isEmpty()) {
            scenario.findings().require(LintFindings.unclaimed(subject(role), diagnosis));
        }
    }

    /** Spark takes an accelerator's start-up key in a SET statement, and then ignores it. */
    void beforeSet(Map<String, String> set, Connection connection) {
        if (set.keySet().stream().anyMatch(key -> !Accelerator.owning(key).equals(Accelerator.NONE))) {
            Surroundings around =
                    Surroundings.of(scenario.run(), engine.version(), set).withSession(set);
            report("what the " + role + " sets", Lint.checkSession(engine.allSettings(), around));
        }
        refuseNearMisses(set.keySet());
    }

    private void report(String subject, List<Problem> problems) {
        refuseUnknownKeys(subject, problems);
        if (!problems.isEmpty()) {
            scenario.findings().require(LintFindings.problems(subject, problems, false));
        }
    }

    private static void refuseUnknownKeys(String subject, List<Problem> problems) {
        if (problems.stream().anyMatch(Problem::isMisspelling)) {
            throw AssayException.badInput(
                    LintFindings.problems(subject, problems, false).summary());
        }
    }
}
