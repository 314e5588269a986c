package io.sparkassay.scenario.run;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Lack;
import io.sparkassay.finding.Screening;
import io.sparkassay.plan.DifferenceFindings;
import io.sparkassay.plan.PlacementFindings;
import io.sparkassay.plan.Planning;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.check.Judge;
import io.sparkassay.scenario.edge.EdgeChecks;
import io.sparkassay.scenario.edge.Filling;
import io.sparkassay.scenario.rerun.ComparisonRules;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.DryRun;
import io.sparkassay.scenario.side.FileScope;
import io.sparkassay.scenario.side.SharedWrites;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Statements;
import io.sparkassay.scenario.side.Tables;
import io.sparkassay.scenario.side.Variables;
import io.sparkassay.work.Scripts;
import io.sparkassay.work.dbt.ProjectFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Judges a team's SQL files, each as a script of its own, with one result for each query and each output. */
public final class FileChecks {
    private static final Duration PROGRESS_EVERY = Duration.ofSeconds(10);

    private final Findings findings;
    private final Sides sides;
    private final Variables variables;
    private final Tables tables;

    private final Judge judge;
    private final DbtProjects dbt;
    private final Filling filling;
    private final EdgeChecks edges;
    private final ComparisonRules scenarioRules;

    public FileChecks(
            ScenarioState scenario,
            Sides sides,
            Variables variables,
            Tables tables,
            ComparisonRules scenarioRules,
            Judge judge,
            DbtProjects dbt,
            Filling filling,
            EdgeChecks edges) {
        this.filling = filling;
        this.edges = edges;
        this.dbt = dbt;
        this.findings = scenario.findings();
        this.sides = sides;
        this.variables = variables;
        this.tables = tables;

        this.scenarioRules = scenarioRules;
        this.judge = judge;
    }

    /** A query's own ORDER BY is compared. */
    public void requireEveryMatch(String pattern) {
        onBothSides(pattern, (files, screening) -> {
            forEach(
                    pattern,
                    files,
                    sides.both(),
                    Statements::makeRoomToRun,
                    screening,
                    (file, statements) -> compare(file, statements, screening));
            findings.check(screening, "have matching results", 100);
        });
    }

    public void requireEveryMatchOnEdgeCases(String pattern) {
        onBothSides(pattern, (files, screening) -> {
            forEach(
                    pattern,
                    files,
                    sides.both(),
                    Statements::makeRoomFor,
                    screening,
                    (file, statements) ->
                            edges.screenFile(statements, i -> file.nameOf(i, statements.size()), screening));
            edges.report(screening, "have matching results on edge cases");
        });
    }

    private void onBothSides(String pattern, BiConsumer<List<SqlFiles.SqlFile>, Screening> check) {
        List<SqlFiles.SqlFile> files = SqlFiles.read(pattern);
        findings.unlessLacking(Topic.RESULTS, () -> {
            sides.requireRunnable();
            check.accept(files, new Screening(Topic.RESULTS, "queries"));
        });
    }

    public void requireSharePlanned(double percent, String pattern, Accelerator device) {
        if (percent <= 0 || percent > 100) {
            throw AssayException.badInput("A share of queries must be above 0% and at most 100%.");
        }
        PlacementFindings.Claim claim =
                new PlacementFindings.Claim(Topic.PLANNED, sides.candidate().engine(), device, List.of());
        findings.check(
                screen(pattern, Topic.PLANNED, plans -> PlacementFindings.of(plans, claim)),
                "are planned entirely on " + device.devicePhrase(),
                percent);
    }

    public void requireNoKnownDifference(String pattern, List<String> allowed) {
        findings.check(
                screen(
                        pattern,
                        Topic.DIFFERENCE,
                        plans -> DifferenceFindings.noneBut(allowed, DifferenceFindings.in(plans))),
                "have no known difference from the CPU",
                100);
    }

    private Screening screen(String pattern, Topic topic, Function<List<Planning>, Finding> check) {
        Screening screening = new Screening(topic, "queries");
        if (new ProjectFiles(Path.of(pattern)).exist()) {
            dbt.screen(pattern, check, screening);
        } else {
            forEach(
                    pattern,
                    SqlFiles.read(pattern),
                    List.of(sides.candidate()),
                    Statements::makeRoomFor,
                    screening,
                    (file, statements) -> plan(file, statements, check, screening));
        }
        return screening;
    }

    /** A file that cannot be read or filled in is one failure, and does not stop the others. */
    private void forEach(
            String pattern,
            List<SqlFiles.SqlFile> files,
            List<Side> which,
            BiConsumer<Statements, List<Statement>> makeRoom,
            Screening screening,
            BiConsumer<SqlFiles.SqlFile, List<Statement>> check) {
        Instant said = Instant.now();
        boolean anySql = false;
        for (SqlFiles.SqlFile file :
                files.stream().filter(each -> !tables.defines(each)).toList()) {
            which.forEach(Side::planningConnection);
            Closers scopes = new Closers();
            try {
                List<Statement> statements = variables.fill(file.runnable());
                anySql |= !statements.isEmpty() || file.gap().isPresent();
                which.forEach(side -> side.statements().vet(statements));
                new SharedWrites(sides).refuse(which, statements);
                which.forEach(side -> makeRoom.accept(side.statements(), statements));
                which.stream()
                        .map(side -> FileScope.open(side, statements))
                        .forEach(scope -> scopes.push(Closers.Turn.SIDES, health -> scope.close()));
                check.accept(file, statements);
                file.gap().ifPresent(gap -> screening.add(file.name(), "", gap.finding(screening.topic())));
            } catch (Unavailable refused) {
                if (!Gap.isFor(refused, Gap.Reason.OUTSIDE_SHADOW)) {
                    throw refused;
                }
                // A difference in another file must not be lost with this one.
                screening.add(file.name(), "", Lack.finding(Topic.RESULTS, refused));
            } catch (AssayException e) {
                if (e.kind() != AssayException.Kind.BAD_INPUT) {
                    throw e;
                }
                anySql = true;
                screening.addRefused(
                        file.name(), "", String.valueOf(e.getMessage()), "The file cannot be used as it stands");
            }
            scopes.closeAll(Health.PASSED);
            if (Instant.now().isAfter(said.plus(PROGRESS_EVERY))) {
                Progress.say((files.indexOf(file) + 1) + " of " + files.size() + " files");
                said = Instant.now();
            }
        }
        if (!anySql) {
            throw SqlFiles.noSql(pattern);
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
        for (int i = 0; i < statements.size(); i++) {
            Statement statement = statements.get(i);
            Attempt reference = scripts.get(0).run(statement, Optional.empty());
            Attempt candidate = scripts.get(1).run(statement, reference.record().result());
            if (Stream.of(reference, candidate)
                    .anyMatch(each -> each.record().failure().isPresent()
                            || (each.record().result().isPresent() && !Scripts.describesItsServer(statement)))) {
                judge.screenResults(file.nameOf(i, statements.size()), reference, candidate, rules, screening);
            }
            // From here on the sides would no longer be doing the same thing.
            if (statement.effect() != Statement.Effect.NONE
                    && reference.record().failure().isPresent()
                            != candidate.record().failure().isPresent()) {
                return;
            }
        }
        judge.screenOutputs(
                file.name() + " > ", scripts.get(0).end(), scripts.get(1).end(), rules, screening);
    }
}
