package io.sparkassay.scenario.run;

import io.sparkassay.compare.Result;
import io.sparkassay.connect.Configuration;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.work.Execution;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Writes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A script on one side, run a statement at a time so that each of its queries can be judged as it comes. */
final class ScriptRun {

    private final Side side;
    private final Side.Mark start;
    private final Writes writes;
    private final List<Statement> done = new ArrayList<>();
    private final List<Execution> executions = new ArrayList<>();

    ScriptRun(Side side) {
        this.side = side;
        this.start = side.mark();
        this.writes = side.statements().newWrites();
    }

    Attempt run(Statement statement, Optional<Result> counterpart) {
        Side.Mark before = side.mark();
        WorkRecord record = side.statements().run(statement, counterpart);
        if (record.failure().isEmpty()) {
            writes.add(statement);
            executions.addAll(statement.writesRows() ? record.executions() : List.of());
            done.addAll(statement.effect() == Statement.Effect.NONE ? List.of() : List.of(statement));
        }
        return Attempt.of(side, record)
                .replayedFrom(before, again -> again.statements().run(statement, Optional.empty()));
    }

    /** Runs a statement under settings that hold for it alone. Returns whether it succeeded. */
    boolean runUnder(Map<String, String> settings, Statement statement) {
        Map<String, String> before = new Configuration(side.session()).restoring(settings.keySet());
        assign(settings);
        boolean succeeded = run(statement, Optional.empty()).record().failure().isEmpty();
        assign(before);
        return succeeded;
    }

    /** As statements, so that they are part of the script if it is done again. A setting that stayed could hide later differences. */
    private void assign(Map<String, String> settings) {
        settings.forEach((key, value) -> run(
                        Statement.of(
                                value.equals(Configuration.UNSET)
                                        ? "RESET " + Sql.identifier(key)
                                        : "SET " + Sql.identifier(key) + "=" + Sql.identifier(value)),
                        Optional.empty())
                .record()
                .error()
                .ifPresent(refusal -> {
                    throw refusal;
                }));
    }

    /** For a query that has been executed ahead. */
    Attempt ran(Statement query, Result result) {
        Side.Mark before = side.mark();
        side.statements().admit(List.of(query));
        return Attempt.of(side, side.statements().answered(query, result))
                .replayedFrom(before, again -> again.statements().run(query, Optional.empty()));
    }

    /** What its statements wrote. */
    Attempt end() {
        String text = done.stream().map(Statement::text).collect(Collectors.joining(";\n\n"));
        WorkRecord record = side.statements().record(text, done, executions, writes.output(null));
        return Attempt.of(side, record).replayedFrom(start, again -> {
            ScriptRun second = new ScriptRun(again);
            return done.stream()
                    .map(statement -> second.run(statement, Optional.empty()).record())
                    .filter(each -> each.failure().isPresent())
                    .findFirst()
                    .orElseGet(() -> second.end().record());
        });
    }
}
