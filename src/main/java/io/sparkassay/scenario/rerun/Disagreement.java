package io.sparkassay.scenario.rerun;

import io.sparkassay.cause.Search;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.Statement;
import io.sparkassay.scenario.check.Judge;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.work.Execution;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Workspace;
import java.util.List;
import java.util.Optional;

/**
 * Work on which the two sides disagree.
 *
 * @param part what of it is compared
 * @param comparison how that differs, unless a side failed or lacks it
 */
public record Disagreement(
        Attempt reference, Attempt candidate, Judge.Part part, Rules rules, Optional<Comparison> comparison) {
    /** {@link Search#MATCH}, or words that tell this way of disagreeing from others. */
    static String outcome(Attempt reference, Optional<Result> expected, Attempt trial, Judge.Part part, Rules rules) {
        if (reference.record().error().isPresent() || trial.record().error().isPresent()) {
            return trial.failure().equals(reference.failure())
                    ? Search.MATCH
                    : reference.failure() + " against " + trial.failure();
        }
        Optional<Result> actual = part.of(trial);
        if (expected.isEmpty() || actual.isEmpty()) {
            return expected.isEmpty() == actual.isEmpty() ? Search.MATCH : "only one side has it";
        }
        Comparison compared = Comparer.compareOnce(
                expected.get(),
                actual.get(),
                rules.forColumns(expected.get().columnNames(), actual.get().columnNames()));
        return compared.matches()
                ? Search.MATCH
                : compared.schemaChanges() + " " + compared.differingColumns() + " "
                        + (compared.approximate()
                                ? compared.candidate().rows()
                                : compared.candidate().checksum());
    }

    /** The query behind it, as either side would write it. */
    Optional<String> query() {
        Workspace workspace = candidate.side().connection().workspace();
        WorkRecord record = candidate.record();
        return record.failure()
                .map(Execution::statement)
                .or(() -> part.statementOf(record))
                .map(sql -> Statement.of(workspace.unresolve(sql)))
                .flatMap(statement -> statement.isQuery() ? Optional.of(statement.text()) : statement.storedQuery());
    }

    List<String> columns() {
        return comparison.map(Comparison::differingColumns).orElse(List.of());
    }
}
