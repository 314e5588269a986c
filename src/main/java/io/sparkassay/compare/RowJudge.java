package io.sparkassay.compare;

import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.explain.Difference.Count;
import io.sparkassay.compare.explain.RowJudgement;
import io.sparkassay.compare.large.CachedCopy;
import io.sparkassay.compare.large.DifferenceSearch;
import io.sparkassay.compare.large.Fingerprint;
import io.sparkassay.compare.large.FirstPass;
import io.sparkassay.compare.large.OrderedHash;
import io.sparkassay.compare.large.ResultQuery;
import io.sparkassay.compare.large.RowTotal;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.ComparedColumns;
import io.sparkassay.compare.rows.RowBudget;
import io.sparkassay.compare.rows.RowNumbers;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.compare.rows.Types;
import io.sparkassay.compare.rows.UnmatchedRows;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.CompareSettings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/** Judges the rows of two results whose columns agree: on the client if both are small, and otherwise in Spark. */
final class RowJudge {
    private final BothSides<Result> results;
    private final BothSides<ComparedColumns> layouts;
    private final Rules rules;
    private final CompareSettings settings;
    private final List<Column> columns;
    private final BothSides<List<List<Object>>> heads;

    RowJudge(BothSides<Result> results, Rules rules) {
        this.results = results;
        this.rules = rules;
        this.layouts = results.map(result -> ComparedColumns.of(result.schema(), rules));
        this.settings = results.reference().settings();
        this.columns = layouts.reference().columns();
        this.heads = layouts.with(results, (layout, result) -> layout.project(result.head()));
    }

    boolean inSpark() {
        return !results.reference().complete() || !results.candidate().complete();
    }

    RowJudgement inAnyOrder() {
        if (!inSpark()) {
            return onClient(columns, heads);
        }
        BothSides<RowTotal> totals = results.map(Result::total);
        boolean asRun = layouts.with(results, (layout, result) -> layout.keepsExactValuesOf(result.schema()))
                .equals(new BothSides<>(true, true));
        boolean provable = firstPassesCanProve();
        if (provable && totals.same()) {
            return RowJudgement.match(true);
        }
        Optional<RowJudgement> quick = provable && asRun
                ? new Shortcuts(results, columns, limits(Function.identity())).judge()
                : Optional.empty();
        return quick.orElseGet(() -> byBuckets(totals, asRun));
    }

    /**
     * The first passes were made under the default rules, so they prove a match only if the scenario's rules accept as
     * much.
     */
    private boolean firstPassesCanProve() {
        return results.map(result -> Types.name(result.schema())).same()
                && columns.stream().allMatch(Column::acceptsTheDefault);
    }

    private RowJudgement byBuckets(BothSides<RowTotal> totals, boolean asRun) {
        BothSides<ResultQuery> sources = sources();
        boolean usualRules = asRun && columns.stream().allMatch(Column::hasDefaultTolerance);
        BothSides<Fingerprint> prints =
                usualRules ? results.atOnce(Result::fingerprint) : sources.atOnce(Fingerprint::of);
        RowJudgement judgement = new DifferenceSearch(sources, limits(Function.identity())).judge(prints);
        BothSides<RowTotal> first = asRun ? totals : prints.map(Fingerprint::total);
        if (judgement.difference() == null && first.reference().rulesOut(first.candidate())) {
            return unseenDifference(judgement.decided());
        }
        boolean steady = !usualRules || prints.map(Fingerprint::total).equals(totals);
        return judgement.reproduced() && (steady || judgement.difference() != null)
                ? decided(judgement)
                : onCopies(false);
    }

    RowJudgement inOrder() {
        if (inSpark()) {
            if (firstPassesCanProve()
                    && results.flatten(result -> result.firstPass().flatMap(FirstPass::order))
                            .filter(BothSides::same)
                            .isPresent()) {
                return RowJudgement.match(true);
            }
            // Floats that have rounded apart would spoil the hash.
            boolean hashable =
                    results.map(Result::total).same() || columns.stream().noneMatch(Column::approximate);
            return hashable && sources().atOnce(OrderedHash::of).same() ? RowJudgement.match(true) : onCopies(true);
        }
        BothSides<List<List<Object>>> rows = heads.map(RowNumbers::numberedRows);
        RowJudgement exact = onClient(RowNumbers.numbered(columns), rows);
        return exact.matches()
                ? exact
                : TieJudge.judge(results, rules, ranks -> rankedOnClient(rows, ranks))
                        .orElse(exact);
    }

