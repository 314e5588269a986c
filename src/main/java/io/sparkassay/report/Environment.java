package io.sparkassay.report;

import io.sparkassay.config.Role;
import io.sparkassay.config.RunOptions;
import io.sparkassay.data.DataEvidence;
import io.sparkassay.finding.Words;
import io.sparkassay.verdict.ScenarioResult;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where a run took place, and on what. */
final class Environment {
    private Environment() {}

    static Map<String, String> of(List<ScenarioResult> scenarios, RunOptions options) {
        Map<String, String> facts = new LinkedHashMap<>();
        put(facts, "References", scenarios.stream().flatMap(scenario -> scenario.engine(Role.REFERENCE).stream()));
        put(facts, "Candidates", scenarios.stream().flatMap(scenario -> scenario.engine(Role.CANDIDATE).stream()));
        put(
                facts,
                "Data",
                scenarios.stream()
                        .flatMap(scenario -> scenario.evidence(DataEvidence.class))
                        .map(DataEvidence::source));
        facts.put(
                "Client machine",
                System.getProperty("os.name") + " " + System.getProperty("os.arch") + ", "
                        + Words.count(Runtime.getRuntime().availableProcessors(), "core"));
        facts.put("Client Java", System.getProperty("java.version"));
        put(
                facts,
                "Options",
                Stream.of(
                        options.requireGpu() ? "--require-gpu" : "",
                        options.strict() ? "--strict" : "",
                        options.offline() ? "--offline" : "",
                        options.keepServers() ? "--keep-servers" : ""));
        put(facts, "Settings file", Stream.ofNullable(options.config()).map(Path::toString));
        return facts;
    }

    private static void put(Map<String, String> facts, String name, Stream<String> values) {
        String joined =
                values.filter(value -> !value.isEmpty()).distinct().sorted().collect(Collectors.joining("; "));
        if (!joined.isEmpty()) {
            facts.put(name, Words.shorten(joined, 600));
        }
    }
}
