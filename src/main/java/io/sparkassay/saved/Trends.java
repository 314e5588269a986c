package io.sparkassay.saved;

import io.sparkassay.config.Progress;
import io.sparkassay.finding.Carried;
import io.sparkassay.verdict.Benchmark;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Each benchmark's speed-ups in the last runs into one folder, oldest first, by scenario id. */
public record Trends(Map<String, List<Double>> speedUps) {
    public static final String FILE = "speed-ups.json";

    private static final int KEPT = 20;

    public static Trends read(Path history) {
        Path file = history.resolve(FILE);
        try {
            Trends stored = Files.exists(file) ? Json.MAPPER.readValue(file.toFile(), Trends.class) : null;
            return stored == null || stored.speedUps == null ? new Trends(Map.of()) : stored;
        } catch (IOException e) {
            Progress.say(file + " cannot be read, so the speed-up trends start again.");
            return new Trends(Map.of());
        }
    }

    public Trends with(RunResult run) {
        Map<String, List<Double>> next = new TreeMap<>(speedUps);
        for (Benchmark benchmark : Benchmark.in(run).stream()
                .filter(benchmark -> benchmark.isLatest()
                        && benchmark
                                .scenario()
                                .evidence(Carried.class)
                                .findAny()
                                .isEmpty())
                .toList()) {
            List<Double> all = Stream.concat(of(benchmark.scenario()).stream(), benchmark.timing().speedUp().stream())
                    .toList();
            next.put(benchmark.scenario().id(), all.subList(Math.max(0, all.size() - KEPT), all.size()));
        }
        return new Trends(next);
    }

    public List<Double> of(ScenarioResult scenario) {
        return speedUps.getOrDefault(scenario.id(), List.of());
    }

    public List<Double> of(Benchmark benchmark) {
        return benchmark.isLatest() ? of(benchmark.scenario()) : List.of();
    }
}
