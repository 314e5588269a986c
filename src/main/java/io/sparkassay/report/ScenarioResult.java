package io.sparkassay.report;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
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
    private static final Pattern NAMED_CANDIDATE = Pattern.compile("\\S+ (?:the candidate is )?(Spark \\d.*)");

    /** Failed is a check that does not hold, and broken is an error. */
    public enum Status {
        PASSED,
        FAILED,
        BROKEN,
        SKIPPED;

        boolean isRed() {
            return this == FAILED || this == BROKEN;
        }
    }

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

    /** The same scenario with other findings, and with the status that follows from them alone. */
    public ScenarioResult withFindings(List<Finding> others) {
        Optional<Problem> failure = first(others, Outcome.FAILS).map(Problem::of);
        Optional<Problem> gap = first(others, Outcome.NOT_VERIFIED).map(Problem::of);
        Status judged = failure.isPresent() ? Status.FAILED : gap.isPresent() ? Status.SKIPPED : Status.PASSED;
        return new ScenarioResult(
                id, name, origin, judged, failure.or(() -> gap).orElse(null), startedAt, seconds, steps, others);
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
    String fullTitle() {
        String rule = origin.rule();
        return rule == null || name.contains(rule) ? title() : rule + ": " + title();
    }

    Stream<Finding> findings(Topic topic) {
        return findings.stream().filter(finding -> finding.topic() == topic);
    }

    boolean has(Topic topic, Outcome outcome) {
        return findings(topic).anyMatch(finding -> finding.outcome() == outcome);
    }

    /** The candidate's label. A scenario that ended before it had an engine is placed by what its steps name. */
    Optional<String> candidate() {
        return engine(Role.CANDIDATE)
                .or(() -> steps.stream()
                        .map(step -> NAMED_CANDIDATE.matcher(step.text()))
                        .filter(Matcher::matches)
                        .map(named -> named.group(1))
                        .reduce((earlier, later) -> later));
    }

    Optional<String> engine(Role role) {
        return findings(Topic.ENGINE)
                .filter(finding -> Data.of(finding).is("role", role.toString()))
                .flatMap(finding -> Data.of(finding).text("label").stream())
                .reduce((earlier, later) -> later);
    }

    /** What a reader should learn first: the problem, or else the claims that hold. */
    String keyFinding() {
        if (problem != null) {
            return problem.message();
        }
        return findings.stream()
                .filter(finding -> finding.outcome() == Outcome.HOLDS)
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

    private static Optional<Finding> first(List<Finding> findings, Outcome outcome) {
        return findings.stream().filter(finding -> finding.outcome() == outcome).findFirst();
    }
}
