package io.sparkassay.scenario.check;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.BehaviourFindings;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.compare.Expectation;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.finding.Screening;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.accept.Acceptances;
import io.sparkassay.scenario.rerun.ComparisonRules;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Variables;
import io.sparkassay.work.Output;
import io.sparkassay.work.QueryFindings;
import io.sparkassay.work.WorkRecord;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;

/** Judges what the sides' work returned, under the rules that the scenario's steps have given. */
public final class Comparisons {
    public static final Gap NO_ROWS_IN_A_LOG =
            new Gap(Reason.NO_ROWS, "An event log holds no rows, so the results are not verified.");
    private static final Gap NO_OUTPUTS = new Gap(
            Reason.NO_OUTPUTS,
            "Neither side wrote a table or a data set that we can find, so nothing was compared."
                    + " Write to a table or under ${output}. For the rows of a query, use \"Then the results match\".");

    private final Findings findings;
    private final Sides sides;
    private final LatestResults results;
    private final Judge judge;
    private final Conduct conduct;
    private final ComparisonRules rules;
    private final Variables variables;

    public Comparisons(
            ScenarioState scenario,
            Sides sides,
            LatestResults results,
            Judge judge,
            Conduct conduct,
            ComparisonRules rules,
            Variables variables) {
        this.findings = scenario.findings();
        this.sides = sides;
        this.results = results;
        this.judge = judge;
        this.conduct = conduct;
        this.rules = rules;
        this.variables = variables;
    }

    /** Compares the sides' latest work, under the scenario's rules and any of this step's own. */
    public void requireMatch(UnaryOperator<Rules> ownRules) {
        Rules asked = rules.forResults(ownRules);
        onLatestWork(
                (reference, candidate) -> report(judge.results(Acceptances.THE_RESULT, reference, candidate, asked)));
    }

    /** Compares every table and folder that either side's latest work made or changed. */
    public void requireOutputsMatch(UnaryOperator<Rules> ownRules) {
        Rules asked = rules.forOutputs(ownRules);
        onLatestWork((reference, candidate) -> {
            Optional<Screening> byPiece = new PieceJudge(judge, asked).screen(reference, candidate);
            if (byPiece.isPresent()) {
                findings.check(byPiece.get(), "match", 100);
                return;
            }
            if (reference.record().failure().isPresent()
                    || candidate.record().failure().isPresent()) {
                report(judge.results(Acceptances.THE_RESULT, reference, candidate, asked));
                return;
            }
            if (!conduct.judgeWith(
                    relisted(reference),
                    relisted(candidate),
                    asked,
                    (ours, theirs) -> checkOutputs(ours, theirs, asked))) {
                throw NO_OUTPUTS.skip();
            }
        });
    }

    private static Attempt relisted(Attempt work) {
        return work.record().output() instanceof Output.Written written
                ? work.with(work.record().with(written.asTheyAreNow()))
                : work;
    }

    /** Returns whether there is any. */
    private boolean checkOutputs(Attempt reference, Attempt candidate, Rules asked) {
        Screening screening = new Screening(Topic.RESULTS, "outputs");
        boolean any = judge.screenOutputs("", reference, candidate, asked, screening);
        if (any) {
            findings.check(screening, "match", 100);
        }
        return any;
    }

    private void onLatestWork(BiConsumer<Attempt, Attempt> comparison) {
        findings.unlessLacking(Topic.RESULTS, () -> {
            if (sides.both().stream().anyMatch(Side::isOver)) {
                throw NO_ROWS_IN_A_LOG.skip();
            }
            sides.both().forEach(side -> side.history().lastDone());
            sides.requireRunnable();
            comparison.accept(results.withRows(sides.reference()), results.withRows(sides.candidate()));
        });
    }

    private void report(Judge.Judged judged) {
        try {
            findings.check(judged.finding());
        } finally {
            judged.remarks().forEach(findings::add);
        }
    }

    public void requireRows(Role role, List<List<String>> table) {
        Side side = sides.side(role);
        findings.unlessLacking(Topic.RESULTS, () -> {
            findings.check(
                    ComparisonFindings.expected(role, Expectation.compare(table, results.of(side), rules.given())));
            Doubts.idleness(Topic.RESULTS, role, side.history().latest().record())
                    .ifPresent(findings::add);
        });
    }

    /** Holds the reference's answer to the latest query against that of a query which works another way. */
    public void requireCpuAnswer(String independentSql) {
        Side cpu = sides.reference();
        if (!cpu.engine().accelerator().equals(Accelerator.NONE)) {
            throw AssayException.badInput("The CPU answer comes from the reference, but that is "
                    + cpu.engine().label() + ".");
        }
        Statement independent = variables.fill(independentSql);
        findings.unlessLacking(Topic.RESULTS, () -> {
            Result answer = results.ofLatestQueryOn(cpu);
            findings.add(QueryFindings.independent(independent.text()));

            Result other = cpu.statements().run(independent, Optional.empty()).requireResult(cpu.role());
            Finding compared = ComparisonFindings.crossCheck(Comparer.compare(other, answer, rules.given()));
            findings.check(compared);
            ComparisonFindings.emptiness(compared).ifPresent(findings::add);
            if (other.sql().equals(answer.sql())) {
                findings.add(Doubt.finding(
                        Topic.RESULTS,
                        Doubt.Kind.SAME_ENGINE,
                        "The independent query is the very query that it should check."));
            }
        });
    }

    public void requireError(List<Role> roles, String expected) {
        if (expected.isBlank()) {
            throw AssayException.badInput("Name the expected error, such as \"DIVIDE_BY_ZERO\".");
        }
        for (Side side : sides.of(roles)) {
            findings.check(Topic.BEHAVIOUR, () -> {
                WorkRecord record = results.withRows(side).record();
                return record.failure()
                        .map(failed -> {
                            QueryError error = Objects.requireNonNull(failed.error());
                            return BehaviourFindings.failed(
                                    side.role(), expected, error, error.says(expected, failed.statement()));
                        })
                        .orElseGet(() -> BehaviourFindings.didNotFail(side.role(), expected, record.result()));
            });
        }
    }
}
