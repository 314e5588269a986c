package io.sparkassay.scenario;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Run;
import io.sparkassay.lint.Diagnosis;
import io.sparkassay.lint.Lint;
import io.sparkassay.lint.LintFindings;
import io.sparkassay.lint.Problem;
import io.sparkassay.lint.Surroundings;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Servers;
import io.sparkassay.runtime.Target;
import java.util.List;
import java.util.Map;

/** The check that a side's settings get before they are used. It speaks up only about a problem. */
record SettingsCheck(Context context, Role role, Engine engine, Engine other) {
    static String subject(Role role) {
        return "the " + role + "'s settings";
    }

    /** Returns the engine if its settings have no error. */
    Engine beforeStart() {
        Run run = context.run();
        Map<String, String> settings = engine.allSettings();
        // An accelerator's keys that were given to both sides are meant for the other one.
        settings.keySet().removeIf(key -> !Accelerator.owning(key).equals(Accelerator.NONE) && !engine.accelerator().ownsKey(key)
                && (role == Role.REFERENCE || !engine.settings().containsKey(key)));
        Surroundings around = Surroundings.of(run, engine.version(), settings);
        if (engine.target() != null || Target.all(run).stream().anyMatch(target -> target.settings().isFor(engine.label()))) {
            // The target decides how executors are scheduled, so only keys and values are ours to check.
            report(subject(role), Lint.checkSession(settings, around.withSession(settings)));
            return engine;
        }
        if (Servers.lacksGpu(run, engine)) {
            // The planner's server is started without them.
            settings.keySet().removeIf(key -> key.contains(".resource.gpu."));
        }
        settings.putIfAbsent("spark.master", "local[*]");
        Diagnosis diagnosis = Lint.check(settings, around);
        refuseUnknownKeys(subject(role), diagnosis.problems());
        if (!diagnosis.problems().isEmpty() || !diagnosis.unchecked().isEmpty()) {
            context.findings().require(LintFindings.unclaimed(subject(role), diagnosis));
        }
        return engine;
    }

    /** Spark takes an accelerator's start-up key in a SET statement, and then ignores it. */
    void beforeSet(Map<String, String> set, Connection connection) {
        if (set.keySet().stream().anyMatch(key -> !Accelerator.owning(key).equals(Accelerator.NONE))) {
            Surroundings around = Surroundings.of(context.run(), engine.version(), set).withSession(set);
            report("what the " + role + " sets", Lint.checkSession(engine.allSettings(), around));
        }
    }

    private void report(String subject, List<Problem> problems) {
        refuseUnknownKeys(subject, problems);
        if (!problems.isEmpty()) {
            context.findings().require(LintFindings.problems(subject, problems, false));
        }
    }

    private static void refuseUnknownKeys(String subject, List<Problem> problems) {
        if (problems.stream().anyMatch(Problem::isMisspelling)) {
            throw AssayException.badInput(LintFindings.problems(subject, problems, false).summary());
        }
    }
}
