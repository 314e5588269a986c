package io.sparkassay.report;

import io.sparkassay.data.Table;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Findings that say what a scenario's tables were. */
public final class DataFindings {
    private DataFindings() {}

    public static Finding of(String name, Table table, String source, boolean synthetic) {
        List<List<String>> columns = table.columnTypes().entrySet().stream()
                .map(column -> List.of(column.getKey(), column.getValue()))
                .toList();
        List<Block> blocks = new ArrayList<>();
        if (!table.notes().isEmpty()) {
            blocks.add(new Block.Text("How " + name + " was read", String.join(".\n", table.notes()) + "."));
        }
        blocks.add(new Block.Table("Columns of " + name, List.of("column", "type"), columns));
        String origin = synthetic
                ? "synthetic: " + source
                : source + " (" + table.fileCount() + (table.fileCount() == 1 ? " file)" : " files)");
        return new Finding(
                Finding.Topic.DATA,
                Finding.Outcome.NOTE,
                "The table " + name + " is " + origin + ".",
                Map.of("table", name, "source", source, "synthetic", synthetic, "notes", table.notes()),
                blocks);
    }
}
