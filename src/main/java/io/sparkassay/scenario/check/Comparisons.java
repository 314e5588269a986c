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
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Screening;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.run.SqlWork;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Variables;
import io.sparkassay.work.QueryFindings;
import io.sparkassay.work.WorkRecord;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Judges what the sides' work returned, under the rules that the scenario's steps have given. */
public final class Comparisons {
    private final Findings findings;
    private final Sides sides;
    private final SqlWork work;
    private final Judge judge;
    private final Variables variables;
    private Rules rules = Rules.DEFAULT;
    private @Nullable Rules askedOfResults;
    private @Nullable Rules askedOfOutputs;

    public Comparisons(Context context, Sides sides, SqlWork work, Judge judge, Variables variables) {
        this.findings = context.findings();
        this.sides = sides;
        this.work = work;
        this.judge = judge;
        this.variables = variables;
    }

    public void addRule(UnaryOperator<Rules> rule) {
        rules = rule.apply(rules);
    }

    public void addRule(List<String> columns, BiFunction<Rules, String, Rules> rule) {
        columns.forEach(column -> rules = rule.apply(rules, column));
    }

    public Rules rules() {
        return rules;
    }

    /** The rules of the last step that compared results, with its own. */
    public Optional<Rules> askedOfResults() {
        return Optional.ofNullable(askedOfResults);
    }

    public Optional<Rules> askedOfOutputs() {
        return Optional.ofNullable(askedOfOutputs);
    }

    /** Compares the sides' latest work, under the scenario's rules and any of this step's own. */
    public void requireMatch(UnaryOperator<Rules> ownRules) {
        Rules asked = ownRules.apply(rules);
        askedOfResults = asked;
        findings.unlessLacking(Topic.RESULTS, () -> {
            sides.requireRows();
            sides.both().forEach(work.records()::asDone);
            sides.requireRunnable();
            Attempt reference = work.attempt(sides.reference());
            Attempt candidate = work.attempt(sides.candidate());
            report(judge.results(reference, candidate, asked));
        });
    }

    /** Compares every table and folder that either side's latest work made or changed. */
    public void requireOutputsMatch(UnaryOperator<Rules> ownRules) {
        Rules asked = ownRules.apply(rules);
        askedOfOutputs = asked;
        findings.unlessLacking(Topic.RESULTS, () -> {
            sides.requireRows();
            sides.both().forEach(work.records()::asDone);
            sides.requireRunnable();
            Attempt reference = work.attempt(sides.reference());
            Attempt candidate = work.attempt(sides.candidate());
            if (reference.record().failure().isPresent()
                    || candidate.record().failure().isPresent()) {
                report(judge.results(reference, candidate, asked));
                return;
            }
            Screening screening = new Screening(Topic.RESULTS, "outputs");
            if (judge.screenOutputs("", reference, candidate, asked, screening) == 0) {
                throw Unavailable.skip(
                        Unavailable.Want.MEASUREMENT,
                        "Neither side wrote a table or a data set that we can find, so nothing was compared."
                                + " Write to a table or under ${output}. For the rows of a query, use \"Then the results match\".");
            }
            findings.check(screening, "match", 100);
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
            findings.check(ComparisonFindings.expected(role, Expectation.compare(table, work.result(side), rules)));
            Doubts.idleness(Topic.RESULTS, role, work.records().latest(side)).ifPresent(findings::add);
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
            Result answer = work.resultOfLatestOn(cpu);
            findings.add(QueryFindings.independent(independent.text()));
            cpu.admit(List.of(independent));
            Result other = SqlWork.resultOf(cpu, work.ask(cpu, independent, Optional.empty()));
            Finding compared = ComparisonFindings.crossCheck(Comparer.compare(other, answer, rules));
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
                WorkRecord record = work.withRows(side);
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
