package io.sparkassay.verdict;

import io.sparkassay.finding.Words;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** Some scenarios, queries or outputs, counted under the name that fits them all. */
public record Counts(List<ScenarioResult> counted) {
    static final String SCENARIOS = "scenarios";

    /** A plural, which is "test cases" for a mixture. */
    public String noun() {
        List<String> nouns =
                counted.stream().map(ScenarioResult::noun).distinct().toList();
        return nouns.size() > 1 ? "test cases" : nouns.stream().findFirst().orElse(SCENARIOS);
    }

    public long of(Status status) {
        return counted.stream().filter(each -> each.status() == status).count();
    }

    /** Such as "40 queries". */
    public String total() {
        return amount(counted.size());
    }

    /** So many of these. */
    String amount(long number) {
        return amount(number, noun());
    }

    /** Such as "40 queries and 2 scenarios". */
    public String byKind() {
        return Words.list(counted.stream()
                .collect(Collectors.groupingBy(ScenarioResult::noun, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(kind -> amount(kind.getValue(), kind.getKey()))
                .toList());
    }

    /** Such as "3 queries: 2 passed, 1 failed, 0 broken, 0 skipped". */
    public String line() {
        return total() + ": "
                + Arrays.stream(Status.values())
                        .map(status -> Words.grouped(of(status)) + " " + Words.lower(status))
                        .collect(Collectors.joining(", "));
    }

    private static String amount(long number, String plural) {
        return Words.grouped(number) + " " + (number == 1 ? Words.singular(plural) : plural);
    }
}
