package io.sparkassay.saved;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.timing.Claim;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes one run out of two saved ones: the old run's candidate becomes the reference of the new run's. */
public final class SavedRuns {
    private static final String NOT_INTERLEAVED =
            "The two runs were not interleaved. Anything else that changed between"
                    + " them, such as the machine's load, counts as the candidate's doing, and the intervals cannot show it.";
    private static final Pattern VERSION = Pattern.compile("\\d+\\.\\d+\\.\\d+");

    /** From the surest to the loosest. Two runs' features may differ in their place, and in the version that they name. */
    private static final List<Function<ScenarioResult, String>> IDENTITIES = List.of(
            ScenarioResult::id,
            scenario -> withoutVersions(scenario.origin().feature() + "\n" + scenario.fullTitle()),
            scenario -> withoutVersions(scenario.title()),
            scenario -> withoutVersions(scenario.name()));

    private final TimingSettings settings;
    private final Optional<Claim> claim;
    private final RunOptions options;

    /** Without a claim, each scenario is held to the one that it made in the new run, or else to the usual threshold. */
    public SavedRuns(TimingSettings settings, Optional<Claim> claim, RunOptions options) {
        this.settings = settings;
        this.claim = claim;
        this.options = options;
    }

    public RunResult compare(RunResult old, RunResult fresh) {
        Map<ScenarioResult, ScenarioResult> partners = pair(old.scenarios(), fresh.scenarios());
        if (partners.isEmpty()) {
            throw AssayException.badInput(
                    "The two runs have no scenario in common. Scenarios are matched by name. The old run has "
                            + someNames(old) + ", and the new run has " + someNames(fresh) + ".");
        }
        List<ScenarioResult> scenarios = new ArrayList<>();
        for (ScenarioResult scenario : fresh.scenarios()) {
            ScenarioResult partner = partners.get(scenario);
            scenarios.add(
                    partner == null
                            ? SavedScenario.unmatched(scenario, "new", options)
                            : new SavedScenario(partner, scenario).compare(settings, claim, options));
        }
        old.scenarios().stream()
                .filter(scenario -> !partners.containsValue(scenario))
                .forEach(scenario -> scenarios.add(SavedScenario.unmatched(scenario, "old", options)));
        return new RunResult(
                fresh.startedAt(),
                fresh.finishedAt(),
                old.interrupted() || fresh.interrupted(),
                environment(old, fresh),
                Stream.concat(Stream.of(NOT_INTERLEAVED), Stream.of(old, fresh).flatMap(run -> run.notes().stream()))
                        .distinct()
                        .toList(),
                scenarios,
                fresh.shard() == null ? old.shard() : fresh.shard(),
                null);
    }

    /** Each new scenario's old one. */
    private static Map<ScenarioResult, ScenarioResult> pair(List<ScenarioResult> old, List<ScenarioResult> fresh) {
        Map<ScenarioResult, ScenarioResult> partners = new HashMap<>();
        for (Function<ScenarioResult, String> identity : IDENTITIES) {
            Map<String, List<ScenarioResult>> waiting = old.stream()
                    .filter(scenario -> !partners.containsValue(scenario))
                    .collect(Collectors.groupingBy(identity));
            fresh.stream()
                    .filter(scenario -> !partners.containsKey(scenario))
                    .collect(Collectors.groupingBy(identity))
                    .forEach((key, alike) -> {
                        List<ScenarioResult> candidates = waiting.getOrDefault(key, List.of());
                        if (alike.size() == 1 && candidates.size() == 1) {
                            partners.put(alike.get(0), candidates.get(0));
                        }
                    });
        }
        return partners;
    }

    private static Map<String, String> environment(RunResult old, RunResult fresh) {
        Map<String, String> facts = new LinkedHashMap<>();
        Map<String, RunResult> runs = new LinkedHashMap<>(Map.of("Old run", old));
        runs.put("New run", fresh);
        runs.forEach((which, run) -> {
            facts.put(which + " started", run.startedAt().toString());
            run.environment().forEach((name, value) -> facts.put(which + ": " + name, value));
        });
        return facts;
    }

    private static String someNames(RunResult run) {
        return run.scenarios().isEmpty()
                ? "none"
                : run.scenarios().stream()
                        .limit(3)
                        .map(scenario -> "\"" + scenario.title() + "\"")
                        .collect(Collectors.joining(", "));
    }

    private static String withoutVersions(String text) {
        return VERSION.matcher(text).replaceAll("");
    }
}
