package io.sparkassay.scenario.run;

import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Seen;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.Planning;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.check.Judge;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.DryRun;
import io.sparkassay.scenario.side.FileScope;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Variables;
import io.sparkassay.work.Output;
import io.sparkassay.work.QueryFindings;
import io.sparkassay.work.Recipe;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.dbt.DbtProject;
import io.sparkassay.work.dbt.Task;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Has the sides build a dbt project, or the candidate plan one. */
public final class DbtProjects {
    private final ScenarioState scenario;
    private final Findings findings;
    private final Sides sides;
    private final Probes probes;
    private final Variables variables;

    /** A model's plan, or else the error or the gap that kept it from having one. */
    private record Planned(String name, String sql, Seen<Planning> plan, Optional<QueryError> error) {}

    public DbtProjects(ScenarioState scenario, Sides sides, Probes probes, Variables variables) {
        this.scenario = scenario;
        this.findings = scenario.findings();
        this.sides = sides;
        this.probes = probes;
        this.variables = variables;
    }

    public void build(String folder) {
        sides.requireRunnable();
        List<Task> tasks = tasksIn(folder, sides.both(), Topic.RESULTS);
        for (Side side : sides.both()) {
            Side.Mark start = side.mark();
            WorkRecord record = probes.record(side, "the dbt project " + folder, () -> {
                DbtRun run = new DbtRun(side, tasks);
                describeTests(side, run.tests());
                return run.record();
            });
            findings.add(QueryFindings.asked(side.role(), record.text()));
            side.history()
                    .keep(Attempt.of(side, record)
                            .replayedFrom(start, again -> new DbtRun(again, tasks).record())
                            .timedAs(
                                    (on, watching) -> new SessionWorkload(on, rebuilding(tasks, on), sides, watching)));
        }
    }

    /** Makes the models the candidate's latest work without building them. */
    public void plan(String folder) {
        Side candidate = sides.candidate();
        List<Planned> models = planned(folder);
        models.stream().flatMap(model -> model.error().stream()).findFirst().ifPresent(error -> {
            throw error;
        });
        String text = String.join(";\n\n", models.stream().map(Planned::sql).toList());
        findings.add(QueryFindings.asked(candidate.role(), text));
        WorkRecord record = WorkRecord.of(candidate.engine(), text, List.of(), new Output.None("it was only planned."))
                .withPlans(() -> Seen.together(models.stream().map(Planned::plan)));
        candidate.history().keep(Attempt.of(candidate, record));
    }

    /** Gives each model a result of its own. */
    void screen(String folder, Function<List<Planning>, Finding> check, Screening screening) {
        for (Planned model : planned(folder)) {
            model.error()
                    .ifPresentOrElse(
                            error -> screening.addRefused(
                                    model.name(), model.sql(), String.valueOf(error.getMessage()), Judge.kindOf(error)),
                            () -> screening.add(
                                    model.name(),
                                    model.sql(),
                                    model.plan()
                                            .gap()
                                            .map(gap -> gap.finding(screening.topic()))
                                            .orElseGet(() ->
                                                    check.apply(model.plan().items()))));
        }
    }

    private List<Planned> planned(String folder) {
        Side candidate = sides.candidate();
        List<Task> tasks = tasksIn(folder, List.of(candidate), Topic.PLANNED).stream()
                .filter(task -> task.kind() != Task.Kind.TEST)
                .toList();
        List<Statement> all = tasks.stream()
                .flatMap(task -> task.work().stream())
                .map(Task.Work::statement)
                .toList();
        List<Planned> models = new ArrayList<>();
        List<String> lacking = new ArrayList<>();
        try (FileScope unused = FileScope.open(candidate, all)) {
            for (Task task : tasks) {
                Planned planned = DbtRun.obstacle(task, lacking, candidate)
                        .map(gap -> new Planned(task.name(), "", Seen.nothing(gap), Optional.empty()))
                        .orElseGet(() -> planned(task, candidate));
                if (planned.plan().gap().isPresent()) {
                    lacking.add(task.name());
                }
                if (task.kind() == Task.Kind.MODEL || planned.error().isPresent()) {
                    models.add(planned);
                }
            }
        }
        return models;
    }

