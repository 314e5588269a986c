package io.sparkassay.report;

import io.sparkassay.data.RetailTables;
import io.sparkassay.finding.Finding;
import io.sparkassay.work.Sample;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Findings that say what the workloads ran on. */
public final class TimingDataFindings {
    private TimingDataFindings() {}

    public static Finding generated(RetailTables tables, RetailTables.Table table) {
        String source = "seeded customers, transactions and events at scale factor " + plain(tables.scale());
        return new Finding(
                Finding.Topic.DATA,
                Finding.Outcome.NOTE,
                String.format(Locale.ROOT, "The table %s has %,d synthetic rows.", table, tables.rows(table)),
                Map.of("table", table.toString(), "source", source, "synthetic", true, "rows", tables.rows(table)),
                List.of());
    }

    public static Finding sampled(Sample sample, Sample.Drawn drawn) {
        return new Finding(
                Finding.Topic.DATA,
                Finding.Outcome.NOTE,
                String.format(
                        Locale.ROOT, "The table %s is %s, with %,d rows.", sample.name(), source(sample), drawn.rows()),
                Map.of(
                        "table",
                        sample.name(),
                        "source",
                        source(sample),
                        "rows",
                        drawn.rows(),
                        "checksum",
                        drawn.checksum()),
                List.of());
    }

    public static Finding unequal(Sample sample, Sample.Drawn first, Sample.Drawn second) {
        return new Finding(
                Finding.Topic.DATA,
                Finding.Outcome.FAILS,
                String.format(
                        Locale.ROOT,
                        "The two sides do not hold the same %s: %s has %,d rows with the checksum %s on one, and %,d with %s on the other.",
                        sample.source(),
                        source(sample),
                        first.rows(),
                        first.checksum(),
                        second.rows(),
                        second.checksum()),
                Map.of("table", sample.name(), "source", source(sample)),
                List.of());
    }

    private static String source(Sample sample) {
        return "a " + plain(sample.percent()) + "% sample of " + sample.source()
                + (sample.key() == null ? "" : " by " + sample.key());
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
