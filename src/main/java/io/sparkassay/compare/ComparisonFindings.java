package io.sparkassay.compare;

import io.sparkassay.compare.Comparison.SecondRun;
import io.sparkassay.compare.Comparison.Summary;
import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.explain.DifferenceBlocks;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.CrossCheck;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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

    record Method(
            String comparedIn,
            @Nullable List<String> schemaChanges,
            @Nullable Boolean deterministic) implements Evidence {}

    public static Finding of(Comparison comparison) {
        return named(comparison, "The results match", "The results do not match", "reference", "candidate");
    }

    /** Both queries ran on the CPU, with the independent one in the reference's place. */
    public static Finding crossCheck(Comparison comparison) {
        return named(
                        comparison,
                        "The CPU answer agrees with the independent query",
                        "The CPU answer (as candidate) disagrees with the independent query (as reference)",
                        "reference",
                        "candidate")
                .with(CrossCheck.MARK);
    }

    /** A comparison's finding in the caller's own words, such as those for a stream against a batch. */
    public static Finding named(Comparison comparison, String holds, String fails, String reference, String candidate) {
        return finding(comparison, new Voice(holds, fails, reference, candidate))
                .with(ResultEvidence.of(
                        comparison.reference(),
                        comparison.candidate(),
                        comparison.approximate(),
                        comparison.rules().phrases()));
    }

    public static Finding expected(Role role, Comparison comparison) {
        Voice voice = new Voice(
                "The " + role + " returns the expected rows",
                "The " + role + " does not return the expected rows",
                "table",
                role.toString());
        return finding(comparison, voice)
                .with(ResultEvidence.ofSide(
                        role,
                        comparison.candidate(),
                        comparison.reference().rows(),
                        comparison.approximate(),
                        comparison.rules().phrases()));
    }

    /** One side's result alone, to be compared with that of another run. */
    public static Finding checksum(Role role, Result result) {
        return Finding.note(
                Topic.RESULTS,
                "The " + role + "'s result has " + Words.rows(result.rows()) + " and the checksum " + result.checksum()
                        + ".",
                ResultEvidence.ofSide(role, Summary.of(result), null, result.approximate(), List.of()));
    }

    /** The doubt that a match of no rows with no rows deserves. */
    public static Optional<Finding> emptiness(Finding compared) {
        return compared.evidence(ResultEvidence.class)
                .filter(sizes -> compared.upheld() && sizes.bothEmpty())
                .map(
                        empty -> Doubt.finding(
                                Topic.RESULTS,
                                Doubt.Kind.EMPTY_RESULTS,
                                "Both results are empty, so their match shows only that the columns agree. Give the query some rows."));
    }

    private static Finding finding(Comparison comparison, Voice voice) {
        List<Evidence> evidence = new ArrayList<>(List.of(new Method(
                comparison.inSpark() ? "spark" : "client",
                comparison.schemaChanges().isEmpty() ? null : comparison.schemaChanges(),
                comparison.secondRun() == SecondRun.NONE ? null : comparison.secondRun() == SecondRun.AGREED)));
        List<Block> blocks = new ArrayList<>();
        List<String> phrases = comparison.rules().phrases();
        String rules = phrases.isEmpty() ? "" : " (" + String.join("; ", phrases) + ")";
        Difference difference = comparison.difference();
        if (comparison.schemaChanges().size() > 1) {
            blocks.add(new Block.Text("Schema changes", String.join("\n", comparison.schemaChanges())));
        }
        if (difference != null) {
            DifferenceBlocks shown = new DifferenceBlocks(difference, voice.reference(), voice.candidate());
            blocks.addAll(shown.blocks());
            evidence.add(shown.evidence());
            evidence.add(shown.byColumn(comparison.differsOnlyInItsColumns()));
        }
        blocks.add(sizeTable(comparison, voice));
        if (!comparison.matches()) {
            String summary = voice.fails() + rules + ". " + String.join(" ", reasons(comparison, voice));
            return new Finding(Topic.RESULTS, Outcome.FAILS, summary, evidence, blocks, false);
        }
        String summary = voice.holds() + rules + ": "
                + Words.rows(comparison.candidate().rows())
                + (comparison.inSpark() ? ", compared in Spark." : ".");
        return comparison.unsteady()
                ? new Finding(
                        Topic.RESULTS,
                        Outcome.CAVEAT,
                        summary + " " + UNSTEADY + " The verdict is on one stored execution of each side.",
                        evidence,
                        blocks,
                        false)
                : new Finding(Topic.RESULTS, Outcome.HOLDS, summary, evidence, blocks, false);
    }

    private static List<String> reasons(Comparison comparison, Voice voice) {
        List<String> reasons =
                new ArrayList<>(comparison.schemaChanges().stream().limit(1).toList());
        if (comparison.schemaChanges().size() > 1) {
            reasons.add("In all there are " + comparison.schemaChanges().size() + " schema changes.");
        }
        if (comparison.reference().rows() != comparison.candidate().rows()) {
            reasons.add("The " + voice.reference() + " has "
                    + Words.rows(comparison.reference().rows()) + " and the " + voice.candidate() + " "
                    + Words.grouped(comparison.candidate().rows()) + ".");
        }
        if (comparison.onlyOrder()) {
            reasons.add("They have the same rows in another order.");
        }
        Difference difference = comparison.difference();
        if (difference != null) {
            long rows = Math.max(
                    comparison.reference().rows(), comparison.candidate().rows());
            reasons.addAll(new DifferenceBlocks(difference, voice.reference(), voice.candidate())
                    .sentences(rows, comparison.differsOnlyInItsColumns()));
        }
        if (comparison.secondRun() == SecondRun.DISAGREED) {
            reasons.add(
                    comparison.unsteadyColumns().isEmpty()
                            ? NOT_DETERMINISTIC
                            : columnsToIgnore(comparison.unsteadyColumns()));
        } else if (comparison.unsteady()) {
            reasons.add(UNSTEADY);
        } else if (comparison.secondRun() == SecondRun.AGREED) {
            reasons.add("A second run on the reference agreed with the first.");
        }
        return reasons;
    }

    private static String columnsToIgnore(List<String> columns) {
        return "The job is not deterministic: a second run on the reference disagreed with the first. If that is expected, add: Given the column"
                + (columns.size() > 1 ? "s " : " ")
                + Words.list(columns.stream().map(name -> "\"" + name + "\"").toList())
                + (columns.size() > 1 ? " are" : " is") + " ignored";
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
        return List.of(name, Words.grouped(side.rows()), checksum == null ? "" : checksum);
    }
}
