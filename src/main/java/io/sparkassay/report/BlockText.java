package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Words;
import io.sparkassay.verdict.ScenarioResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Evidence as plain text, for the console and junit.xml. A {@code >} stands where the page would highlight. */
final class BlockText {
    private static final int MOST_LINES = 30;
    private static final int MOST_FINDINGS = 3;
    private static final int WIDEST_CELL = 100;
    private static final int WIDEST_LINE = 200;

    private BlockText() {}

    /** The scenario's problem, and the evidence of its first failing findings. */
    static String explain(ScenarioResult scenario) {
        List<Finding> failing = scenario.findings().stream()
                .filter(finding -> scenario.status().isRed() && finding.outcome() == Outcome.FAILS)
                .toList();
        String message = scenario.keyFinding();
        List<String> lines = new ArrayList<>(message.lines().toList());
        for (Finding finding : failing.subList(0, Math.min(MOST_FINDINGS, failing.size()))) {
            if (!message.contains(finding.summary().strip())) {
                lines.addAll(finding.summary().lines().toList());
            }
            finding.blocks().forEach(block -> lines.addAll(of(block)));
        }
        if (failing.size() > MOST_FINDINGS) {
            lines.add("... and " + (failing.size() - MOST_FINDINGS) + " more in the report");
        }
        return Words.printable(String.join("\n", lines));
    }

    private static List<String> of(Block block) {
        if (block instanceof Block.Text text) {
            return titled(block, text.text().lines().map(line -> "  " + line).toList());
        }
        if (block instanceof Block.Code code) {
            return titled(block, code(code));
        }
        if (block instanceof Block.SideBySide pair) {
            return Stream.concat(of(pair.reference()).stream(), of(pair.candidate()).stream())
                    .toList();
        }
        return block instanceof Block.Table table ? titled(block, table(table)) : List.of();
    }

    private static List<String> titled(Block block, List<String> body) {
        List<String> lines = new ArrayList<>(List.of(block.title() + ":"));
        lines.addAll(body.subList(0, Math.min(MOST_LINES, body.size())));
        if (body.size() > MOST_LINES) {
            lines.add("  ... " + (body.size() - MOST_LINES) + " more lines in the report");
        }
        return lines;
    }

    /** Of a long text with marks, only the marked lines: they might all lie past the cut. */
    private static List<String> code(Block.Code code) {
        List<String> lines = code.text().lines().toList();
        boolean whole = lines.size() <= MOST_LINES || code.markedLines().isEmpty();
        return IntStream.range(0, lines.size())
                .filter(i -> whole || code.markedLines().contains(i))
                .mapToObj(i -> (code.markedLines().contains(i) ? "> " : "  ") + cut(lines.get(i), WIDEST_LINE))
                .toList();
    }

    /** Of a long table with marks, only the marked rows. */
    private static List<String> table(Block.Table table) {
        List<List<String>> rows = new ArrayList<>(List.of(table.header()));
        Set<Integer> marked = table.marked().stream().map(Block.Cell::row).collect(Collectors.toSet());
        boolean whole = table.rows().size() <= MOST_LINES || marked.isEmpty();
        for (int row = 0; row < table.rows().size(); row++) {
            if (!whole && !marked.contains(row)) {
                continue;
            }
            List<String> cells = new ArrayList<>();
            for (String value : table.rows().get(row)) {
                String shown = cut(Objects.requireNonNullElse(value, "NULL").replace("\n", "\\n"), WIDEST_CELL);
                cells.add(table.marked().contains(new Block.Cell(row, cells.size())) ? ">" + shown + "<" : shown);
            }
            rows.add(cells);
        }
        Map<Integer, Integer> widths = new HashMap<>();
        rows.forEach(cells -> IntStream.range(0, cells.size())
                .forEach(i -> widths.merge(i, cells.get(i).length(), Math::max)));
        return rows.stream()
                .map(cells -> IntStream.range(0, cells.size())
                        .mapToObj(i -> cells.get(i)
                                + " "
                                        .repeat(widths.getOrDefault(i, 0)
                                                - cells.get(i).length()))
                        .collect(Collectors.joining(" | ", "  | ", " |")))
                .toList();
    }

    private static String cut(String text, int length) {
        return text.length() <= length ? text : text.substring(0, length - 3) + "...";
    }
}
