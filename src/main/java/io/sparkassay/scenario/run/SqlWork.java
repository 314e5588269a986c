package io.sparkassay.scenario.run;

import io.sparkassay.config.Role;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.finding.Seen;
import io.sparkassay.plan.Planning;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.check.Timings;
import io.sparkassay.scenario.edge.Filling;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.DryRun;
import io.sparkassay.scenario.side.FileScope;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.SharedWrites;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Variables;
import io.sparkassay.work.Output;
import io.sparkassay.work.QueryFindings;
import io.sparkassay.work.Recipe;
import io.sparkassay.work.Scripts;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Workload;
import io.sparkassay.work.Writes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Has the sides run, time or plan SQL: a query, a job, a folder of scripts or a built-in workload. */
public final class SqlWork {
    private final Findings findings;
    private final Sides sides;
    private final Probes probes;
    private final Variables variables;
    private final Timings timings;
    private final Filling filling;
    private List<Statement> start = List.of();

    public SqlWork(
            ScenarioState scenario, Sides sides, Probes probes, Variables variables, Timings timings, Filling filling) {
        this.filling = filling;
        this.findings = scenario.findings();
        this.sides = sides;
        this.probes = probes;
        this.variables = variables;
        this.timings = timings;
    }

    public void startEachRunWith(String script) {
        start = variables.fill(Scripts.in(script));
    }

    public void runStatement(List<Role> roles, String sql) {
        Statement statement = variables.fill(sql);
        sides.of(roles).forEach(Side::requireRunnable);
        filling.before(sides.of(roles), List.of(statement));
        new SharedWrites(sides).refuse(sides.of(roles), List.of(statement));
        for (Side side : sides.of(roles)) {
            side.statements().admit(List.of(statement));
            Side.Mark before = side.mark();
            WorkRecord record = probes.record(side, statement.text(), () -> runAdmitted(side, statement));
            keep(timedAsItsSql(side, record).replayedFrom(before, again -> {
                again.statements().admit(List.of(statement));
                return runAdmitted(again, statement);
            }));
        }
    }

    public void runJob(List<Role> roles, String script) {
        run(sides.of(roles), Recipe.job(start, variables.fill(Scripts.in(script))));
    }

    /** Runs the files in name order, as one job. */
    public void runFiles(List<Role> roles, String pattern) {
        run(sides.of(roles), Recipe.job(start, variables.fill(SqlFiles.script(pattern))));
    }

    public void runWorkload(List<Role> roles, String name) {
        run(sides.of(roles), Recipe.builtIn(name));
    }

    public void timeScript(String script) {
        sides.requireRunnable();
        Recipe recipe = Recipe.script(start, variables.fill(Scripts.in(script)));
        new SharedWrites(sides).refuse(sides.both(), recipe.usersSql());
        filling.before(sides.both(), recipe.usersSql());
        timings.timeAndRecord(new SessionWorkload.Source(recipe, sides), () -> run(sides.both(), recipe));
    }

    /** Makes statements the candidate's latest work without running them. */
    public void plan(String script) {
        plan(Scripts.in(script));
    }

    /** Plans the files in name order, as one script. */
    public void planFiles(String pattern) {
        plan(SqlFiles.script(pattern));
    }

    /** Work whose timing repeats its statements, after any that a later step says each run starts with. */
    Attempt timedAsItsSql(Side side, WorkRecord record) {
        return Attempt.of(side, record)
                .timedAs((on, watching) ->
                        new SessionWorkload(on, Recipe.script(start, record.statements()), sides, watching));
    }

    private void plan(List<Statement> written) {
        Side candidate = sides.candidate();
        List<Statement> statements = variables.fill(written);
        String text = statements.stream().map(Statement::text).collect(Collectors.joining(";\n\n"));
        findings.add(QueryFindings.asked(candidate.role(), text));
        candidate.statements().vet(statements);
        Output output =
                statements.size() == 1 ? new Output.Unread(statements.get(0)) : new Output.None("it was only planned.");
        candidate
                .history()
                .keep(timedAsItsSql(candidate, candidate.statements().record(text, statements, List.of(), output)));
        List<Planning> plans = new ArrayList<>();
        List<Statement> earlier = statements.subList(0, statements.size() - 1);
        try (FileScope unused = FileScope.open(candidate, earlier)) {
            for (int i = 0; i < statements.size(); i++) {
                Optional.of(statements.get(i))
                        .filter(Scripts::handlesData)
                        .ifPresent(data -> plans.add(candidate.statements().plan(data.text())));
                if (i < earlier.size()) {
                    DryRun.apply(candidate, earlier.get(i));
                }
            }
        }
        candidate.history().amend(record -> record.withPlans(() -> Seen.whole(plans)));
    }

    /** Does a workload once on each side, from its starting state. */
    private void run(List<Side> which, Recipe recipe) {
        which.forEach(Side::requireRunnable);
        filling.before(which, recipe.usersSql());
        new SharedWrites(sides).refuse(which, recipe.usersSql());
        for (Side side : which) {
            SessionWorkload workload = new SessionWorkload(side, recipe, sides, probes);
            workload.prepare();
            Side.Mark before = side.mark();
            WorkRecord record = workload.perform(probes);
            keep(Attempt.of(side, record)
                    .timedAs(new SessionWorkload.Source(recipe, sides))
                    .replayedFrom(before, again -> {
                        SessionWorkload second = new SessionWorkload(again, recipe, sides, new Probes());
                        second.prepare();
                        return second.record();
                    }));
            if (record.failure().isEmpty()) {
                side.statements().mayHaveToRedo(record.statements(), connection -> {
                    Workload again = recipe.in(connection.workspace(), connection::withoutAccelerator);
                    again.reset(connection.workspace());
                    again.run(connection.workspace());
                });
            }
        }
    }

    private WorkRecord runAdmitted(Side side, Statement statement) {
        WorkRecord record = side.statements().runAdmitted(statement, sides.counterpart(side));
        Writes writes = side.statements().newWrites();
        if (record.failure().isEmpty()) {
            writes.add(statement);
        }
        return writes.addedTo(record);
    }

    private void keep(Attempt work) {
        QueryFindings.of(work.side().role(), work.record()).forEach(findings::add);
        work.side().history().keep(work);
    }
}
