package io.sparkassay.verdict;

import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Screening;
import io.sparkassay.verdict.ScenarioResult.Origin;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** A scenario, and a result for each query or output that one of its steps judged among many. */
public record Parts(ScenarioResult scenario, List<ScenarioResult> each) {
    /**
     * Marks a result as a part. It is never saved.
     *
     * @param noun a plural, such as "outputs"
     */
    record Among(String noun) implements Evidence {}

    public static Parts of(ScenarioResult scenario) {
        Map<String, List<Finding>> byName = new LinkedHashMap<>();
        Map<String, List<Finding>> doubts = new LinkedHashMap<>();
        for (Finding finding : scenario.findings()) {
            finding.evidence(Screening.Query.class).ifPresent(query -> add(byName, query.query(), finding));
            finding.evidence(Screening.Doubted.class).ifPresent(some -> {
                String doubt = Screening.unnamed(finding);
                some.doubted().stream()
                        .distinct()
                        .forEach(name -> add(doubts, name, finding.restated(finding.outcome(), doubt)));
            });
        }
        return new Parts(
                scenario,
                byName.entrySet().stream()
                        .map(own -> part(
                                scenario, own.getKey(), own.getValue(), doubts.getOrDefault(own.getKey(), List.of())))
                        .toList());
    }

    /** The id of the part with this name. */
    static String idOf(ScenarioResult scenario, String name) {
        return UUID.nameUUIDFromBytes((scenario.id() + "\n" + name).getBytes(StandardCharsets.UTF_8))
                .toString();
    }

    /** Whether the scenario ended as it did because of its parts alone. They are then counted in its place. */
    public boolean standForTheScenario() {
        Problem problem = scenario.problem();
        if (each.isEmpty() || problem == null) {
            return !each.isEmpty() && scenario.status() == Status.PASSED;
        }
        return each.stream().anyMatch(part -> part.status() == scenario.status())
                && scenario.findings().stream()
                        .filter(finding -> finding.has(Screening.Total.class) || finding.has(Screening.Query.class))
                        .anyMatch(finding -> problem.message().startsWith(finding.summary()));
    }

    public Stream<ScenarioResult> testCases() {
        return standForTheScenario() ? each.stream() : Stream.concat(Stream.of(scenario), each.stream());
    }

    /** The scenario without what its parts tell, so that nothing is told twice. */
    public ScenarioResult rest() {
        if (each.isEmpty()) {
            return scenario;
        }
        return scenario.retold(
                scenario.findings().stream()
                        .filter(finding -> !isToldByAPart(finding))
                        .toList(),
                standForTheScenario() ? Ending.PASSED : new Ending(scenario.status(), scenario.problem()));
    }

    private boolean isToldByAPart(Finding finding) {
        if (finding.has(Screening.Total.class)) {
            return !finding.upheld()
                    && each.stream()
                            .flatMap(part -> part.findings().stream())
                            .anyMatch(own -> own.outcome() == finding.outcome());
        }
        return finding.has(Screening.Query.class)
                || finding.evidence(Screening.Doubted.class)
                        .filter(some ->
                                each.stream().anyMatch(part -> some.doubted().contains(part.name())))
                        .isPresent();
    }

    /** Runs that earlier releases saved tell it only in the title of their total's table. */
    private static String nounOfOldRun(ScenarioResult scenario) {
        return scenario.findings().stream()
                .filter(finding -> finding.has(Screening.Total.class))
                .flatMap(total -> total.blocks().stream())
                .filter(block -> block.title().startsWith(Screening.EACH))
                .map(table -> table.title().substring(Screening.EACH.length()))
                .findFirst()
                .orElse("queries");
    }

    private static void add(Map<String, List<Finding>> byName, String name, Finding finding) {
        byName.computeIfAbsent(name, unused -> new ArrayList<>()).add(finding);
    }

    private static ScenarioResult part(ScenarioResult scenario, String name, List<Finding> own, List<Finding> doubts) {
        List<Screening.Turn> turns = own.stream()
                .flatMap(finding -> finding.evidence(Screening.Turn.class).stream())
                .toList();
        Optional<Screening.Turn> first = turns.stream().findFirst();
        List<Finding> findings = new ArrayList<>(own);
        findings.set(
                0,
                own.get(0).with(new Among(first.map(Screening.Turn::among).orElseGet(() -> nounOfOldRun(scenario)))));
        findings.addAll(doubts);
        Origin origin = scenario.origin();
        Ending ending = Ending.ofPart(own);
        return new ScenarioResult(
                idOf(scenario, name),
                name,
                new Origin(
                        origin.feature(),
                        scenario.fullTitle(),
                        origin.file(),
                        origin.line(),
                        "",
                        origin.tags(),
                        Map.of()),
                ending.status(),
                ending.problem(),
                first.map(turn -> Instant.ofEpochMilli(turn.beganAtMillis())).orElse(scenario.startedAt()),
                turns.stream().mapToDouble(Screening.Turn::tookSeconds).sum(),
                List.of(),
                findings);
    }
}
