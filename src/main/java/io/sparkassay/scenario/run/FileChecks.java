package io.sparkassay.scenario.run;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.FolderClaim;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Screening;
import io.sparkassay.plan.DifferenceFindings;
import io.sparkassay.plan.PlacementFindings;
import io.sparkassay.plan.Planning;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.check.Judge;
import io.sparkassay.scenario.edge.EdgeChecks;
import io.sparkassay.scenario.edge.Filling;
import io.sparkassay.scenario.rerun.ComparisonRules;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.DryRun;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Statements;
import io.sparkassay.work.Scripts;
import io.sparkassay.work.dbt.ProjectFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Judges a team's SQL files, each as a script of its own, with one result for each query and each output. */
public final class FileChecks {

    private static final Gap CUT_SHORT = new Gap(
            Gap.Reason.NOT_RUN,
            "A statement with an accepted difference changed something on one side alone, so the rest of the file's work was not compared.");

    private final ScenarioState scenario;
    private final Sides sides;
    private final FolderWalk walk;
    private final ReadAhead ahead;
    private final Judge judge;
    private final DbtProjects dbt;
    private final Filling filling;
    private final EdgeChecks edges;
    private final ComparisonRules scenarioRules;

    public FileChecks(
            ScenarioState scenario,
            Sides sides,
            FolderWalk walk,
            ReadAhead ahead,
            ComparisonRules scenarioRules,
            Judge judge,
            DbtProjects dbt,
            Filling filling,
            EdgeChecks edges) {
        this.scenario = scenario;
        this.sides = sides;
        this.walk = walk;
        this.ahead = ahead;
        this.scenarioRules = scenarioRules;
        this.judge = judge;
        this.dbt = dbt;
        this.filling = filling;
        this.edges = edges;
    }

    /** A query's own ORDER BY is compared. */
    public void requireEveryMatch(String pattern) {
        try {
            onBothSides(
                    pattern,
                    new FolderWalk.Work(
                            new FolderClaim(Topic.RESULTS, "have matching results", 100),
                            sides.both(),
                            Statements::makeRoomToRun,
                            ahead::before,
                            this::compare));
        } finally {
            ahead.forget();
        }
    }

    public void requireEveryMatchOnEdgeCases(String pattern) {
        try {
            onBothSides(
                    pattern,
                    new FolderWalk.Work(
                            new FolderClaim(Topic.RESULTS, "have matching results on edge cases", 100),
                            sides.both(),
                            Statements::makeRoomFor,
                            upcoming -> {},
                            (file, statements, screening) ->
                                    edges.screenFile(statements, i -> file.nameOf(i, statements.size()), screening)));
        } finally {
            // A file that was not run here may be the one that uses a guarantee.
            if (!scenario.options().failed() && scenario.options().shard() == null) {
                edges.noteUnusedGuarantees();
            }
        }
    }

    private void onBothSides(String pattern, FolderWalk.Work work) {
        List<SqlFiles.SqlFile> files = SqlFiles.read(pattern);
        scenario.findings().unlessLacking(Topic.RESULTS, () -> {
            sides.requireRunnable();
            walk.check(pattern, files, work);
        });
    }

    public void requireSharePlanned(double percent, String pattern, Accelerator device) {
        if (percent <= 0 || percent > 100) {
            throw AssayException.badInput("A share of queries must be above 0% and at most 100%.");
        }
        PlacementFindings.Claim claim =
                new PlacementFindings.Claim(Topic.PLANNED, sides.candidate().engine(), device, List.of());
        screen(
                pattern,
                new FolderClaim(Topic.PLANNED, "are planned entirely on " + device.devicePhrase(), percent),
                plans -> PlacementFindings.of(plans, claim));
    }

    public void requireNoKnownDifference(String pattern, List<String> allowed) {
        screen(
                pattern,
                new FolderClaim(Topic.DIFFERENCE, "have no known difference from the CPU", 100),
                plans -> DifferenceFindings.noneBut(allowed, DifferenceFindings.in(plans)));
    }

