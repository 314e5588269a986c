package io.sparkassay.compare;

import io.sparkassay.compare.explain.RowJudgement;
import io.sparkassay.compare.large.ClientHash;
import io.sparkassay.compare.large.DifferenceSearch;
import io.sparkassay.compare.large.Fingerprint;
import io.sparkassay.compare.large.FirstPass;
import io.sparkassay.compare.large.ResultQuery;
import io.sparkassay.compare.large.RowHash;
import io.sparkassay.compare.large.RowTotal;
import io.sparkassay.compare.large.SideBySideFloats;
import io.sparkassay.compare.large.SuspectBuckets;
import io.sparkassay.compare.large.UserPlan;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.Portable;
import io.sparkassay.compare.rows.RoundingGrid;
import io.sparkassay.compare.rows.RowBudget;
import io.sparkassay.compare.rows.ShapeAndFloats;
import io.sparkassay.compare.rows.Tolerance;
import io.sparkassay.compare.rows.UnmatchedRows;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DoubleType;

/**
 * Settles the usual reasons for unequal totals in one more pass: a wrong cell, and noise. Each way starts from a guess, and
 * gives a verdict only if the totals then prove it. Otherwise {@link DifferenceSearch} takes over.
 */
final class Shortcuts {
    /** Noise of a few last bits must fit between a grid line and the edge of its band. */
    private static final double NARROWEST_BAND = 0x1p-50;

    private final BothSides<Result> results;
    private final BothSides<ResultQuery> sources;
    private final BothSides<RowTotal> totals;
    private final List<Column> columns;
    private final RowBudget limits;

    /** The columns are all that the results have, and differ from the default in their tolerances at most. */
    Shortcuts(BothSides<Result> results, List<Column> columns, RowBudget limits) {
        this.results = results;
        this.sources = results.map(Result::source);
        this.totals = results.map(Result::total);
        this.columns = columns;
        this.limits = limits;
    }

    /** Every column must accept what the default does, since that is what the totals prove. */
    Optional<RowJudgement> judge() {
        return results.flatten(result -> result.firstPass().flatMap(FirstPass::pointer))
                .flatMap(pointers -> {
                    List<Long> buckets = pointers.reference().bucketsAgainst(pointers.candidate());
                    return buckets.isEmpty() ? asNoise() : inBuckets(buckets);
                });
    }

    private Optional<RowJudgement> inBuckets(List<Long> buckets) {
        if ((rows() >> Fingerprint.GROUP_BITS) * buckets.size() > limits.fetchRows()) {
            return Optional.empty();
        }
        return fetch(SuspectBuckets.oneOf(Fingerprint.bucket(0), buckets))
                .filter(held -> totals.with(totalsOf(held), RowTotal::minus).same())
                .map(held -> RowJudgement.of(columns, among(held), limits.settings()));
    }

    /** The first rows tell what kind of noise to expect, unless a shuffle has given each side other first rows. */
    private Optional<RowJudgement> asNoise() {
        if (totals.reference().rulesOut(totals.candidate())
                || !UserPlan.streams(results.reference().executedPlan())) {
            return Optional.empty();
        }
        BothSides<List<List<Object>>> heads = results.atOnce(Result::someRows);
        UnmatchedRows left = among(heads);
        // A single row that rounds apart may be slight noise next to a grid line, so it takes two to suggest more.
        if (left.isEmpty() && roundedApart(heads) > 1) {
            return inStep();
        }
        return hasAChangedFloat(left) ? Optional.empty() : nearGridLines();
    }

    private boolean hasAChangedFloat(UnmatchedRows left) {
        BothSides<Set<List<Object>>> shapes = left.bothSides()
                .map(rows -> rows.stream()
                        .map(row -> ShapeAndFloats.ofRow(columns, row).shape())
                        .collect(Collectors.toSet()));
        return shapes.reference().stream().anyMatch(shapes.candidate()::contains);
    }

    private Optional<RowJudgement> inStep() {
        return new SideBySideFloats(sources, columns, limits)
                .groupsLeft(totals)
                .flatMap(groups -> groups.isEmpty() ? Optional.of(RowJudgement.match(true)) : mismatchIn(groups));
    }

    /** A match here would prove nothing, since no total says that these are the rows which were left. */
    private Optional<RowJudgement> mismatchIn(List<Long> groups) {
        return Optional.of(groups)
                .filter(few -> few.size() <= RowBudget.EXPLAINED_ROWS)
                .flatMap(few -> fetch(SuspectBuckets.oneOf(RowHash.GROUP, few)))
                .map(held -> RowJudgement.of(columns, among(held), limits.settings()))
                .filter(judgement -> !judgement.matches());
    }

    /** Slight noise changes a row's hash only where a float lies next to a grid line, and there are few such rows. */
    private Optional<RowJudgement> nearGridLines() {
        List<Integer> doubles = IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).type() instanceof DoubleType)
                .boxed()
                .toList();
        RoundingGrid grid = RoundingGrid.within(Tolerance.DOUBLE);
        double wanted = Math.min(RowBudget.EXPLAINED_ROWS, limits.fetchRows() / 4.0);
        double band = grid.bandHolding(Math.min(1, wanted / rows() / doubles.size()));
        if (doubles.isEmpty() || band < NARROWEST_BAND) {
            return Optional.empty();
        }
        return fetch(doubles.stream()
                        .map(i -> grid.nearALine(Portable.column(i), band))
                        .collect(Collectors.joining(", ", "greatest(false, ", ")")))
                .filter(held -> {
                    // A row at the edge of the band may have come without its match, and stays in the totals.
                    BothSides<RowTotal> paired =
                            totalsOf(held).with(totalsOf(among(held).bothSides()), RowTotal::minus);
                    return totals.with(paired, RowTotal::minus).same();
                })
                .map(held -> RowJudgement.match(true));
    }

    /** Each side's rows that meet the condition. Empty if they are too many to hold. */
    private Optional<BothSides<List<List<Object>>>> fetch(String condition) {
        int most = limits.fetchRows();
        return sources.atOnce(source -> source.read(source.hashedWhere(condition, most + 1), most))
                .flatten(held -> held.complete() ? Optional.of(held.rows()) : Optional.empty());
    }

    private UnmatchedRows among(BothSides<List<List<Object>>> rows) {
        return UnmatchedRows.among(columns, rows.reference(), rows.candidate());
    }

    private long roundedApart(BothSides<List<List<Object>>> rows) {
        BothSides<Set<RowTotal>> hashes = rows.map(side -> side.stream()
                .map(row -> ClientHash.totalOf(columns, List.of(row)))
                .collect(Collectors.toSet()));
        return hashes.reference().stream()
                .filter(hash -> !hashes.candidate().contains(hash))
                .count();
    }

    private BothSides<RowTotal> totalsOf(BothSides<List<List<Object>>> held) {
        return sources.with(held, ResultQuery::totalOf);
    }

    private long rows() {
        return Math.max(totals.reference().rows(), totals.candidate().rows());
    }
}