    /** Judges one stored execution of each side, which holds still however often it is read. */
    private RowJudgement onCopies(boolean numbered) {
        BothSides<ResultQuery> sources = sources();
        try (CachedCopy reference = new CachedCopy(sources.reference());
                CachedCopy candidate = new CachedCopy(sources.candidate())) {
            BothSides<ResultQuery> copies = sources.atOnce(new BothSides<>(reference, candidate), (source, copy) -> {
                copy.fill(source.rows());
                return numbered ? source.numbered(copy) : source.over(copy);
            });
            RowBudget limits = limits(numbered ? RowNumbers::numberedRows : Function.identity());
            BothSides<Fingerprint> prints = copies.atOnce(Fingerprint::of);
            RowJudgement judgement =
                    numbered ? inOrder(copies, limits, prints) : new DifferenceSearch(copies, limits).judge(prints);
            reference.requireIntact();
            candidate.requireIntact();
            return new RowJudgement(decided(judgement).difference(), true, numbered);
        }
    }

    private RowJudgement inOrder(BothSides<ResultQuery> copies, RowBudget limits, BothSides<Fingerprint> prints) {
        Supplier<RowJudgement> exact = () -> new DifferenceSearch(copies, limits).judge(prints);
        Supplier<Optional<RowJudgement>> tiesAside =
                () -> TieJudge.judge(results, rules, ranks -> rankedInSpark(copies, limits, ranks));
        if (prints.reference().total().rulesOut(prints.candidate().total())) {
            // The orders surely differ, and showing where is wasted if only ties moved.
            return tiesAside.get().orElseGet(exact);
        }
        RowJudgement first = exact.get();
        return first.matches() ? first : tiesAside.get().orElse(first);
    }

    private TieJudge.RankedRows rankedOnClient(BothSides<List<List<Object>>> rows, BothSides<Dataset<Row>> ranks) {
        BothSides<List<List<Object>>> read =
                results.atOnce(ranks, (result, side) -> result.source().readAll(side));
        BothSides<List<List<Object>>> ranked = rows.with(
                read,
                (own, places) -> places.stream()
                        .sorted(Comparator.comparing(place -> (Long) place.get(0)))
                        .map(place -> Stream.concat(
                                        own.get(Math.toIntExact((Long) place.get(0)) - 1).stream(),
                                        place.stream().skip(1))
                                .toList())
                        .toList());
        return (cells, judged) -> onClient(judged, ranked.map(side -> ComparedColumns.project(side, cells)));
    }

    private TieJudge.RankedRows rankedInSpark(
            BothSides<ResultQuery> copies, RowBudget limits, BothSides<Dataset<Row>> ranks) {
        BothSides<ResultQuery> ranked = copies.with(ranks, ResultQuery::beside);
        return (cells, judged) -> {
            BothSides<ResultQuery> chosen = ranked.map(side -> side.select(new ComparedColumns(judged, cells)));
            // The examples have no ranks or keys, for which the row's number stands in.
            List<Integer> known = cells.stream()
                    .map(cell -> cell <= columns.size() ? cell : 0)
                    .toList();
            RowBudget budget = new RowBudget(settings, ComparedColumns.project(limits.examples(), known));
            return decided(new DifferenceSearch(chosen, budget).judge(chosen.atOnce(Fingerprint::of)));
        };
    }

    private RowJudgement onClient(List<Column> judged, BothSides<List<List<Object>>> rows) {
        return RowJudgement.of(judged, UnmatchedRows.among(judged, rows.reference(), rows.candidate()), settings);
    }

    /** The totals prove a difference in exact values, although no row could be shown to have it. */
    private RowJudgement unseenDifference(boolean vanished) {
        Count count =
                Count.bySize(results.reference().rows(), results.candidate().rows());
        return new RowJudgement(Difference.of(columns, List.of(), count, 0), true, !vanished);
    }

    private RowJudgement decided(RowJudgement judgement) {
        if (!judgement.decided()) {
            throw AssayException.badInput("Cannot tell whether the results match. Too many rows have the same exact"
                    + " values and floats within tolerance of each other, so they cannot be paired in the client's"
                    + " memory. Add a column that identifies a row, narrow the tolerance, or raise compare.fetchRows.");
        }
        return judgement;
    }

    private BothSides<ResultQuery> sources() {
        return results.with(layouts, (result, layout) -> result.source().select(layout));
    }

    private RowBudget limits(Function<List<List<Object>>, List<List<Object>>> shape) {
        List<List<Object>> examples = new ArrayList<>(shape.apply(heads.reference()));
        examples.addAll(shape.apply(heads.candidate()));
        return new RowBudget(settings, examples);
    }
}
