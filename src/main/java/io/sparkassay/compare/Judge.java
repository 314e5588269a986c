package io.sparkassay.compare;

import io.sparkassay.compare.Difference.Count;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.CompareSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Judges the rows of two results whose columns agree: on the client if both are small, and otherwise in Spark. */
final class Judge {
    private final Both<Result> results;
    private final Both<Layout> layouts;
    private final CompareSettings settings;
    private final List<Column> columns;
    private final Both<List<List<Object>>> heads;

    Judge(Both<Result> results, Rules rules) {
        this.results = results;
        this.layouts = results.map(result -> Layout.of(result.schema(), rules));
        this.settings = results.reference().settings();
        this.columns = layouts.reference().columns();
        this.heads = layouts.with(results, (layout, result) -> layout.project(result.head()));
    }

    boolean inSpark() {
        return !results.reference().complete() || !results.candidate().complete();
    }

    Judgement inAnyOrder() {
        if (!inSpark()) {
            return onClient(columns, heads);
        }
        Both<Total> totals = results.map(Result::total);
        boolean asRun = layouts.with(results, (layout, result) -> layout.keepsExactValuesOf(result.schema()))
                .equals(new Both<>(true, true));
        boolean sameSchema = results.map(result -> Types.name(result.schema())).same();
        if (sameSchema && totals.same() && columns.stream().allMatch(Column::acceptsTheDefault)) {
            return Judgement.match(true);
        }
        Both<Source> sources = sources();
        boolean usualRules = asRun && columns.stream().allMatch(Column::hasDefaultTolerance);
        Both<Fingerprint> prints = usualRules ? results.atOnce(Result::fingerprint) : sources.atOnce(Fingerprint::of);
        Judgement judgement = new Search(sources, limits(Function.identity())).judge(prints);
        Both<Total> first = asRun ? totals : prints.map(Fingerprint::total);
        if (judgement.difference() == null && first.reference().rulesOut(first.candidate())) {
            return unseenDifference(judgement.decided());
        }
        boolean steady = !usualRules || prints.map(Fingerprint::total).equals(totals);
        return judgement.reproduced() && (steady || judgement.difference() != null)
                ? decided(judgement)
                : onCopies(false);
    }

    Judgement inOrder() {
        return inSpark() ? onCopies(true) : onClient(Order.numbered(columns), heads.map(Order::numberedRows));
    }

    /** Judges one stored execution of each side, which holds still however often it is read. */
    private Judgement onCopies(boolean numbered) {
        Both<Source> sources = sources();
        try (Stored reference = new Stored(sources.reference());
                Stored candidate = new Stored(sources.candidate())) {
            Both<Source> copies = sources.atOnce(new Both<>(reference, candidate), (source, copy) -> {
                copy.fill(source.rows());
                return numbered ? source.numbered(copy) : source.over(copy);
            });
            Limits limits = limits(numbered ? Order::numberedRows : Function.identity());
            Judgement judgement = new Search(copies, limits).judge(copies.atOnce(Fingerprint::of));
            reference.requireIntact();
            candidate.requireIntact();
            return new Judgement(decided(judgement).difference(), true, numbered);
        }
    }

    private Judgement onClient(List<Column> judged, Both<List<List<Object>>> rows) {
        Unmatched unmatched = Unmatched.among(judged, rows.reference(), rows.candidate());
        return unmatched.isEmpty()
                ? Judgement.match(true)
                : Judgement.mismatch(Difference.of(judged, unmatched, settings.sampleRows()));
    }

    /** The totals prove a difference in exact values, although no row could be shown to have it. */
    private Judgement unseenDifference(boolean vanished) {
        Count count =
                Count.bySize(results.reference().rows(), results.candidate().rows());
        return new Judgement(Difference.of(columns, List.of(), count, 0), true, !vanished);
    }

    private Judgement decided(Judgement judgement) {
        if (!judgement.decided()) {
            throw AssayException.badInput("Cannot tell whether the results match. Too many rows have the same exact"
                    + " values and floats within tolerance of each other, so they cannot be paired in the client's"
                    + " memory. Add a column that identifies a row, narrow the tolerance, or raise compare.fetchRows.");
        }
        return judgement;
    }

    private Both<Source> sources() {
        return results.with(layouts, (result, layout) -> result.source().select(layout));
    }

    private Limits limits(Function<List<List<Object>>, List<List<Object>>> shape) {
        List<List<Object>> examples = new ArrayList<>(shape.apply(heads.reference()));
        examples.addAll(shape.apply(heads.candidate()));
        return new Limits(settings, examples);
    }
}
