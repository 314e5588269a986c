package io.sparkassay.compare.explain;

import io.sparkassay.compare.rows.CellText;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.RowPair;
import io.sparkassay.compare.rows.UnmatchedRows;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the rows of two results differ.
 *
 * @param count how many rows have no match
 * @param examined how many differing rows the columns and the largest error were taken from
 * @param columns for each column that differs, in how many of the examined rows it does
 * @param paired how many of the examined rows stand beside a row of the other side
 * @param restMatches whether a comparison without these columns found a match
 */
public record Difference(
        Count count,
        long examined,
        Map<String, Long> columns,
        @Nullable Deviation largest,
        List<String> header,
        List<Sample> sample,
        long paired,
        boolean restMatches) {

    /**
     * The rows of each side that have no match on the other.
     *
     * @param among how many rows were judged, if that was not all of them. The counts are then lower bounds
     */
    public record Count(
            long reference, long candidate, @Nullable Long among) {
        static Count of(UnmatchedRows unmatched) {
            return new Count(unmatched.reference().size(), unmatched.candidate().size(), null);
        }

        /** The least that differs between results of these sizes that are known not to match. */
        public static Count bySize(long reference, long candidate) {
            return reference == candidate
                    ? new Count(1, 1, 0L)
                    : new Count(Math.max(0, reference - candidate), Math.max(0, candidate - reference), 0L);
        }

        /** A changed row is left over on both sides, and counts once. */
        public long rows() {
            return Math.max(reference, candidate);
        }

        public boolean lowerBound() {
            return among != null;
        }
    }

    /** One row on each side as text, or none where a side lacks it, with the indexes of the cells that differ. */
    public record Sample(List<String> reference, List<String> candidate, List<Integer> differing) {}

    public static Difference of(List<Column> columns, UnmatchedRows unmatched, int sampleRows) {
        return of(columns, Lookalikes.pair(columns, unmatched), Count.of(unmatched), sampleRows);
    }

    public static Difference of(List<Column> columns, List<RowPair> pairs, Count count, int sampleRows) {
        long[] differing = new long[columns.size()];
        Deviation largest = null;
        Map<Object, List<RowPair>> kinds = new LinkedHashMap<>();
        for (RowPair pair : pairs) {
            List<Object> reference = pair.reference();
            List<Object> candidate = pair.candidate();
            if (reference == null || candidate == null) {
                kinds.computeIfAbsent(reference == null, unused -> new ArrayList<>())
                        .add(pair);
                continue;
            }
            List<Integer> cells = pair.differing(columns);
            kinds.computeIfAbsent(cells, unused -> new ArrayList<>()).add(pair);
            for (int i : cells) {
                differing[i]++;
                for (Deviation found : Deviation.between(columns.get(i), reference.get(i), candidate.get(i))) {
                    largest = largest == null || found.relative() > largest.relative() ? found : largest;
                }
            }
        }
        Map<String, Long> byName = new LinkedHashMap<>();
        IntStream.range(0, differing.length)
                .filter(i -> differing[i] > 0)
                .forEach(i -> byName.merge(columns.get(i).name(), differing[i], Math::max));
        List<Sample> sample = someOfEach(List.copyOf(kinds.values()), sampleRows).stream()
                .map(pair -> new Sample(
                        texts(columns, pair.reference(), pair.candidate()),
                        texts(columns, pair.candidate(), pair.reference()),
                        pair.differing(columns)))
                .toList();
        return new Difference(
                count,
                pairs.size(),
                byName,
                largest,
                columns.stream().map(Column::name).toList(),
                sample,
                pairs.stream()
                        .filter(pair -> pair.reference() != null && pair.candidate() != null)
                        .count(),
                false);
    }

    public Difference counted(Count better) {
        return new Difference(better, examined, columns, largest, header, sample, paired, restMatches);
    }

    public Difference confirmed() {
        return new Difference(count, examined, columns, largest, header, sample, paired, true);
    }

    /** With the columns that another look found, in the result's order. */
    public Difference withColumnsOf(Difference more) {
        Map<String, Long> all = new LinkedHashMap<>();
        for (String name : header) {
            Stream.of(columns, more.columns)
                    .filter(found -> found.containsKey(name))
                    .forEach(found -> all.putIfAbsent(name, found.get(name)));
        }
        return new Difference(count, examined, all, largest, header, sample, paired, false);
    }

    /** Whether each row without a match was examined beside a row of the other side. The columns' counts are then whole. */
    public boolean pairsEveryRow() {
        return !count.lowerBound() && paired == count.reference() && paired == count.candidate();
    }

    /** A rare kind of difference is shown beside a common one. */
    private static List<RowPair> someOfEach(List<List<RowPair>> kinds, int most) {
        List<RowPair> chosen = new ArrayList<>();
        for (int turn = 0; turn < most; turn++) {
            for (List<RowPair> kind : kinds) {
                if (turn < kind.size() && chosen.size() < most) {
                    chosen.add(kind.get(turn));
                }
            }
        }
        return chosen;
    }

    private static List<String> texts(List<Column> columns, @Nullable List<Object> row, @Nullable List<Object> other) {
        if (row == null) {
            return List.of();
        }
        List<Object> beside = other == null ? row : other;
        return IntStream.range(0, columns.size())
                .mapToObj(i -> CellText.cut(
                        CellText.of(columns.get(i).type(), row.get(i)),
                        CellText.of(columns.get(i).type(), beside.get(i))))
                .toList();
    }
}
