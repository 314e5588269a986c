package io.sparkassay.scenario.edge;

import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Lack;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Words;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.accept.Acceptances;
import io.sparkassay.scenario.check.Judge;
import io.sparkassay.scenario.rerun.ComparisonRules;
import io.sparkassay.scenario.side.DryRun;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.WorkRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Does the sides' SQL again on edge cases: a query, each write of a job, or each statement of a file. */
public final class EdgeChecks {
    private static final Gap NOT_SQL = new Gap(
            Gap.Reason.NOT_PLANNABLE,
            "Edge cases are made from the plan of SQL, and the last work was no query or SQL job.");

    private final Findings findings;
    private final Sides sides;
    private final ComparisonRules rules;
    private final EdgeSearch search;
    private final Guarantees guarantees;

    public EdgeChecks(
            ScenarioState scenario, Sides sides, ComparisonRules rules, EdgeSearch search, Guarantees guarantees) {
        this.findings = scenario.findings();
        this.sides = sides;
        this.rules = rules;
        this.search = search;
        this.guarantees = guarantees;
    }

    public void requireResultsMatch() {
        findings.unlessLacking(Topic.RESULTS, () -> {
            List<Reading> readings =
                    sides.both().stream().map(this::lastQueryOf).toList();
            EdgeSearch.Result result =
                    search.of(Acceptances.THE_RESULT, readings.get(0), readings.get(1), rules.given());
            try {
                findings.check(result.finding());
            } finally {
                result.remarks().forEach(findings::add);
                noteUnusedGuarantees();
            }
        });
    }

    public void requireOutputsMatch() {
        findings.unlessLacking(Topic.RESULTS, () -> {
            List<List<Statement>> scripts =
                    sides.both().stream().map(this::scriptOf).toList();
            if (scripts.get(0).size() != scripts.get(1).size()) {
                throw new Gap(Gap.Reason.NO_OUTPUTS, "The sides ran different jobs, whose writes cannot be paired.")
                        .skip();
            }
            List<Statement> ours = scripts.get(0);
            Screening screening = new Screening(Topic.RESULTS, "writes");
            screen(
                    scripts,
                    i -> Stream.concat(ours.get(i).targets().stream(), ours.get(i).paths().stream())
                            .findFirst()
                            .orElse(Sql.title(ours.get(i).text())),
                    false,
                    screening);
            report(screening, "match on edge cases");
        });
    }

    /** A file that has not run. What its statements would make for later ones is made without their rows. */
    public void screenFile(List<Statement> statements, IntFunction<String> names, Screening screening) {
        screen(List.of(statements, statements), names, true, screening);
    }

    private void report(Screening screening, String claim) {
        try {
            findings.check(screening, claim, 100);
        } finally {
            noteUnusedGuarantees();
        }
    }

    private void screen(List<List<Statement>> scripts, IntFunction<String> names, boolean isFile, Screening screening) {
        Readings ours = new Readings(sides.reference(), scripts.get(0));
        Readings theirs = new Readings(sides.candidate(), scripts.get(1));
        for (int i = 0; i < scripts.get(0).size(); i++) {
            Statement statement = scripts.get(0).get(i);
            Statement other = scripts.get(1).get(i);
            String name = names.apply(i);
            try {
                if (readsAndGivesRows(statement, isFile)) {
                    Rules asked = statement.isQuery() ? rules.given().asQueryOrders() : rules.given();
                    EdgeSearch.Result result =
                            search.of(name, ours.of(queryOf(statement)), theirs.of(queryOf(other)), asked);
                    Finding found = result.finding();
                    screening.add(
                            name,
                            statement.text(),
                            found.outcome() == Finding.Outcome.FAILS
                                    ? found.with(new Screening.Obstacle("It differs on edge cases"))
                                    : found);
                    result.remarks().forEach(remark -> screening.remark(name, remark));
                }
                if (isFile && i < scripts.get(0).size() - 1) {
                    sides.both().forEach(side -> DryRun.apply(side, statement));
                }
            } catch (Unavailable lacking) {
                screening.add(name, statement.text(), Lack.finding(Topic.RESULTS, lacking));
            } catch (QueryError e) {
                screening.addRefused(name, statement.text(), String.valueOf(e.getMessage()), Judge.kindOf(e));
            }
            ours.note(statement);
            theirs.note(other);
        }
    }

    /** A statement of literal rows has nothing to vary, and is no more than a sample. */
    private static boolean readsAndGivesRows(Statement statement, boolean withQueries) {
        return (statement.writesRows() || (withQueries && statement.isQuery()))
                && Readings.queryOf(statement)
                        .filter(query -> TableNames.readBy(query).isEmpty())
                        .isEmpty();
    }

    private static String queryOf(Statement statement) {
        return Readings.queryOf(statement)
                .orElseThrow(() -> new Gap(
                                Gap.Reason.NOT_PLANNABLE,
                                Sql.title(statement.text())
                                        + " was not tried. Edge cases serve a query, an INSERT and a CREATE TABLE AS.")
                        .skip());
    }

    private List<Statement> scriptOf(Side side) {
        side.history().lastDone();
        if (side.isOver() || side.history().current().record().statements().isEmpty()) {
            throw NOT_SQL.skip();
        }
        sides.requireRunnable();
        return side.history().current().record().statements();
    }

    private Reading lastQueryOf(Side side) {
        List<Statement> script = new ArrayList<>(scriptOf(side));
        WorkRecord record = side.history().current().record();
        // A job's closing query is not among its statements.
        Optional<Statement> last = record.result()
                .map(Result::sql)
                .or(() -> record.failure().map(failed -> failed.statement()))
                .map(sql -> Statement.of(side.connection().workspace().unresolve(sql)))
                .filter(Statement::isQuery)
                .or(() -> Optional.of(script.get(script.size() - 1)).filter(Statement::isQuery));
        Readings readings = new Readings(side, script);
        script.forEach(readings::note);
        return readings.of(last.orElseThrow(
                        () -> AssayException.badInput(
                                "The " + side.role()
                                        + "'s last work ends in no query. For what it writes, use \"Then the outputs match on edge cases\"."))
                .text());
    }

    public void noteUnusedGuarantees() {
        List<String> unused = guarantees.unused();
        if (!unused.isEmpty()) {
            findings.add(Finding.note(
                    Topic.DATA, "No query read " + Words.list(unused) + ", so the guarantee about it was not used."));
        }
    }
}
