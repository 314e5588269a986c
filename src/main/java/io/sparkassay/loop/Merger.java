package io.sparkassay.loop;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Shard;
import io.sparkassay.finding.Words;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Makes one run out of its shards. */
public final class Merger {
    private final List<ShardRun> shards;

    private Merger(List<ShardRun> shards) {
        this.shards = shards;
    }

    /** Refuses folders that are not all the shards of one run, each once. */
    public static Merger of(List<Path> folders) {
        List<ShardRun> shards = folders.stream()
                .map(ShardRun::read)
                .sorted(Comparator.comparingInt(run -> run.shard().number()))
                .toList();
        ShardRun first = shards.get(0);
        Map<Integer, ShardRun> byNumber = new HashMap<>();
        for (ShardRun run : shards) {
            if (run.shard().count() != first.shard().count()) {
                throw AssayException.badInput(first.folder() + " holds shard " + first.shard() + " and " + run.folder()
                        + " shard " + run.shard() + ", which are not of one run.");
            }
            ShardRun twin = byNumber.put(run.shard().number(), run);
            if (twin != null) {
                throw AssayException.badInput("Shard " + run.shard() + " is repeated: it is in " + twin.folder()
                        + " and in " + run.folder() + ".");
            }
            if (!run.start().selection().equals(first.start().selection())
                    || run.start().strict() != first.start().strict()
                    || run.start().requireGpu() != first.start().requireGpu()) {
                throw AssayException.badInput(
                        first.folder() + " and " + run.folder() + " ran different scenarios or options."
                                + " Run every shard on the same features, with the same --tags, --strict and --require-gpu.");
            }
        }
        List<String> missing = IntStream.rangeClosed(1, first.shard().count())
                .filter(number -> !byNumber.containsKey(number))
                .mapToObj(number -> new Shard(number, first.shard().count()).toString())
                .toList();
        if (!missing.isEmpty()) {
            throw AssayException.badInput(
                    (missing.size() == 1 ? "Shard " : "Shards ") + Words.shorten(Words.list(missing), 200)
                            + (missing.size() == 1 ? " is" : " are") + " missing, so there is no verdict.");
        }
        return new Merger(shards);
    }

    public RunResult result() {
        Map<String, List<SharedScenario.Share>> byId = new LinkedHashMap<>();
        shards.forEach(run -> run.result()
                .scenarios()
                .forEach(scenario -> byId.computeIfAbsent(scenario.id(), unused -> new ArrayList<>())
                        .add(new SharedScenario.Share(run, scenario))));
        shards.stream()
                .flatMap(run -> run.all(Journal.Elsewhere.class))
                .filter(left -> !byId.containsKey(left.scenario()))
                .findFirst()
                .ifPresent(left -> {
                    throw AssayException.badInput(
                            "No shard ran the scenario at " + left.place() + ". Run every shard on the same features.");
                });
        List<ScenarioResult> scenarios = byId.values().stream()
                .map(shares -> new SharedScenario(shares, options()).whole())
                .sorted(Comparator.comparing(
                                (ScenarioResult scenario) -> scenario.origin().file())
                        .thenComparingInt(scenario -> scenario.origin().line()))
                .toList();
        return new RunResult(
                startedAt(),
                shards.stream()
                        .map(run -> run.result().finishedAt())
                        .max(Comparator.naturalOrder())
                        .orElseThrow(),
                shards.stream().anyMatch(run -> run.result().interrupted()),
                environment(),
                Carrying.notesOn(scenarios),
                scenarios);
    }

    /** Lets --failed in that folder go on from all the shards. */
    public void keepJournalIn(Path out) {
        List<Journal.Entry> all =
                shards.stream().flatMap(run -> run.journal().stream()).toList();
        new Journal(out)
                .begin(
                        Journal.passed(all).values(),
                        new Journal.Start(startedAt(), shards.get(0).start().selection(), options()));
    }

    private Instant startedAt() {
        return shards.stream()
                .map(run -> run.result().startedAt())
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }

    private RunOptions options() {
        ShardRun first = shards.get(0);
        return new RunOptions(
                null, first.folder(), first.start().requireGpu(), first.start().strict(), false, false);
    }

    private Map<String, String> environment() {
        Map<String, Set<String>> values = new LinkedHashMap<>();
        shards.forEach(run -> run.result()
                .environment()
                .forEach((name, value) -> values.computeIfAbsent(name, unused -> new TreeSet<>())
                        .addAll(List.of(value.split("; ", -1)))));
        Map<String, String> facts = new LinkedHashMap<>();
        values.forEach((name, all) -> facts.put(name, Words.shorten(String.join("; ", all), 600)));
        facts.put("Merged from", Words.count(shards.size(), "shard"));
        return facts;
    }
}
