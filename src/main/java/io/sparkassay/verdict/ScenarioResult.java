package io.sparkassay.verdict;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Carried;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.EngineEvidence;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    private static final int MOST_KEY_FINDINGS = 4;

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

    /** What a reader should learn first: the problem, or else any doubts and the claims that hold. */
    public String keyFinding() {
        if (problem != null) {
            return problem.message();
        }
        Stream<String> doubts = findings.stream()
                .filter(finding ->
                        finding.has(Doubt.class) || (finding.has(Carried.class) && !finding.has(Screening.Query.class)))
                .map(Finding::summary);
        Stream<String> claims = findings.stream()
                .filter(finding -> !finding.has(Doubt.class))
                .filter(finding -> finding.outcome() == Outcome.HOLDS
                        || (finding.upheld() && (finding.check() || finding.has(Parts.Among.class))))
                .map(Finding::summary);
        return Stream.concat(
                        doubts.distinct().limit(MOST_KEY_FINDINGS),
                        claims.distinct().limit(MOST_KEY_FINDINGS))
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
        return Stream.concat(Stream.of(this), Parts.of(this).each().stream());
    }

    /** False for one of a scenario's queries or outputs. */
    public boolean wholeScenario() {
        return evidence(Parts.Among.class).findAny().isEmpty();
    }

    /** What it is one of: "scenarios", or for a part of one a plural such as "queries". */
    public String noun() {
        return evidence(Parts.Among.class).map(Parts.Among::noun).findFirst().orElse(Counts.SCENARIOS);
    }
}
