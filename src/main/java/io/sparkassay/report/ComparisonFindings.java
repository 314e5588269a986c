package io.sparkassay.report;

import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.Comparison.SecondRun;
import io.sparkassay.compare.Comparison.Summary;
import io.sparkassay.compare.Difference;
import io.sparkassay.compare.Result;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Findings about whether two results match. */
public final class ComparisonFindings {
    private static final String NOT_DETERMINISTIC = "The query is not deterministic: a second run on the reference"
            + " disagreed with the first. Look for rand(), the current time, first() or collect_list() without an order,"
            + " or ties under ORDER BY or LIMIT.";
    private static final String UNSTEADY = "A large result changed between the executions that comparing it took, so"
            + " its data changed or its floats vary from run to run.";

    private ComparisonFindings() {}

    /** The claim in both its forms, and what to call the two results. */
    private record Voice(String holds, String fails, String reference, String candidate) {}

    public static Finding of(Comparison comparison) {
        return named(comparison, "The results match", "The results do not match", "reference", "candidate");
    }

    /** Both queries ran on the CPU, with the independent one in the reference's place. */
    public static Finding crossCheck(Comparison comparison) {
        Voice voice = new Voice(
                "The CPU answer agrees with the independent query",
                "The CPU answer (as candidate) disagrees with the independent query (as reference)",
                "reference",
                "candidate");
        Map<String, Object> data = sizes("reference", "candidate", comparison);
        data.put("crossCheck", true);
        return finding(comparison, voice, data);
    }

    /** In other words, such as those of a stream against a batch. The data keeps its usual keys. */
    public static Finding named(Comparison comparison, String holds, String fails, String reference, String candidate) {
        return finding(
                comparison, new Voice(holds, fails, reference, candidate), sizes("reference", "candidate", comparison));
    }

    public static Finding expected(Role role, Comparison comparison) {
        Voice voice = new Voice(
                "The " + role + " returns the expected rows",
                "The " + role + " does not return the expected rows",
                "table",
                role.toString());
        return finding(comparison, voice, sizes("expected", role.toString(), comparison));
    }

    /** One side's result alone, to be compared with that of another run. */
    public static Finding checksum(Role role, Result result) {
        Map<String, Object> data = new LinkedHashMap<>();
        put(data, role.toString(), new Summary(result.rows(), result.checksum()));
        data.put("approximate", result.approximate());
        String summary = "The " + role + "'s result has " + DifferenceBlocks.rows(result.rows()) + " and the checksum "
                + result.checksum() + ".";
        return new Finding(Topic.RESULTS, Outcome.NOTE, summary, data, List.of());
    }

    private static Finding finding(Comparison comparison, Voice voice, Map<String, Object> data) {
        data.putAll(data(comparison, voice));
        List<Block> blocks = new ArrayList<>();
        List<String> phrases = comparison.rules().phrases();
        String rules = phrases.isEmpty() ? "" : " (" + String.join("; ", phrases) + ")";
        Difference difference = comparison.difference();
        if (comparison.schemaChanges().size() > 1) {
            blocks.add(new Block.Text("Schema changes", String.join("\n", comparison.schemaChanges())));
        }
        if (difference != null) {
            blocks.addAll(new DifferenceBlocks(difference, voice.reference(), voice.candidate()).blocks());
        }
        blocks.add(sizeTable(comparison, voice));
        if (!comparison.matches()) {
            String summary = voice.fails() + rules + ". " + String.join(" ", reasons(comparison, voice));
            return new Finding(Topic.RESULTS, Outcome.FAILS, summary, data, blocks);
        }
        String summary = voice.holds() + rules + ": "
                + DifferenceBlocks.rows(comparison.candidate().rows())
                + (comparison.inSpark() ? ", compared in Spark." : ".");
        return comparison.unsteady()
                ? new Finding(
                        Topic.RESULTS,
                        Outcome.CAVEAT,
                        summary + " " + UNSTEADY + " The verdict is on one stored execution of each side.",
                        data,
                        blocks)
                : new Finding(Topic.RESULTS, Outcome.HOLDS, summary, data, blocks);
    }

    private static List<String> reasons(Comparison comparison, Voice voice) {
        List<String> reasons =
                new ArrayList<>(comparison.schemaChanges().stream().limit(1).toList());
        if (comparison.schemaChanges().size() > 1) {
            reasons.add("In all there are " + comparison.schemaChanges().size() + " schema changes.");
        }
        if (comparison.reference().rows() != comparison.candidate().rows()) {
            reasons.add("The " + voice.reference() + " has "
                    + DifferenceBlocks.rows(comparison.reference().rows()) + " and the " + voice.candidate() + " "
                    + DifferenceBlocks.number(comparison.candidate().rows()) + ".");
        }
        if (comparison.onlyOrder()) {
            reasons.add("They have the same rows in another order.");
        }
        Difference difference = comparison.difference();
        if (difference != null) {
            long rows = Math.max(
                    comparison.reference().rows(), comparison.candidate().rows());
            reasons.addAll(new DifferenceBlocks(difference, voice.reference(), voice.candidate()).sentences(rows));
        }
        if (comparison.secondRun() == SecondRun.DISAGREED) {
            reasons.add(NOT_DETERMINISTIC);
        } else if (comparison.unsteady()) {
            reasons.add(UNSTEADY);
        } else if (comparison.secondRun() == SecondRun.AGREED) {
            reasons.add("A second run on the reference agreed with the first.");
        }
        return reasons;
    }

    private static Block sizeTable(Comparison comparison, Voice voice) {
        return new Block.Table(
                "Rows and checksums",
                List.of("", "rows", "checksum"),
                List.of(
                        size(voice.reference(), comparison.reference()),
                        size(voice.candidate(), comparison.candidate())));
    }

    private static List<String> size(String name, Summary side) {
        String checksum = side.checksum();
        return List.of(name, DifferenceBlocks.number(side.rows()), checksum == null ? "" : checksum);
    }

    private static Map<String, Object> data(Comparison comparison, Voice voice) {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("approximate", comparison.approximate());
        data.put("comparedIn", comparison.inSpark() ? "spark" : "client");
        data.put("rules", comparison.rules().phrases());
        if (!comparison.schemaChanges().isEmpty()) {
            data.put("schemaChanges", comparison.schemaChanges());
        }
        Difference difference = comparison.difference();
        if (difference != null) {
            data.putAll(new DifferenceBlocks(difference, voice.reference(), voice.candidate()).data());
        }
        if (comparison.secondRun() != SecondRun.NONE) {
            data.put("deterministic", comparison.secondRun() == SecondRun.AGREED);
        }
        return data;
    }

    private static Map<String, Object> sizes(String reference, String candidate, Comparison comparison) {
        Map<String, Object> data = new LinkedHashMap<>();
        put(data, reference, comparison.reference());
        put(data, candidate, comparison.candidate());
        return data;
    }

    private static void put(Map<String, Object> data, String name, Summary side) {
        data.put(name + "Rows", side.rows());
        String checksum = side.checksum();
        if (checksum != null) {
            data.put(name + "Checksum", checksum);
        }
    }
}
