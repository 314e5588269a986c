package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Findings about many queries at once. */
public final class ScreeningFindings {
    private static final int MOST_NAMED = 5;

    private ScreeningFindings() {}

    /** One query's finding, under its name and with its SQL. */
    public static Finding named(String name, String sql, Finding finding) {
        Map<String, Object> data = new LinkedHashMap<>(finding.data());
        data.put("query", name);
        List<Block> blocks = new ArrayList<>(List.of(new Block.Code(name, sql)));
        finding.blocks().stream()
                // A hundred plans that are as they should be would bury the few that are not.
                .filter(block -> finding.outcome() != Finding.Outcome.HOLDS)
                .forEach(blocks::add);
        return new Finding(finding.topic(), finding.outcome(), name + ": " + finding.summary(), data, blocks);
    }

    /** A query that Spark refused. */
    public static Finding refused(Finding.Topic topic, String message) {
        return new Finding(topic, Finding.Outcome.FAILS, message, Map.of(), List.of());
    }

    /** A shortfall that the scenario allows. */
    public static Finding tolerated(Finding finding) {
        return finding.outcome() == Finding.Outcome.FAILS
                ? new Finding(
                        finding.topic(), Finding.Outcome.NOTE, finding.summary(), finding.data(), finding.blocks())
                : finding;
    }

    /**
     * The count over all queries.
     *
     * @param claim completes "3 of 5 queries ..."
     */
    public static Finding total(List<Finding> each, String claim, double leastPercent) {
        List<String> failing = each.stream()
                .filter(finding -> finding.outcome() != Finding.Outcome.HOLDS)
                .map(ScreeningFindings::nameOf)
                .toList();
        int holding = each.size() - failing.size();
        boolean holds = holding * 100.0 >= leastPercent * each.size();
        String others = failing.isEmpty()
                ? ""
                : " The others: " + String.join(", ", failing.subList(0, Math.min(MOST_NAMED, failing.size())))
                        + (failing.size() > MOST_NAMED ? " and " + (failing.size() - MOST_NAMED) + " more." : ".");
        List<List<String>> rows = each.stream()
                .map(finding -> List.of(
                        nameOf(finding),
                        finding.summary()
                                .substring(nameOf(finding).length() + 2)
                                .replaceAll("\\s+", " ")))
                .toList();
        Set<Block.Cell> marked = IntStream.range(0, each.size())
                .filter(row -> each.get(row).outcome() != Finding.Outcome.HOLDS)
                .mapToObj(row -> new Block.Cell(row, 0))
                .collect(Collectors.toSet());
        return new Finding(
                each.get(0).topic(),
                !holds ? Finding.Outcome.FAILS : failing.isEmpty() ? Finding.Outcome.HOLDS : Finding.Outcome.CAVEAT,
                holding + " of " + each.size() + " queries " + claim + "." + others,
                Map.of("queries", each.size(), "holding", holding),
                List.of(new Block.Table("Each query", List.of("query", "finding"), rows, marked)));
    }

    private static String nameOf(Finding finding) {
        return String.valueOf(finding.data().get("query"));
    }
}
