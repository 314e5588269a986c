package io.sparkassay.scenario;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.BehaviourChange;
import io.sparkassay.compare.BehaviourFindings;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.compare.Expectation;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Lack;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Words;
import io.sparkassay.work.QueryFindings;
import io.sparkassay.work.WorkRecord;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Judges what the sides' work returned, under the rules that the scenario's steps have given. */
public final class Comparisons {
    private static final int PROGRESS_EVERY = 20;

    private final Findings findings;
    private final Sides sides;
    private final Work work;
    private final Doubts doubts;
    private Rules rules = Rules.DEFAULT;

    Comparisons(Context context, Sides sides, Work work, Doubts doubts) {
        this.findings = context.findings();
        this.sides = sides;
        this.work = work;
        this.doubts = doubts;
    }

    public void addRule(UnaryOperator<Rules> rule) {
        rules = rule.apply(rules);
    }

    public void addRule(List<String> columns, BiFunction<Rules, String, Rules> rule) {
        columns.forEach(column -> rules = rule.apply(rules, column));
    }

    Rules rules() {
        return rules;
    }

    /** Compares the sides' latest work, under the scenario's rules and any of this step's own. */
    public void requireMatch(UnaryOperator<Rules> ownRules) {
        Rules asked = ownRules.apply(rules);
        sides.both().forEach(work::recordOf);
        findings.unlessLacking(Topic.RESULTS, () -> {
            sides.requireRunnable();
            WorkRecord reference = work.withRows(sides.reference());
            WorkRecord candidate = work.withRows(sides.candidate());
            Finding compared = compare(reference, candidate, asked);
            findings.check(compared);
            doubtsAbout(compared, reference, candidate).forEach(findings::add);
        });
    }

    /** One result for each query of a team's files. A query's own ORDER BY is compared. */
    public void requireEveryMatch(String pattern) {
        List<SqlFiles.Statement> statements = SqlFiles.read(pattern);
        findings.unlessLacking(Topic.RESULTS, () -> {
            sides.requireRunnable();
            Screening screening = new Screening(Topic.RESULTS);
            Map<Finding, List<String>> doubted = new LinkedHashMap<>();
            for (int i = 0; i < statements.size(); i++) {
                String name = statements.get(i).name();
                screen(name, Statement.of(statements.get(i).sql()), screening)
                        .forEach(doubt -> doubted.computeIfAbsent(doubt, unused -> new ArrayList<>()).add(name));
                if ((i + 1) % PROGRESS_EVERY == 0) {
                    Progress.say((i + 1) + " of " + statements.size() + " queries");
                }
            }
            doubted.forEach((doubt, names) -> findings.add(doubt.restated(doubt.outcome(), Words.shorten(String.join(", ", names), 120) + ": " + doubt.summary())));
            findings.check(screening, "have matching results", 100);
        });
    }

    public void requireRows(Role role, List<List<String>> table) {
        Side side = sides.side(role);
        findings.unlessLacking(Topic.RESULTS, () -> {
            findings.check(ComparisonFindings.expected(role, Expectation.compare(table, work.result(side), rules)));
            Doubts.idleness(Topic.RESULTS, role, work.latest(side)).ifPresent(findings::add);
        });
    }