    /** A view is planned as its query, since dbt writes nothing for it. */
    private static Planned planned(Task task, Side candidate) {
        Task.Work work = task.work().orElseThrow();
        String sql = work.view()
                .flatMap(view -> work.statement().storedQuery())
                .orElse(work.statement().text());
        work.seed().ifPresent(seed -> candidate.prepare(connection -> seed.register(connection.session())));
        List<Statement> undo =
                DbtRun.undoing(work, candidate.planningConnection().session());
        try {
            work.before().forEach(hook -> DryRun.apply(candidate, hook));
            List<Planning> plan = work.seed().isPresent()
                    ? List.of()
                    : List.of(candidate.statements().plan(sql));
            DryRun.apply(candidate, work.view().orElse(work.statement()));
            return new Planned(task.name(), sql, Seen.whole(plan), Optional.empty());
        } catch (QueryError error) {
            Gap gap = new Gap(Gap.Reason.NOT_PLANNABLE, "Spark refuses " + task.name() + ".");
            return new Planned(task.name(), sql, Seen.nothing(gap), Optional.of(error));
        } finally {
            undo.forEach(statement -> DryRun.apply(candidate, statement));
        }
    }

    private List<Task> tasksIn(String folder, List<Side> which, Topic topic) {
        DbtProject project =
                scenario.limit().paused(() -> DbtProject.in(scenario.run(), Path.of(folder), variables.given()));
        findings.add(project.origin());
        project.omissions(topic).forEach(findings::add);
        return project.tasks(table -> which.stream().allMatch(side -> has(side, table)));
    }

    private static boolean has(Side side, String table) {
        try {
            side.planningConnection().session().schema("SELECT * FROM " + table);
            return true;
        } catch (QueryError absent) {
            return false;
        }
    }

    /** The seeds stay as they were loaded, and only the models are timed. */
    private static Recipe rebuilding(List<Task> tasks, Side side) {
        List<Task.Work> models = tasks.stream()
                .filter(task -> task.kind() == Task.Kind.MODEL)
                .map(task -> task.work()
                        .orElseThrow(() -> new Gap(Gap.Reason.NOT_RUN, task.name() + ": " + task.obstacle()).skip()))
                .toList();
        return Recipe.script(
                models.stream()
                        .map(model -> Statement.of("DROP TABLE IF EXISTS "
                                + model.statement().targets().get(0)))
                        .toList(),
                models.stream()
                        .flatMap(model -> Stream.of(
                                        model.before(),
                                        List.of(model.statement()),
                                        DbtRun.undoing(model, side.session()))
                                .flatMap(List::stream))
                        .toList());
    }

    /** A test that fails on both sides is no difference, and the report should still show it. */
    private void describeTests(Side side, Map<String, Boolean> tests) {
        if (tests.isEmpty()) {
            return;
        }
        List<String> failed = tests.keySet().stream()
                .filter(name -> Boolean.FALSE.equals(tests.get(name)))
                .toList();
        Map<String, String> shown = new TreeMap<>();
        tests.forEach((name, passed) -> shown.put(name, passed ? "passed" : "failed"));
        findings.add(Finding.of(
                        Topic.QUERY,
                        failed.isEmpty() ? Outcome.NOTE : Outcome.CAVEAT,
                        (tests.size() - failed.size()) + " of " + Words.count(tests.size(), "dbt test")
                                + " passed on the "
                                + side.role() + "."
                                + (failed.isEmpty()
                                        ? ""
                                        : " The others: " + Words.shorten(String.join(", ", failed), 300) + "."))
                .showing(Block.Table.of("dbt's tests", "test", "outcome", shown)));
    }
}
