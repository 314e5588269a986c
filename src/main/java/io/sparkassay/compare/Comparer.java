package io.sparkassay.compare;

import io.sparkassay.compare.Comparison.SecondRun;
import io.sparkassay.compare.Comparison.Summary;
import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.explain.RowJudgement;
import io.sparkassay.compare.explain.SchemaChanges;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.ComparedColumns;
import io.sparkassay.compare.rows.Portable;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.connect.QueryError;
import java.util.List;
import org.apache.spark.sql.types.StructField;

/** Compares two results of any size. They may be on servers that share nothing. */
public final class Comparer {
    private static final int MOST_COLUMN_SEARCHES = 3;

    private Comparer() {}

    /** After a mismatch it runs the reference's query again, to see whether that agrees with itself. */
    public static Comparison compare(Result reference, Result candidate, Rules asked) {
        Comparison once = compareOnce(reference, candidate, asked);
        return once.difference() == null
                ? once
                : once.after(runAgain(reference, once.rules(), once.onlyOrder()), List.of());
    }

    public static Comparison compareOnce(Result reference, Result candidate, Rules asked) {
        Rules rules = asked.forQuery(reference.sql());
        ComparedColumns.check(rules, reference.schema(), candidate.schema());
        BothSides<Result> results = new BothSides<>(reference, candidate);
        BothSides<List<Column>> columns =
                results.map(result -> comparable(result, rules).columns());
        List<String> schemaChanges = SchemaChanges.between(columns.reference(), columns.candidate());
        RowJudge judge = new RowJudge(results, rules);
        RowJudgement anyOrder = schemaChanges.isEmpty() ? judge.inAnyOrder() : RowJudgement.match(true);
        boolean orderDecides = schemaChanges.isEmpty() && rules.ordered() && anyOrder.matches();
        Difference difference = (orderDecides ? judge.inOrder() : anyOrder).difference();
        return new Comparison(
                rules,
                Summary.of(reference),
                Summary.of(candidate),
                judge.inSpark(),
                reference.approximate() || candidate.approximate(),
                schemaChanges,
                difference,
                orderDecides && difference != null,
                !anyOrder.reproduced(),
                SecondRun.NONE,
                List.of());
    }

    /**
     * Finds out whether the columns that were seen to differ are all that do, by comparing the results without them. The
     * rows that a large comparison examines, or an order that it never got to, may have hidden more.
     */
    public static Comparison withEveryColumn(Comparison compared, BothSides<Result> results) {
        Difference known = compared.difference();
        if (known == null
                || compared.differsOnlyInItsColumns()
                || compared.onlyOrder()
                || compared.reference().rows() != compared.candidate().rows()) {
            return compared;
        }
        try {
            for (int turn = 0; turn < MOST_COLUMN_SEARCHES && !known.columns().isEmpty(); turn++) {
                Rules others =
                        compared.rules().apartFrom(List.copyOf(known.columns().keySet()));
                if (others.leavesNoneOf(results.reference().columnNames())) {
                    return compared.with(known.confirmed());
                }
                Comparison rest = compareOnce(results.reference(), results.candidate(), others);
                Difference more = rest.difference();
                if (more == null) {
                    return compared.with(rest.matches() && !rest.unsteady() ? known.confirmed() : known);
                }
                if (rest.onlyOrder() || more.columns().isEmpty()) {
                    break;
                }
                known = known.withColumnsOf(more);
            }
        } catch (AssayException couldNotTell) {
            // The mismatch stands, and its columns are reported as possibly not all.
        }
        return compared.with(known);
    }

    static ComparedColumns comparable(Result result, Rules rules) {
        ComparedColumns layout = ComparedColumns.of(result.schema(), rules);
        for (int position : layout.positions()) {
            StructField field = result.schema().fields()[position];
            Portable.obstacle(field).ifPresent(type -> {
                throw AssayException.badInput("The column \"" + field.name() + "\" cannot be compared: its type is "
                        + type + ". Convert it in the query, or add: Given the column \"" + field.name()
                        + "\" is ignored");
            });
        }
        return layout;
    }

    private static SecondRun runAgain(Result reference, Rules rules, boolean inOrder) {
        if (!inOrder
                && reference.wasReproduced()
                && comparable(reference, rules).columns().stream().allMatch(Column::acceptsTheDefault)) {
            return SecondRun.AGREED;
        }
        try {
            return reference
                    .again()
                    .map(second -> agrees(reference, second, rules, inOrder) ? SecondRun.AGREED : SecondRun.DISAGREED)
                    .orElse(SecondRun.NONE);
        } catch (QueryError failedThisTime) {
            return SecondRun.DISAGREED;
        } catch (AssayException couldNotTell) {
            // The mismatch stands, and matters more than the reason why its cause stays unknown.
            return SecondRun.NONE;
        }
    }

    private static boolean agrees(Result first, Result second, Rules rules, boolean inOrder) {
        if (rules.ignored().isEmpty()
                && rules.leeway().isEmpty()
                && first.total().rulesOut(second.total())) {
            return false;
        }
        RowJudge judge = new RowJudge(new BothSides<>(first, second), rules);
        return (inOrder ? judge.inOrder() : judge.inAnyOrder()).matches();
    }
}
