package io.sparkassay.report;

import io.sparkassay.compare.Comparison;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Role;
import io.sparkassay.data.scale.Customers;
import io.sparkassay.data.scale.Flags;
import io.sparkassay.data.scale.Generator;
import io.sparkassay.data.scale.Scaler;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.plan.OneProjection;
import io.sparkassay.plan.Operator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The findings of the scale scenarios: their data, what was fitted, and what was flagged. */
public final class ScaleFindings {
    private static final int FLAGGED_COLUMN = 3;

    private ScaleFindings() {}

    public static Finding generated(Generator.Generated set) {
        Customers customers = set.customers();
        return new Finding(
                Finding.Topic.DATA,
                Finding.Outcome.NOTE,
                "The table " + Customers.TABLE + " has " + count(customers.rows()) + " synthetic rows from seed "
                        + customers.seed() + ", " + new ByteSize(set.bytes()) + " uncompressed. Of its " + set.chunks()
                        + " chunks, " + set.keptChunks() + " were kept from an earlier run.",
                Map.of(
                        "table",
                        Customers.TABLE,
                        "source",
                        "generated from seed " + customers.seed(),
                        "synthetic",
                        true,
                        "rowCount",
                        customers.rows(),
                        "uncompressedBytes",
                        set.bytes()),
                List.of());
    }

    public static Finding phase(String name, Role role, String sql) {
        Finding asked = QueryFindings.asked(role, sql);
        return new Finding(asked.topic(), asked.outcome(), "The " + name + "'s query.", asked.data(), asked.blocks());
    }

    public static Finding fitted(Scaler scaler) {
        List<List<String>> rows = scaler.ranges().stream()
                .map(range -> List.of(
                        range.field().column(),
                        range.low().toPlainString(),
                        range.high().toPlainString(),
                        count(scaler.rows() - range.wellFormed())))
                .toList();
        return new Finding(
                Finding.Topic.DATA,
                Finding.Outcome.NOTE,
                "The fit learned each column's range from " + count(scaler.rows()) + " rows.",
                Map.of("table", Customers.TABLE, "rowCount", scaler.rows()),
                List.of(new Block.Table("Fitted ranges", List.of("Column", "Lowest", "Highest", "Malformed"), rows)));
    }

    public static Finding roundTrip(Comparison comparison) {
        Finding compared = ComparisonFindings.crossCheck(comparison);
        String summary = comparison.matches()
                ? "The round trip matches the input in all "
                        + count(comparison.reference().rows()) + " rows."
                : "The round trip (as candidate) differs from the input (as reference). "
                        + ComparisonFindings.of(comparison).summary();
        return new Finding(compared.topic(), compared.outcome(), summary, compared.data(), compared.blocks());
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
                .orElse("All " + count(planted) + " malformed values that the generator planted are flagged with an"
                        + " error, and no other value is.");
        return new Finding(
                Finding.Topic.RESULTS,
                marked.isEmpty() ? Finding.Outcome.HOLDS : Finding.Outcome.FAILS,
                summary,
                Map.of("crossCheck", true, "planted", planted, "flagged", flagged),
                List.of(new Block.Table(
                        "Malformed values",
                        List.of("Column", "Value", "Planted", "Flagged", "Error"),
                        counts.stream()
                                .map(each -> List.of(
                                        each.field().column(),
                                        shown(each),
                                        count(each.planted()),
                                        count(each.flagged()),
                                        each.error()))
                                .toList(),
                        marked)));
    }

    public static Finding shape(OneProjection shape) {
        List<String> others =
                shape.others().stream().map(Operator::name).distinct().toList();
        String summary = shape.holds()
                ? "The plan is one projection over a scan, with no join or shuffle."
                : "The plan must be one projection over a scan, but has " + shape.projections()
                        + (shape.projections() == 1 ? " projection" : " projections")
                        + (others.isEmpty() ? "" : " and " + String.join(", ", others)) + ".";
        Set<Integer> lines = shape.others().stream().map(Operator::line).collect(Collectors.toSet());
        return new Finding(
                Finding.Topic.QUERY,
                shape.holds() ? Finding.Outcome.HOLDS : Finding.Outcome.FAILS,
                summary,
                Map.of("projections", shape.projections(), "otherOperators", others),
                List.of(new Block.Code("Plan", shape.plan().text(), lines)));
    }

    private static String disagreement(Flags.Count each) {
        return "In " + each.field().column() + ", the generator planted " + shown(each) + " as malformed "
                + count(each.planted()) + " times, but it is flagged " + count(each.flagged()) + " times"
                + (each.halfFlagged() == 0
                        ? "."
                        : ", and in " + count(each.halfFlagged()) + " rows its flag and its error disagree.");
    }

    private static String shown(Flags.Count each) {
        return each.value().map(value -> "\"" + value + "\"").orElse("NULL");
    }

    private static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }
}
