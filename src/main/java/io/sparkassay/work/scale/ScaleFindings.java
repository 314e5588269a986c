package io.sparkassay.work.scale;

import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.config.ByteSize;
import io.sparkassay.data.DataEvidence;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.CrossCheck;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The findings of the scale scenarios: their data, what was fitted, and what was flagged. */
public final class ScaleFindings {
    private static final int FLAGGED_COLUMN = 3;

    record Size(long rowCount, long uncompressedBytes) implements Evidence {}

    record Fitted(String table, long rowCount) implements Evidence {}

    record Flagged(long planted, long flagged) implements Evidence {}

    private ScaleFindings() {}

    public static Finding generated(Generator.Generated set) {
        Customers customers = set.customers();
        return Finding.note(
                Topic.DATA,
                "The table " + Customers.TABLE + " has " + Words.grouped(customers.rows())
                        + " synthetic rows from seed "
                        + customers.seed() + ", " + new ByteSize(set.bytes()) + " uncompressed. Of its " + set.chunks()
                        + " chunks, " + set.keptChunks() + " were kept from an earlier run.",
                new DataEvidence(Customers.TABLE, "generated from seed " + customers.seed(), true),
                new Size(customers.rows(), set.bytes()));
    }

    public static Finding fitted(Scaler scaler) {
        List<List<String>> rows = scaler.ranges().stream()
                .map(range -> List.of(
                        range.field().column(),
                        range.low().toPlainString(),
                        range.high().toPlainString(),
                        Words.grouped(scaler.rows() - range.wellFormed())))
                .toList();
        return Finding.note(
                        Topic.DATA,
                        "The fit learned each column's range from " + Words.grouped(scaler.rows()) + " rows.",
                        new Fitted(Customers.TABLE, scaler.rows()))
                .showing(new Block.Table("Fitted ranges", List.of("Column", "Lowest", "Highest", "Malformed"), rows));
    }

    public static Finding roundTrip(Comparison comparison) {
        Finding compared = ComparisonFindings.crossCheck(comparison);
        String summary = comparison.matches()
                ? "The round trip matches the input in all "
                        + Words.grouped(comparison.reference().rows()) + " rows."
                : "The round trip (as candidate) differs from the input (as reference). "
                        + ComparisonFindings.of(comparison).summary();
        return compared.restated(compared.outcome(), summary);
    }

    public static Finding flags(Flags flags) {
        List<Flags.Count> counts = flags.counts();
        Set<Block.Cell> marked = new HashSet<>();
        for (int row = 0; row < counts.size(); row++) {
            if (!counts.get(row).agrees()) {
                marked.add(new Block.Cell(row, FLAGGED_COLUMN));
            }
        }
        long planted = counts.stream().mapToLong(Flags.Count::planted).sum();
        long flagged = counts.stream().mapToLong(Flags.Count::flagged).sum();
        String summary = counts.stream()
                .filter(each -> !each.agrees())
                .findFirst()
                .map(ScaleFindings::disagreement)
                .orElse("All " + Words.grouped(planted)
                        + " malformed values that the generator planted are flagged with an"
                        + " error, and no other value is.");
        return Finding.claim(Topic.RESULTS, marked.isEmpty(), summary, CrossCheck.MARK, new Flagged(planted, flagged))
                .showing(new Block.Table(
                        "Malformed values",
                        List.of("Column", "Value", "Planted", "Flagged", "Error"),
                        counts.stream()
                                .map(each -> List.of(
                                        each.field().column(),
                                        shown(each),
                                        Words.grouped(each.planted()),
                                        Words.grouped(each.flagged()),
                                        each.error()))
                                .toList(),
                        marked));
    }

    private static String disagreement(Flags.Count each) {
        return "In " + each.field().column() + ", the generator planted " + shown(each) + " as malformed "
                + Words.grouped(each.planted()) + " times, but it is flagged " + Words.grouped(each.flagged())
                + " times"
                + (each.halfFlagged() == 0
                        ? "."
                        : ", and in " + Words.grouped(each.halfFlagged()) + " rows its flag and its error disagree.");
    }

    private static String shown(Flags.Count each) {
        return each.value().map(value -> "\"" + value + "\"").orElse("NULL");
    }
}