    private void screen(String pattern, FolderClaim claim, Function<List<Planning>, Finding> check) {
        if (new ProjectFiles(Path.of(pattern)).exist()) {
            Screening screening = claim.screening();
            dbt.screen(pattern, check, screening);
            scenario.findings().check(screening, claim.words(), claim.leastPercent());
        } else {
            walk.check(
                    pattern,
                    SqlFiles.read(pattern),
                    new FolderWalk.Work(
                            claim,
                            List.of(sides.candidate()),
                            Statements::makeRoomFor,
                            upcoming -> {},
                            (file, statements, screening) -> plan(file, statements, check, screening)));
        }
    }

    private void plan(
            SqlFiles.SqlFile file,
            List<Statement> statements,
            Function<List<Planning>, Finding> check,
            Screening screening) {
        Side candidate = sides.candidate();
        for (int i = 0; i < statements.size(); i++) {
            Statement statement = statements.get(i);
            String name = file.nameOf(i, statements.size());
            try {
                Optional<Planning> plan = Optional.of(statement)
                        .filter(Scripts::handlesData)
                        .map(data -> candidate.statements().plan(data.text()));
                if (i < statements.size() - 1) {
                    DryRun.apply(candidate, statement);
                }
                plan.ifPresent(planned -> screening.add(name, statement.text(), check.apply(List.of(planned))));
            } catch (QueryError e) {
                screening.addRefused(name, statement.text(), String.valueOf(e.getMessage()), Judge.kindOf(e));
            }
        }
    }

    /** A statement that only sets things up counts only if it goes wrong. */
    private void compare(SqlFiles.SqlFile file, List<Statement> statements, Screening screening) {

        filling.beforeFile(statements);
        Rules rules = scenarioRules.given().asQueryOrders();
        List<ScriptRun> scripts = sides.both().stream().map(ScriptRun::new).toList();
        List<BothSides<Result>> executed = ahead.take(file, statements).orElse(List.of());
        for (int i = 0; i < statements.size(); i++) {
            Statement statement = statements.get(i);
            Attempt reference = executed.isEmpty()
                    ? scripts.get(0).run(statement, Optional.empty())
                    : scripts.get(0).ran(statement, executed.get(i).reference());
            Attempt candidate = executed.isEmpty()
                    ? scripts.get(1).run(statement, reference.record().result())
                    : scripts.get(1).ran(statement, executed.get(i).candidate());
            if (Stream.of(reference, candidate)
                    .anyMatch(each -> each.record().failure().isPresent()
                            || (each.record().result().isPresent() && !Scripts.describesItsServer(statement)))) {
                judge.screenResults(file.nameOf(i, statements.size()), reference, candidate, rules, screening);
            }
            boolean partedWays = statement.effect() != Statement.Effect.NONE
                    && reference.record().failure().isPresent()
                            != candidate.record().failure().isPresent();
            if (partedWays && !catchesUp(scripts.get(1), statement, candidate, screening)) {
                boolean leavesWork = i < statements.size() - 1
                        || statements.subList(0, i).stream().anyMatch(Statement::writesRows);
                if (latest(screening).upheld()
                        && (leavesWork || !worksWith(screening).isEmpty())) {
                    screening.add(file.name() + " > the rest", "", CUT_SHORT.finding(Topic.RESULTS));
                }
                return;
            }
        }
        judge.screenOutputs(
                file.name() + " > ", scripts.get(0).end(), scripts.get(1).end(), rules, screening);
    }

    /** Where the candidate's error is accepted, it does the statement under the settings that avoid it, so that the rest can be compared. */
    private static boolean catchesUp(ScriptRun script, Statement statement, Attempt candidate, Screening screening) {
        Map<String, String> settings = worksWith(screening);
        return candidate.record().failure().isPresent() && !settings.isEmpty() && script.runUnder(settings, statement);
    }

    private static Map<String, String> worksWith(Screening screening) {
        return latest(screening)
                .evidence(Accepted.WorksWith.class)
                .map(Accepted.WorksWith::worksWith)
                .orElse(Map.of());
    }

    private static Finding latest(Screening screening) {
        List<Screening.Judged> judged = screening.asPart().queries();
        return judged.get(judged.size() - 1).finding();
    }
}
