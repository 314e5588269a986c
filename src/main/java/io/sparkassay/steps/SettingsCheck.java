package io.sparkassay.steps;

import io.sparkassay.config.Role;
import io.sparkassay.lint.Diagnosis;
import io.sparkassay.lint.Lint;
import io.sparkassay.lint.Problem;
import io.sparkassay.lint.Surroundings;
import io.sparkassay.report.LintFindings;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Servers;
import io.sparkassay.runtime.Target;
import java.util.List;
import java.util.Map;

/** The check that every side's settings get before its server starts. It speaks up only about a problem. */
final class SettingsCheck {
    private SettingsCheck() {}

    /** Returns the engine if its settings have no error. */
    static Engine beforeStart(Role role, Engine engine, Findings findings) {
        Map<String, String> settings = engine.allSettings();
        if (!engine.accelerator().needsGpu()) {
            // Keys that were given to both sides are meant for the other one.
            settings.keySet()
                    .removeIf(key -> key.startsWith("spark.rapids.")
                            && (role == Role.REFERENCE || !engine.settings().containsKey(key)));
        }
        Surroundings around = surroundings(engine, settings);
        if (engine.target() != null
                || Target.all(Current.run()).stream().anyMatch(target -> target.settings().isFor(engine.label()))) {
            // The target decides how executors are scheduled, so only keys and values are ours to check.
            report(subject(role), Lint.checkSession(settings, around.withSession(settings)), findings);
            return engine;
        }
        if (Servers.lacksGpu(Current.run(), engine)) {
            // The planner's server is started without them.
            settings.keySet().removeIf(key -> key.contains(".resource.gpu."));
        }
        settings.putIfAbsent("spark.master", "local[*]");
        Diagnosis diagnosis = Lint.check(settings, around);
        if (!diagnosis.problems().isEmpty() || !diagnosis.unchecked().isEmpty()) {
            findings.check(LintFindings.of(subject(role), diagnosis, false));
        }
        return engine;
    }

    /** Spark takes a RAPIDS start-up key in a SET statement, and then ignores it. */
    static void beforeSet(Side side, Map<String, String> set, Findings findings) {
        Engine engine = side.engine();
        Surroundings around = surroundings(engine, set).withSession(set);
        report("what the " + side.role() + " sets", Lint.checkSession(engine.allSettings(), around), findings);
    }

    static Surroundings surroundings(Engine engine, Map<String, String> settings) {
        return Surroundings.of(Current.run(), engine.version(), settings);
    }

    static String subject(Role role) {
        return "the " + role + "'s settings";
    }

    private static void report(String subject, List<Problem> problems, Findings findings) {
        if (!problems.isEmpty()) {
            findings.check(LintFindings.problems(subject, problems, false));
        }
    }
}
