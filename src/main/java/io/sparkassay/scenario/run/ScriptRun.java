package io.sparkassay.scenario.run;

import io.sparkassay.compare.Result;
import io.sparkassay.connect.Statement;
import io.sparkassay.scenario.rerun.Rerun;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.work.Execution;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Writes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A script on one side, run a statement at a time so that each of its queries can be judged as it comes. */
final class ScriptRun {
    private final SqlWork work;
    private final Side side;
    private final Side.Mark start;
    private final Writes writes;
    private final List<Statement> done = new ArrayList<>();
    private final List<Execution> executions = new ArrayList<>();

    ScriptRun(SqlWork work, Side side) {
        this.work = work;
        this.side = side;
        this.start = side.mark();
        this.writes = new Writes(side.connection().workspace(), side.ownsCatalog());
    }

    Attempt run(Statement statement, Optional<Result> counterpart) {
        Rerun replay = new Rerun(
                side, side.mark(), again -> work.ask(SqlWork.admitted(again, statement), statement, Optional.empty()));
        WorkRecord record = work.ask(SqlWork.admitted(side, statement), statement, counterpart);
        if (record.failure().isEmpty()) {
            writes.add(statement);
            executions.addAll(statement.writesRows() ? record.executions() : List.of());
            done.addAll(statement.effect() == Statement.Effect.NONE ? List.of() : List.of(statement));
        }
        return new Attempt(side, record, Optional.of(replay));
    }

    /** What its statements wrote. */
    Attempt end() {
        String text = done.stream().map(Statement::text).collect(Collectors.joining(";\n\n"));
        WorkRecord record = new WorkRecord(side.engine(), text, done, null, executions, writes.output(null));
        return new Attempt(side, record, Optional.of(new Rerun(side, start, again -> {
            ScriptRun second = new ScriptRun(work, again);
            return done.stream()
                    .map(statement -> second.run(statement, Optional.empty()).record())
                    .filter(each -> each.failure().isPresent())
                    .findFirst()
                    .orElseGet(() -> second.end().record());
        })));
    }
}
