package io.sparkassay.scenario.run;

import io.sparkassay.compare.Result;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.rerun.Rerun;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Connection;
import io.sparkassay.scenario.side.History;
import io.sparkassay.scenario.side.Observers;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Variables;
import io.sparkassay.timing.Bench;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.QueryFindings;
import io.sparkassay.work.Recipe;
import io.sparkassay.work.Scripts;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Workload;
import io.sparkassay.work.Workspace;
import io.sparkassay.work.Writes;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Does the sides' work, and reads its results. */
public final class SqlWork {
    private final Context context;
    private final Sides sides;
    private final Observers observers;
    private final Variables variables;
    private final History records;
    private List<Statement> start = List.of();
    private boolean orderIsChecked;

    public SqlWork(Context context, Sides sides, Observers observers, Variables variables) {
        this.variables = variables;
        this.context = context;
        this.sides = sides;
        this.observers = observers;
        this.records = new History(sides);
    }

    public History records() {
        return records;
    }

    /** Knowing that a later step checks the order of rows saves an execution of each side. */
    public void expectOrderToBeChecked(boolean checked) {
        orderIsChecked = checked;
    }

    public void startEachRunWith(String script) {
        start = variables.fill(Scripts.in(script));
    }

    public void runStatement(List<Role> roles, String sql) {
        Statement statement = variables.fill(sql);
        sides.of(roles).forEach(Side::requireRunnable);
        for (Side side : sides.of(roles)) {
            Rerun replay = new Rerun(
                    admitted(side, statement),
                    side.mark(),
                    again -> askWithWrites(admitted(again, statement), statement));
            records.keep(
                    side,
                    shown(side, observers.around(side, statement.text(), false, () -> askWithWrites(side, statement))),
                    replay);
        }
    }

    public void runJob(List<Role> roles, String script) {
        run(sides.of(roles), Recipe.job(start, variables.fill(Scripts.in(script))));
    }

    /** The files in name order, as one job. */
    public void runFiles(List<Role> roles, String pattern) {
        run(sides.of(roles), Recipe.job(start, variables.fill(SqlFiles.script(pattern))));
    }

    public void runWorkload(List<Role> roles, String name) {
        run(sides.of(roles), Recipe.builtIn(name));
    }

    /** The SQL that a side last ran or planned. Of a job or a stream, the query for its output. */
    public String lastQuery(Role role) {
        WorkRecord record = records.asDone(sides.side(role));
        return record.output() instanceof Output.Unread unread
                ? unread.query().text()
                : record.result().map(Result::sql).orElse(record.text());
    }

    public Recipe script(String script) {
        return Recipe.script(start, variables.fill(Scripts.in(script)));
    }

    /** Does a workload once on each side, from its starting state. */
    public void run(List<Side> which, Recipe recipe) {
        which.forEach(Side::requireRunnable);
        for (Side side : which) {
            side.admit(recipe.usersSql());
            Rerun replay = new Rerun(side, side.mark(), again -> {
                again.admit(recipe.usersSql());
                return perform(again, recipe, new Observers());
            });
            WorkRecord record = perform(side, recipe, observers);
            records.keep(side, shown(side, record), replay);
            if (record.failure().isEmpty()) {
                side.mayHaveToRedo(record.statements(), connection -> {
                    Workload again = recipe.in(connection.workspace(), connection::withoutAccelerator);
                    again.reset(connection.workspace());
                    again.run(connection.workspace());
                });
            }
        }
    }

    /** Does a workload once more, and keeps no record of it. Its error is thrown. */
    public Attempt offTheRecord(Side side, Recipe recipe) {
        WorkRecord record = perform(side, recipe, new Observers());
        record.error().ifPresent(error -> {
            throw error;
        });
        return new Attempt(side, record, Optional.empty());
    }

    private WorkRecord perform(Side side, Recipe recipe, Observers watching) {
        Bench bench = bench(side, recipe);
        Workload workload = bench.workload();
        Writes writes = new Writes(bench.workspace(), side.ownsCatalog());
        bench.reset();
        WorkRecord record = watching.around(side, workload.text(), false, () -> {
            WorkRecord done = new WorkRecord(
                    side.engine(),
                    workload.text(),
                    workload.statements(),
                    recipe,
                    workload.execute(bench.workspace(), writes),
                    noResult());
            return workload.endsInItsResult() ? readBack(side, done, workload) : done;
        });
        return withWrites(workload.endsInItsResult() ? record : readBack(side, record, workload), writes);
    }

    private WorkRecord askWithWrites(Side side, Statement statement) {
        WorkRecord record = ask(side, statement, records.counterpart(side));
        Writes writes = new Writes(side.connection().workspace(), side.ownsCatalog());
        if (record.failure().isEmpty()) {
            writes.add(statement);
        }
        return withWrites(record, writes);
    }

