package io.sparkassay.scenario.rerun;

import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.work.Execution;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Work on which the two sides disagree.
 *
 * @param part what of it is compared
 * @param comparison how that differs, unless a side failed or lacks it
 */
public record Disagreement(
        Attempt reference, Attempt candidate, Answer part, Rules rules, Optional<Comparison> comparison) {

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

    /** Spark's words for each error on either side, caught or not. */
    String errors() {
        return Stream.of(reference.record(), candidate.record())
                .flatMap(record -> Stream.concat(
                        record.failure().stream(),
                        Stream.ofNullable(record.traces()).flatMap(traces -> traces.caught().stream())))
                .flatMap(execution -> Stream.ofNullable(execution.error()))
                .map(QueryError::sparkMessage)
                .collect(Collectors.joining("\n"));
    }

    List<String> columns() {
        return comparison.map(Comparison::differingColumns).orElse(List.of());
    }
}
