package io.sparkassay.verdict;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.EngineEvidence;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One scenario, or one row of an outline's examples.
 *
 * @param id the same from run to run, wherever the scenario stands in its file
 * @param problem why it did not pass
 */
public record ScenarioResult(
        String id,
        String name,
        Origin origin,
        Status status,
        @Nullable Problem problem,
        Instant startedAt,
        double seconds,
        List<Step> steps,
        List<Finding> findings) {

    /** Where the scenario is written, with its row of examples by column. */
    public record Origin(
            String feature,
            @Nullable String rule,
            String file,
            int line,
            String description,
            List<String> tags,
            Map<String, String> examples) {}

    /** A step, with its keyword. */
    public record Step(String text, Status status) {}

    /** This scenario with other findings and another ending, and without its steps, which did not lead to those. */
    public ScenarioResult retold(List<Finding> others, Ending ending) {
        return new ScenarioResult(
                id, name, origin, ending.status(), ending.problem(), startedAt, seconds, List.of(), others);
    }

    /** The name, with the rest of its examples row. A name that tells rows apart itself is spared a long list. */
    public String title() {
        List<String> rest = origin.examples().values().stream()
                .filter(value -> !holds(name, value))
                .map(value -> Words.shorten(value, 40))
                .toList();
        boolean spared = rest.size() > 2
                && origin.examples().values().stream().anyMatch(value -> !value.isEmpty() && holds(name, value));
        return rest.isEmpty() || spared ? name : name + " [" + String.join(", ", rest) + "]";
    }

    /** The title under its rule, for lists that mix scenarios. */
    public String fullTitle() {
        String rule = origin.rule();
        return rule == null || name.contains(rule) ? title() : rule + ": " + title();
    }

    public Stream<Finding> findings(Topic topic) {
        return findings.stream().filter(finding -> finding.topic() == topic);
    }

    public <T extends Evidence> Stream<T> evidence(Class<T> type) {
        return findings.stream().flatMap(finding -> finding.evidence(type).stream());
    }

    /** The label of what a side last was. */
    public Optional<String> engine(Role role) {
        return evidence(EngineEvidence.class)
                .filter(engine -> engine.role() == role)
                .map(EngineEvidence::label)
                .reduce((earlier, later) -> later);
    }

    /** What a reader should learn first: the problem, or else the claims that hold. */
    public String keyFinding() {
        if (problem != null) {
            return problem.message();
        }
        return findings.stream()
                .filter(finding -> finding.outcome() == Outcome.HOLDS
                        || (finding.check() && finding.upheld())
                        || finding.has(Doubt.class))
                .map(Finding::summary)
                .distinct()
                .limit(4)
                .collect(Collectors.joining("\n"));
    }

    private static boolean holds(String text, String value) {
        return value.isEmpty()
                || Pattern.compile("(?<!\\w)" + Pattern.quote(value) + "(?!\\w)")
                        .matcher(text)
                        .find();
    }

    /** Itself, and then a test case for each query or output that one of its steps judged among many. */
    public Stream<ScenarioResult> withParts() {
        Map<String, List<Finding>> byName = new LinkedHashMap<>();
        findings.forEach(finding -> finding.evidence(Screening.Query.class)
                .ifPresent(query -> byName.computeIfAbsent(query.query(), unused -> new ArrayList<>())
                        .add(finding)));
        Origin under =
                new Origin(origin.feature(), fullTitle(), origin.file(), origin.line(), "", origin.tags(), Map.of());
        return Stream.concat(Stream.of(this), byName.entrySet().stream().map(part -> {
            Ending ending = Ending.ofPart(part.getValue());
            String partId = UUID.nameUUIDFromBytes((id + "\n" + part.getKey()).getBytes(StandardCharsets.UTF_8))
                    .toString();
            return new ScenarioResult(
                    partId,
                    part.getKey(),
                    under,
                    ending.status(),
                    ending.problem(),
                    startedAt,
                    0,
                    List.of(),
                    part.getValue());
        }));
    }
}