    private static WorkRecord withWrites(WorkRecord record, Writes writes) {
        if (record.failure().isPresent()) {
            return record;
        }
        Output.Written written = writes.output(record.result().orElse(null));
        return written.dataSets().isEmpty() && written.gap() == null ? record : record.with(written);
    }

    /** The latest work with its rows, and with the way to do it again. */
    public Attempt attempt(Side side) {
        return new Attempt(side, withRows(side), records.replayOf(side));
    }

    /** Runs one statement that the side has admitted, and leaves the record to the caller. */
    public WorkRecord ask(Side side, Statement statement, Optional<Result> counterpart) {
        Connection connection = side.connection();
        Session session = connection.session();
        String sql = connection.workspace().resolve(statement.text());
        Execution execution;
        Output output = noResult();
        if (Scripts.mayReturnRows(statement)) {
            long began = System.nanoTime();
            try {
                Result result = counterpart
                        .map(other -> other.counterpart(session, sql))
                        .orElseGet(
                                () -> Result.of(session, sql, context.settings().compare(), orderIsChecked));
                execution = Execution.of(result, side::plan);
                output = result.hasColumns() ? new Output.Rows(result) : output;
            } catch (QueryError error) {
                execution = Execution.failed(sql, (System.nanoTime() - began) / 1e9, error);
            }
        } else {
            execution = Execution.attempt(connection.server(), session, sql, () -> session.execute(sql));
        }
        if (execution.error() == null) {
            side.mayHaveToRedo(List.of(statement), again -> again.execute(statement));
        }
        return new WorkRecord(
                side.engine(),
                statement.text(),
                List.of(statement),
                null,
                List.of(Scripts.handlesData(statement) ? execution : execution.withoutData()),
                output);
    }

    /** Does work that is no single statement, in the sight of the probes. */
    public Execution observe(Side side, String text, Runnable effort) {
        return observers.around(
                side, text, false, () -> Execution.attempt(side.server(), side.session(), text, effort));
    }

    /** The latest work with its rows, which are read now if they have not been. */
    public WorkRecord withRows(Side side) {
        WorkRecord record = records.latest(side);
        if (record.output() instanceof Output.Unread unread) {
            Statement query = unread.query();
            record = record.readBack(
                    shown(side, ask(admitted(side, query), query, records.counterpart(side))),
                    record.executions().isEmpty());
            records.amend(side, record);
        }
        return record;
    }

    /** The result of the side's latest work. Its error is thrown, and its lack of a result is a skip. */
    public Result result(Side side) {
        return resultOf(side, withRows(side));
    }

    public static Result resultOf(Side side, WorkRecord record) {
        record.error().ifPresent(error -> {
            throw error;
        });
        return record.result()
                .orElseThrow(() -> Unavailable.skip(
                        Unavailable.Want.MEASUREMENT,
                        "The " + side.role() + "'s work has no result: "
                                + (record.output() instanceof Output.None none
                                        ? none.reason()
                                        : "it wrote tables or files. Write \"Then the outputs match\".")));
    }

    /** What this side answers to the query that the scenario last ran or planned on either side. */
    public Result resultOfLatestOn(Side side) {
        Side lastToWork = records.lastToWork();
        WorkRecord last = records.asDone(lastToWork);
        if (records.find(side).filter(own -> own.text().equals(last.text())).isPresent()) {
            return result(side);
        }
        Statement query = Statement.of(last.statements().size() == 1 ? last.text() : lastQuery(lastToWork.role()));
        return resultOf(side, shown(side, ask(admitted(side, query), query, Optional.empty())));
    }

    /** How to do the side's latest work again. */
    public Recipe recipeOf(Side side) {
        WorkRecord record = records.asDone(side);
        if (record.recipe() == null && record.statements().isEmpty()) {
            throw AssayException.badInput("The " + side.role()
                    + "'s last work was a stream or a fit by Spark ML, which cannot be timed by repeating it.");
        }
        return Objects.requireNonNullElseGet(record.recipe(), () -> Recipe.script(start, record.statements()));
    }

    Bench bench(Side side, Recipe recipe) {
        Workspace workspace = side.connection().workspace();
        return new Bench(side.engine().label(), workspace, recipe.in(workspace, side::preparing));
    }

    private WorkRecord readBack(Side side, WorkRecord done, Workload workload) {
        return workload.result()
                .filter(query -> done.failure().isEmpty())
                .map(query -> done.readBack(ask(side, query, records.counterpart(side)), workload.endsInItsResult()))
                .orElse(done);
    }

    static Side admitted(Side side, Statement statement) {
        side.admit(List.of(statement));
        return side;
    }

    private WorkRecord shown(Side side, WorkRecord record) {
        if (record.result().filter(result -> result.sql().equals(record.text())).isEmpty()) {
            context.findings().add(QueryFindings.asked(side.role(), record.text()));
        }
        record.result().ifPresent(result -> context.findings().add(QueryFindings.answered(side.role(), result)));
        return record;
    }

    private static Output noResult() {
        return new Output.None("its last statement returns no columns.");
    }
}
