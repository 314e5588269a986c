package io.sparkassay.compare.explain;

import io.sparkassay.compare.explain.Difference.Sample;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that differ, as sentences, tables and data.
 *
 * @param reference what to call the trusted result
 */
public record DifferenceBlocks(Difference difference, String reference, String candidate) {
    private static final int NAMED_COLUMNS = 5;
    private static final int SHOWN_COLUMNS = 12;

    record Differing(
            long differingRows,
            boolean differingRowsIsLowerBound,
            List<String> differingColumns,
            @Nullable LargestError largestError)
            implements Evidence {}

    record LargestError(String column, String reference, String candidate, double relative) {}

    public List<String> sentences(long allRows, boolean otherColumnsMatch) {
        Difference.Count count = difference.count();
        Long among = count.among();
        List<String> sentences = new ArrayList<>();
        sentences.add((count.lowerBound() ? "At least " : "") + Words.grouped(count.rows()) + " of "
                + Words.rows(Math.max(allRows, count.rows()))
                + (count.rows() == 1 ? " differs" : " differ")
                + (among == null || among == 0 ? "" : ", judging only " + Words.grouped(among) + " of them") + ".");
        List<String> columns = List.copyOf(difference.columns().keySet());
        if (!columns.isEmpty()) {
            List<String> named = new ArrayList<>(difference.columns().entrySet().stream()
                    .limit(NAMED_COLUMNS)
                    .map(column ->
                            column.getKey() + (columns.size() == 1 ? "" : " (" + rowsOf(column.getValue()) + ")"))
                    .toList());
            if (columns.size() > named.size()) {
                named.add((columns.size() - named.size()) + " more");
            }
            sentences.add((columns.size() == 1 ? "The column that differs is " : "The columns that differ are ")
                    + Words.list(named) + ".");
            if (!sawAll() && columns.size() < difference.header().size()) {
                sentences.add(
                        otherColumnsMatch ? "The other columns match in every row." : "Other columns may differ too.");
            }
        }
        Deviation largest = difference.largest();
        if (largest != null) {
            sentences.add("The largest error" + (sawAll() ? "" : " seen") + " is in " + largest.column() + ": "
                    + largest.reference() + " against " + largest.candidate() + ", off by " + brief(largest.absolute())
                    + (largest.inSeconds()
                            ? " s ("
                            : " ("
                                    + brief(BigDecimal.valueOf(largest.relative())
                                            .movePointRight(2)) + "%; ")
                    + "tolerance "
                    + largest.tolerance() + ").");
        }
        return sentences;
    }

    private String rowsOf(long seen) {
        return (difference.pairsEveryRow() ? "" : "at least ") + Words.rows(seen);
    }

    public ColumnDifferences byColumn(boolean otherColumnsMatch) {
        return new ColumnDifferences(difference.columns(), !difference.pairsEveryRow(), otherColumnsMatch);
    }

    public List<Block> blocks() {
        List<Block> blocks = new ArrayList<>();
        if (!difference.sample().isEmpty()) {
            blocks.add(sample());
        }
        if (difference.columns().size() > 1) {
            blocks.add(new Block.Table(
                    "Columns that differ"
                            + (sawAll() ? "" : ", in the " + Words.rows(difference.examined()) + " examined"),
                    List.of("column", "rows"),
                    difference.columns().entrySet().stream()
                            .map(column -> List.of(column.getKey(), Words.grouped(column.getValue())))
                            .toList()));
        }
        return blocks;
    }

    public Evidence evidence() {
        Deviation largest = difference.largest();
        return new Differing(
                difference.count().rows(),
                difference.count().lowerBound(),
                List.copyOf(difference.columns().keySet()),
                largest == null
                        ? null
                        : new LargestError(
                                largest.column(), largest.reference(), largest.candidate(), largest.relative()));
    }

    private boolean sawAll() {
        return !difference.count().lowerBound()
                && difference.examined() >= difference.count().rows();
    }

    /** Each row of the reference stands directly above what the candidate made of it. */
    private Block sample() {
        List<Integer> shown = shownColumns();
        List<String> header = new ArrayList<>(List.of(""));
        shown.forEach(column -> header.add(difference.header().get(column)));
        List<List<String>> rows = new ArrayList<>();
        Set<Block.Cell> marked = new HashSet<>();
        for (Sample pair : difference.sample()) {
            boolean alone = pair.reference().isEmpty() || pair.candidate().isEmpty();
            for (boolean ofReference : List.of(true, false)) {
                List<String> cells = ofReference ? pair.reference() : pair.candidate();
                if (cells.isEmpty()) {
                    continue;
                }
                List<String> row =
                        new ArrayList<>(List.of((ofReference ? reference : candidate) + (alone ? " only" : "")));
                if (alone) {
                    marked.add(new Block.Cell(rows.size(), 0));
                }
                for (int column : shown) {
                    if (pair.differing().contains(column)) {
                        marked.add(new Block.Cell(rows.size(), row.size()));
                    }
                    row.add(cells.get(column));
                }
                rows.add(row);
            }
        }
        int hidden = difference.header().size() - shown.size();
        String title =
                (sawAll() && difference.examined() == difference.sample().size() ? "The" : "Some") + " rows that differ"
                        + (hidden == 0 ? "" : ", without " + Words.count(hidden, "column") + " that agree");
        return new Block.Table(title, header, rows, marked);
    }

    /** The columns to show of a wide row: those that differ, and the first of the others. */
    private List<Integer> shownColumns() {
        Set<Integer> shown = new HashSet<>(Set.of(0));
        difference.sample().forEach(pair -> shown.addAll(pair.differing()));
        boolean alone =
                difference.sample().stream().anyMatch(pair -> pair.differing().isEmpty());
        IntStream.range(0, difference.header().size())
                .takeWhile(column -> alone || shown.size() < SHOWN_COLUMNS)
                .forEach(shown::add);
        return shown.stream().sorted().toList();
    }

    private static String brief(BigDecimal value) {
        BigDecimal rounded = value.round(new MathContext(3)).stripTrailingZeros();
        return rounded.scale() < 0 && rounded.scale() > -12
                ? rounded.toPlainString()
                : rounded.toString().replace('E', 'e');
    }
}
