package io.sparkassay.scenario.check;

import io.sparkassay.compare.Result;
import io.sparkassay.config.Role;
import io.sparkassay.connect.Statement;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.Output;
import io.sparkassay.work.QueryFindings;
import io.sparkassay.work.WorkRecord;
import java.util.Optional;

/** Reads the rows of the sides' latest work. */
public final class LatestResults {
    private final Findings findings;
    private final Sides sides;

    public LatestResults(ScenarioState scenario, Sides sides) {
        this.findings = scenario.findings();
        this.sides = sides;
    }

    /** The result of the side's latest work. Its error is thrown, and its lack of a result is a skip. */
    public Result of(Side side) {
        return withRows(side).record().requireResult(side.role());
    }

    /** The SQL that a side last ran or planned. Of a job or a stream, the query for its output. */
    public String lastQuery(Role role) {
        WorkRecord record = sides.side(role).history().lastDone().record();
        return record.output() instanceof Output.Unread unread
                ? unread.query().text()
                : record.result().map(Result::sql).orElse(record.text());
    }

    /** The latest work with its rows, which are read now if they have not been. */
    Attempt withRows(Side side) {
        if (side.history().latest().record().output() instanceof Output.Unread unread) {
            WorkRecord reading = shown(side, unread.query(), sides.counterpart(side));
            side.history()
                    .amend(record ->
                            record.readBack(reading, record.executions().isEmpty()));
        }
        return side.history().latest();
    }

    /** What this side answers to the query that the scenario last ran or planned on either side. */
    Result ofLatestQueryOn(Side side) {
        Side lastToWork = sides.lastToWork();
        WorkRecord last = lastToWork.history().lastDone().record();
        if (side.history()
                .find()
                .filter(own -> own.record().text().equals(last.text()))
                .isPresent()) {
            return of(side);
        }
        Statement query = Statement.of(last.statements().size() == 1 ? last.text() : lastQuery(lastToWork.role()));
        return shown(side, query, Optional.empty()).requireResult(side.role());
    }

    private WorkRecord shown(Side side, Statement query, Optional<Result> counterpart) {
        WorkRecord record = side.statements().run(query, counterpart);
        QueryFindings.of(side.role(), record).forEach(findings::add);
        return record;
    }
}
