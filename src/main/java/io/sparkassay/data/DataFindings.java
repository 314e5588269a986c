package io.sparkassay.data;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.List;

/** Findings that say what a scenario's tables were. */
public final class DataFindings {
    record Reading(List<String> notes) implements Evidence {}

    record Size(long rows) implements Evidence {}

    private DataFindings() {}

    public static Finding of(String name, TableSource source) {
        Table table = source.table();
        List<Block> blocks = new ArrayList<>();
        if (!table.notes().isEmpty()) {
            blocks.add(new Block.Text("How " + name + " was read", String.join(".\n", table.notes()) + "."));
        }
        blocks.add(Block.Table.of("Columns of " + name, "column", "type", table.columnTypes()));
        String origin = source.synthetic()
                ? "synthetic: " + source.description()
                : source.description() + " (" + Words.count(table.fileCount(), "file") + ")";
        return Finding.note(
                        Topic.DATA,
                        "The table " + name + " is " + origin + ".",
                        new DataEvidence(name, source.description(), source.synthetic()),
                        new Reading(table.notes()))
                .showing(blocks);
    }

    public static Finding generated(RetailTables tables, RetailTables.Table table) {
        String source = "seeded customers, transactions and events at scale factor " + Words.exact(tables.scale());
        return Finding.note(
                Topic.DATA,
                "The table " + table + " has " + Words.grouped(tables.rows(table)) + " synthetic rows.",
                new DataEvidence(table.toString(), source, true),
                new Size(tables.rows(table)));
    }
}
