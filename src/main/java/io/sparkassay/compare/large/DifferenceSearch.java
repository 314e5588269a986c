package io.sparkassay.compare.large;

import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.explain.RowJudgement;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.FetchedRows;
import io.sparkassay.compare.rows.RowBudget;
import io.sparkassay.compare.rows.UnmatchedRows;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Finds out why two fingerprints differ, by the cheapest route that gives a sure verdict. */
public final class DifferenceSearch {
    /** Up to this many fetches' worth of rows, one sweep costs less than another pass to narrow them down. */
    private static final int SWEPT_FETCHES = 10;

    private static final int MOST_BUCKETS = 1 << 18;
    private static final int MOST_DEPTH = 48;

    /** Narrowing cannot separate many more differing rows than this. */
    private static final int MOST_NARROWED = 30_000;

    private final BothSides<ResultQuery> sources;
    private final RowBudget limits;
    private final List<Column> columns;
    private final int fetchRows;

    public DifferenceSearch(BothSides<ResultQuery> sources, RowBudget limits) {
        this.sources = sources;
        this.limits = limits;
        this.columns = sources.reference().columns();
        this.fetchRows = limits.fetchRows();
    }

    public RowJudgement judge(BothSides<Fingerprint> prints) {
        SuspectBuckets suspects = SuspectBuckets.between(prints);
        if (suspects.buckets().isEmpty()) {
            return RowJudgement.match(true);
        }
        Optional<Fetched> all = fetch(suspects);
        if (all.isPresent()) {
            return explained(all.get().unmatched(), all.get().reproduced());
        }
        Optional<Difference> sampled = suspects.widespread()
                ? new SpotCheck(sources, limits).find(prints.map(Fingerprint::total))
                : Optional.empty();
        return sampled.isPresent()
                ? count(sampled.get(), suspects)
                : narrow(suspects).orElseGet(() -> sweep(suspects));
    }

    /** The verdict is in. What remains is to say how many rows differ, where that is worth its cost. */
    private RowJudgement count(Difference sampled, SuspectBuckets suspects) {
        long among = Objects.requireNonNull(sampled.count().among());
        double share = (double) sampled.count().rows() / among;
        Optional<RowJudgement> counted = Optional.empty();
        if (share <= 0.5 && share * suspects.rows() <= MOST_NARROWED) {
            counted = narrow(suspects);
        }
        if (counted.isEmpty()
                && share <= 0.5
                && suspects.rows() <= limits.settings().countRows()) {
            counted = Optional.of(sweep(suspects));
        }
        Difference whole = counted.map(RowJudgement::difference).orElse(sampled);
        // The slice holds changed rows in pairs. The few rows that a sweep keeps may not.
        boolean explainsAll =
                whole.examined() >= whole.count().rows() && whole.count().rows() <= RowBudget.EXPLAINED_ROWS;
        return RowJudgement.mismatch(explainsAll ? whole : sampled.counted(whole.count()));
    }

    /** Splits the suspect buckets until their rows can be fetched. Empty if they are too many to come apart. */
    private Optional<RowJudgement> narrow(SuspectBuckets first) {
        if (first.rows() <= (long) SWEPT_FETCHES * fetchRows) {
            return Optional.empty();
        }
        SuspectBuckets suspects = first;
        boolean reproduced = true;
        while (suspects.rows() > fetchRows) {
            SuspectBuckets coarse = suspects;
            int wanted = log2(coarse.rows() / fetchRows) + 5;
            int depth = coarse.depth()
                    + Math.min(wanted, log2(MOST_BUCKETS / coarse.buckets().size()));
            if (depth < coarse.depth() + 2 || depth > MOST_DEPTH) {
                return Optional.empty();
            }
            BothSides<Fingerprint> finer =
                    sources.atOnce(source -> Fingerprint.of(source, coarse.rowsOf(source), depth));
            reproduced &= finer.map(Fingerprint::total).equals(coarse.totals());
            suspects = SuspectBuckets.between(finer);
            if (suspects.rows() * 2 > coarse.rows()) {
                return Optional.empty();
            }
        }
        boolean sameRows = reproduced;
        return fetch(suspects).map(rest -> confirm(rest.unmatched(), first, sameRows && rest.reproduced()));
    }

    /**
     * Split buckets cut across groups. Pairing off their rows proves a match, but a row that is left over may still
     * have a match in another bucket, so its whole group is judged again.
     */
    private RowJudgement confirm(UnmatchedRows left, SuspectBuckets first, boolean reproduced) {
        if (left.isEmpty() || columns.stream().noneMatch(Column::approximate)) {
            return explained(left, reproduced);
        }
        List<Long> groups = left.groups(sources.reference()::groupOf);
        String inGroups = SuspectBuckets.oneOf(RowHash.GROUP, groups);
        RowJudgement judgement = unmatched(sources.atOnce(
                        source -> source.read(source.hashed().where(inGroups).limit(fetchRows + 1), fetchRows)))
                .map(rows -> explained(rows, true))
                .orElseGet(() -> sweep(first.holding(groups)));
        return judgement.matches() ? RowJudgement.match(reproduced && judgement.reproduced()) : judgement;
    }

    private RowJudgement sweep(SuspectBuckets suspects) {
        return new SortedSweep(sources, limits).judge(suspects);
    }

    private record Fetched(UnmatchedRows unmatched, boolean reproduced) {}

    private Optional<Fetched> fetch(SuspectBuckets suspects) {
        if (suspects.rows() > fetchRows) {
            return Optional.empty();
        }
        BothSides<FetchedRows> held = sources.atOnce(source -> source.read(suspects.rowsOf(source), fetchRows));
        BothSides<RowTotal> totals = sources.with(held, (source, rows) -> source.totalOf(rows.rows()));
        return unmatched(held).map(rows -> new Fetched(rows, totals.equals(suspects.totals())));
    }

    private Optional<UnmatchedRows> unmatched(BothSides<FetchedRows> held) {
        return held.reference().complete() && held.candidate().complete()
                ? Optional.of(UnmatchedRows.among(
                        columns, held.reference().rows(), held.candidate().rows()))
                : Optional.empty();
    }

    private RowJudgement explained(UnmatchedRows unmatched, boolean reproduced) {
        return unmatched.isEmpty()
                ? RowJudgement.match(reproduced)
                : RowJudgement.of(columns, unmatched, limits.settings());
    }

    private static int log2(long value) {
        return Long.SIZE - 1 - Long.numberOfLeadingZeros(value);
    }
}
