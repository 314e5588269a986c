package io.sparkassay.lint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks a configuration. */
public final class Lint {
    private Lint() {}

    /** Checks the settings that a server starts with, and those that the surroundings set on it later. */
    public static Diagnosis check(Map<String, String> settings, Surroundings around) {
        return check(settings, around, List.of());
    }

    public static Diagnosis check(SparkDefaults file, Surroundings around) {
        return check(file.settings(), around, file.problems());
    }

    /** Checks only what is set on a server that is already running, whose own settings are not ours to judge. */
    public static List<Problem> checkSession(Map<String, String> serverSettings, Surroundings around) {
        Conf session = new Conf(around.session());
        List<Problem> problems = new ArrayList<>(ValueRules.check(session, around));
        problems.addAll(KeyRules.unknown(session, around));
        problems.addAll(KeyRules.setTooLate(serverSettings, around));
        return problems;
    }

    private static Diagnosis check(Map<String, String> settings, Surroundings around, List<Problem> inFile) {

        Conf startUp = new Conf(settings);
        Conf all = new Conf(new LinkedHashMap<>(settings));
        all.written().putAll(around.session());
        TaskSlots slots = TaskSlots.of(settings);
        ExecutorCount executors = ExecutorCount.of(startUp, around);

        List<String> explanation = new ArrayList<>(List.of(slots.sentence()));
        List<Problem> problems = new ArrayList<>(inFile);
        problems.addAll(ValueRules.check(all, around));
        problems.addAll(KeyRules.unknown(all, around));
        problems.addAll(KeyRules.setTooLate(settings, around));

        problems.addAll(SlotRules.check(startUp, slots, around.spark()));
        problems.addAll(DiscoveryRules.check(startUp));
        if (startUp.manager() == Conf.Manager.LOCAL) {
            explanation.add("Executors: a local master runs the tasks in the driver.");
        } else {
            explanation.add(executors.sentence());
            problems.addAll(executors.problems(startUp));
        }
        List<String> unchecked = new ArrayList<>();
        for (AcceleratorRules rules : around.accelerators()) {
            AcceleratorRules.Remarks remarks = rules.check(startUp, around, executors);
            explanation.addAll(remarks.explanation());
            unchecked.addAll(remarks.unchecked());
            problems.addAll(remarks.problems());
        }
        problems.sort(Comparator.comparing(Problem::severity));
        return new Diagnosis(slots, executors, explanation, unchecked, problems);
    }
}