    /** Holds the reference's answer to the latest query against that of a query which works another way. */
    public void requireCpuAnswer(String independentSql) {
        Side cpu = sides.reference();
        if (!cpu.engine().accelerator().equals(Accelerator.NONE)) {
            throw AssayException.badInput("The CPU answer comes from the reference, but that is " + cpu.engine().label() + ".");
        }
        Statement independent = Statement.of(independentSql);
        findings.unlessLacking(Topic.RESULTS, () -> {
            Result answer = work.resultOfLatestOn(cpu);
            findings.add(QueryFindings.independent(independent.text()));
            cpu.admit(List.of(independent));
            Result other = Work.resultOf(cpu, work.ask(cpu, independent, Optional.empty()));
            Finding compared = ComparisonFindings.crossCheck(Comparer.compare(other, answer, rules));
            findings.check(compared);
            ComparisonFindings.emptiness(compared).ifPresent(findings::add);
            if (other.sql().equals(answer.sql())) {
                findings.add(Doubt.finding(Topic.RESULTS, Doubt.Kind.SAME_ENGINE, "The independent query is the very query that it should check."));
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
                            return BehaviourFindings.failed(side.role(), expected, error, error.says(expected, failed.statement()));
                        })
                        .orElseGet(() -> BehaviourFindings.didNotFail(side.role(), expected, record.result()));
            });
        }
    }

    /** Returns the doubts about its match. A statement that only sets things up counts only if it goes wrong. */
    private List<Finding> screen(String name, Statement statement, Screening screening) {
        sides.both().forEach(side -> side.admit(List.of(statement)));
        WorkRecord reference = work.ask(sides.reference(), statement, Optional.empty());
        WorkRecord candidate = work.ask(sides.candidate(), statement, reference.result());
        try {
            Finding compared = compare(reference, candidate, rules.asQueryOrders());
            screening.add(name, statement.text(), compared);
            return doubtsAbout(compared, reference, candidate);
        } catch (Unavailable noResult) {
            if (statement.writesRows()) {
                screening.add(name, statement.text(), Lack.finding(Topic.RESULTS, noResult));
            }
        } catch (AssayException e) {
            if (e.kind() != AssayException.Kind.QUERY_ERROR) {
                throw e;
            }
            screening.addRefused(name, statement.text(), String.valueOf(e.getMessage()));
        }
        return List.of();
    }

    private Finding compare(WorkRecord reference, WorkRecord candidate, Rules asked) {
        Optional<QueryError> ofReference = reference.error();
        Optional<QueryError> ofCandidate = candidate.error();
        if (ofReference.isPresent() && ofCandidate.isPresent()) {
            throw bothFailed(ofReference.get(), ofCandidate.get());
        }
        Finding compared = ofReference.map(error -> behaviourChange(Role.REFERENCE, error, candidate))
                .or(() -> ofCandidate.map(error -> behaviourChange(Role.CANDIDATE, error, reference)))
                .orElseGet(() -> ComparisonFindings.of(Comparer.compare(Work.resultOf(sides.reference(), reference), Work.resultOf(sides.candidate(), candidate), asked)));
        return sides.entanglement()
                .map(why -> Finding.unverified(Topic.RESULTS, "The results were not compared apart. " + why + (compared.upheld() ? "" : " As it was: " + compared.summary()))
                        .showing(compared.blocks()))
                .orElse(compared);
    }

    private List<Finding> doubtsAbout(Finding compared, WorkRecord reference, WorkRecord candidate) {
        return compared.upheld()
                ? Stream.concat(ComparisonFindings.emptiness(compared).stream(), doubts.about(Topic.RESULTS, reference, candidate).stream()).toList()
                : List.of();
    }

    private Finding behaviourChange(Role failed, QueryError error, WorkRecord ofTheOther) {
        return BehaviourFindings.changed(BehaviourChange.of(failed, error, ofTheOther.result(), sides.reference().session(), sides.candidate().session()));
    }

    private static AssayException bothFailed(QueryError ofReference, QueryError ofCandidate) {
        String errors = ofReference.sparkMessage().equals(ofCandidate.sparkMessage())
                ? ofReference.sparkMessage()
                : "Reference, " + ofReference.getMessage() + "\nCandidate, " + ofCandidate.getMessage();
        String fix = ofReference
                .errorClass()
                .filter(name -> ofCandidate.errorClass().equals(Optional.of(name)))
                .map(name -> "\nIf that is expected, write: Then both fail with \"" + name + "\"")
                .orElse("");
        return new AssayException(AssayException.Kind.QUERY_ERROR, "Both sides failed, so nothing was compared. " + errors + fix, ofReference);
    }
}
