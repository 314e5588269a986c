package io.sparkassay.compare.explain;

import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.RowNumbers;
import io.sparkassay.compare.rows.RowPair;
import io.sparkassay.compare.rows.ShapeAndFloats;
import io.sparkassay.compare.rows.UnmatchedRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Puts unmatched rows side by side: by key if there is one, and otherwise by likeness. No verdict depends on it. */
public final class Lookalikes {
    private static final int TRIED_PER_ROW = 8;
    private static final int CLUE_COLUMNS = 4;
    private static final int CLUE_SAMPLE = 1000;

    /** Dropping this many of a double's 52 bits hides noise. */
    private static final int NOISY_BITS = 36;

    private final List<Column> columns;
    private final List<RowPair> pairs = new ArrayList<>();
    private List<List<Object>> reference;
    private List<List<Object>> candidate;

    private Lookalikes(List<Column> columns, UnmatchedRows unmatched) {
        this.columns = columns;
        this.reference = unmatched.reference();
        this.candidate = unmatched.candidate();
    }

    static List<RowPair> pair(List<Column> columns, UnmatchedRows unmatched) {
        Lookalikes search = new Lookalikes(columns, unmatched);
        List<Integer> keys = IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).key())
                .boxed()
                .toList();
        if (keys.isEmpty()) {
            search.pairByLikeness();
        } else {
            search.pairSharing(keys, columns.size());
        }
        if (columns.contains(RowNumbers.POSITION)) {
            search.pairs.sort(Comparator.comparing(RowNumbers::positionOf));
        }
        search.reference.forEach(row -> search.pairs.add(new RowPair(row, null)));
        search.candidate.forEach(row -> search.pairs.add(new RowPair(null, row)));
        return search.pairs;
    }

    /** The columns' indexes, from the one with the most distinct values among these rows to the one with the fewest. */
    public static List<Integer> mostDistinctFirst(List<Column> columns, List<List<Object>> rows) {
        long[] distinct = IntStream.range(0, columns.size())
                .mapToLong(i -> rows.stream()
                        .limit(CLUE_SAMPLE)
                        .map(row -> clue(columns, List.of(i), row))
                        .distinct()
                        .count())
                .toArray();
        return IntStream.range(0, columns.size())
                .boxed()
                .sorted(Comparator.comparingLong(i -> -distinct[i]))
                .toList();
    }

    private void pairByLikeness() {
        List<Integer> clues = mostDistinctFirst(columns, reference).stream()
                .limit(CLUE_COLUMNS)
                .toList();
        List<Integer> exact = IntStream.range(0, columns.size())
                .filter(i -> !columns.get(i).approximate())
                .boxed()
                .toList();
        clues.forEach(column -> pairSharing(List.of(column), 1));
        pairSharing(exact, columns.size());
        clues.forEach(column -> pairSharing(List.of(column), (columns.size() + 1) / 2));
        if (reference.size() == 1 && candidate.size() == 1) {
            pairSharing(List.of(), columns.size());
        }
    }

    /** Pairs rows that agree on the shared columns and differ in at most so many. */
    private void pairSharing(List<Integer> shared, int mostDiffering) {
        if (reference.isEmpty() || candidate.isEmpty()) {
            return;
        }
        Map<List<Object>, Set<Integer>> waiting = new HashMap<>();
        for (int i = 0; i < candidate.size(); i++) {
            waiting.computeIfAbsent(clue(columns, shared, candidate.get(i)), unused -> new LinkedHashSet<>())
                    .add(i);
        }
        List<List<Object>> stillAlone = new ArrayList<>();
        for (List<Object> row : reference) {
            Set<Integer> offers = waiting.get(clue(columns, shared, row));
            int best = offers == null ? -1 : closest(row, offers.iterator(), mostDiffering);
            if (offers != null && offers.remove(best)) {
                pairs.add(new RowPair(row, candidate.get(best)));
            } else {
                stillAlone.add(row);
            }
        }
        reference = stillAlone;
        candidate = waiting.values().stream()
                .flatMap(Set::stream)
                .sorted()
                .map(candidate::get)
                .toList();
    }

    private int closest(List<Object> row, Iterator<Integer> offers, int mostDiffering) {
        int best = -1;
        int fewest = mostDiffering + 1;
        for (int tried = 0; tried < TRIED_PER_ROW && offers.hasNext() && fewest > 1; tried++) {
            int offer = offers.next();
            int differing =
                    new RowPair(row, candidate.get(offer)).differing(columns).size();
            if (differing < fewest) {
                fewest = differing;
                best = offer;
            }
        }
        return best;
    }

    private static List<Object> clue(List<Column> columns, List<Integer> shared, List<Object> row) {
        List<Object> clue = new ArrayList<>();
        for (int i : shared) {
            ShapeAndFloats cell = ShapeAndFloats.ofCell(columns.get(i), row.get(i));
            clue.addAll(cell.shape());
            Arrays.stream(cell.floats())
                    .forEach(value -> clue.add(((Double.doubleToLongBits(value) >> (NOISY_BITS - 1)) + 1) >> 1));
        }
        return clue;
    }
}
