package io.sparkassay.scenario.check;

import io.sparkassay.compare.BehaviourChange;
import io.sparkassay.compare.BehaviourFindings;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Lack;
import io.sparkassay.finding.Screening;
import io.sparkassay.probe.host.ResourceFindings;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.rerun.CauseSearch;
import io.sparkassay.scenario.rerun.Disagreement;
import io.sparkassay.scenario.run.SqlWork;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Connection;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.DataSet;
import io.sparkassay.work.Output;
import io.sparkassay.work.WorkRecord;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Says whether two sides' work gave the same, and what stands against believing that it did. */
public final class Judge {
    private final Context context;
    private final Sides sides;
    private final Doubts doubts;
    private final CauseSearch causes;

    /** @param remarks the doubts about a match, or the cause of a difference */
    record Judged(Finding finding, List<Finding> remarks) {}

    /** The part of some work that is compared. */
    @FunctionalInterface
    public interface Part {
        Part ROWS = attempt -> attempt.record().result();

        Optional<Result> of(Attempt attempt);

        /** The statement that made it. */
        default Optional<String> statementOf(WorkRecord record) {
            return record.result()
                    .map(Result::sql)
                    .or(() -> record.statements().stream().map(Statement::text).reduce((earlier, later) -> later));
        }
    }

    /** Outputs are read by Spark's own engine, since it is their writing that is under test. */
    private record Written(String name, CompareSettings limits) implements Part {
        @Override
        public Optional<Result> of(Attempt attempt) {
            Connection connection = attempt.side().connection();
            return attempt.record().written().stream()
                    .filter(written -> written.name().equals(name))
                    .findFirst()
                    .map(written -> connection.withoutAccelerator(() ->
                            Result.of(connection.session(), written.query().apply(connection.session()), limits)));
        }

        @Override
        public Optional<String> statementOf(WorkRecord record) {
            return record.statements().stream()
                    .filter(statement -> statement.writesRows()
                            && Stream.concat(statement.targets().stream(), statement.paths().stream())
                                    .anyMatch(target -> ("." + target.toLowerCase(Locale.ROOT))
                                            .endsWith("." + name.toLowerCase(Locale.ROOT))))
                    .map(Statement::text)
                    .reduce((earlier, later) -> later);
        }
    }

    public Judge(Context context, Sides sides, Doubts doubts, CauseSearch causes) {
        this.causes = causes;
        this.context = context;
        this.sides = sides;
        this.doubts = doubts;
    }

    /** The rows that each returned, or the error of one. Errors on both sides are thrown. */
    Judged results(Attempt reference, Attempt candidate, Rules rules) {
        Optional<QueryError> ofReference = reference.record().error();
        Optional<QueryError> ofCandidate = candidate.record().error();
        if (ofReference.isPresent() && ofCandidate.isPresent()) {
            throw bothFailed(ofReference.get(), ofCandidate.get());
        }
        Optional<Finding> changed = ofReference
                .map(error -> behaviourChange(Role.REFERENCE, error, candidate))
                .or(() -> ofCandidate.map(error -> behaviourChange(Role.CANDIDATE, error, reference)));
        if (changed.isPresent()) {
            return judged(changed.get(), new Disagreement(reference, candidate, Part.ROWS, rules, Optional.empty()));
        }
        Result ours = SqlWork.resultOf(reference.side(), reference.record());
        Result theirs = SqlWork.resultOf(candidate.side(), candidate.record());
        // After a mismatch, a query is asked again, and a job is done again from its starting state.
        Comparison compared = reference.record().written().isEmpty()
                ? Comparer.compare(ours, theirs, rules)
                : withSecondRun(Comparer.compareOnce(ours, theirs, rules), reference, Part.ROWS, ours);
        return judged(
                ComparisonFindings.of(compared),
                new Disagreement(reference, candidate, Part.ROWS, compared.rules(), Optional.of(compared)));
    }

    /** The same as one of many results. */
    public void screenResults(String name, Attempt reference, Attempt candidate, Rules rules, Screening screening) {
        Rules own = reference
                .record()
                .result()
                .flatMap(ours -> candidate
                        .record()
                        .result()
                        .map(theirs -> rules.forColumns(ours.columnNames(), theirs.columnNames())))
                .orElse(rules);
        screen(name, candidate.record().text(), screening, () -> results(reference, candidate, own));
    }

    /** One result for each output of either side. Returns how many that is. */
    public int screenOutputs(String prefix, Attempt reference, Attempt candidate, Rules rules, Screening screening) {
        List<String> names = outputNames(reference, candidate);
        for (String name : names) {
            screen(prefix + name, "", screening, () -> output(name, reference, candidate, rules));
        }
        List<String> gaps = Stream.of(reference, candidate)
                .flatMap(each -> Stream.ofNullable(
                        each.record().output() instanceof Output.Written written ? written.gap() : null))
                .limit(1)
                .toList();
        gaps.forEach(gap -> screening.add(prefix + "other tables", "", Finding.unverified(Topic.RESULTS, gap)));
        return names.size() + gaps.size();
    }

    /** Whether all outputs match, with nothing said of why not. */
    public boolean sameOutputs(Attempt reference, Attempt candidate, Rules rules) {
        return outputNames(reference, candidate).stream()
                .map(name -> new Written(name, context.settings().compare()))
                .allMatch(part -> part.of(reference)
                        .flatMap(ours -> part.of(candidate)
                                .map(theirs -> compareOutputs(reference, ours, candidate, theirs, rules)))
                        .filter(Comparison::matches)
                        .isPresent());
    }

    private static Comparison compareOutputs(
            Attempt reference, Result ours, Attempt candidate, Result theirs, Rules asked) {
        Rules rules = asked.forColumns(ours.columnNames(), theirs.columnNames());
        return reference
                .side()
                .connection()
                .withoutAccelerator(() -> candidate
                        .side()
                        .connection()
                        .withoutAccelerator(() -> Comparer.compareOnce(ours, theirs, rules)));
    }

    private static List<String> outputNames(Attempt reference, Attempt candidate) {
        return Stream.of(reference, candidate)
                .flatMap(each -> each.record().written().stream())
                .map(DataSet::name)
                .distinct()
                .sorted()
                .toList();
    }

    /** Words for an error that others of its kind share. */
    public static String kindOf(Throwable error) {
        return "Spark refuses it"
                + Stream.of(error, error.getCause())
                        .flatMap(each ->
                                each instanceof QueryError refusal ? refusal.errorClass().stream() : Stream.empty())
                        .findFirst()
                        .map(name -> " with " + name)
                        .orElse("");
    }

    private void screen(String name, String sql, Screening screening, Supplier<Judged> judging) {
        try {
            Judged judged = judging.get();
            Finding found = judged.finding();
            screening.add(
                    name,
                    sql,
                    found.outcome() == Outcome.FAILS
                            ? found.with(new Screening.Obstacle(
                                    found.topic() == Topic.BEHAVIOUR
                                            ? "It fails on one side alone"
                                            : "The results differ"))
                            : found);
            judged.remarks().forEach(remark -> screening.remark(name, remark));
        } catch (Unavailable noResult) {
            screening.add(name, sql, Lack.finding(Topic.RESULTS, noResult));
        } catch (AssayException e) {
            if (e.kind() != AssayException.Kind.QUERY_ERROR && e.kind() != AssayException.Kind.BAD_INPUT) {
                throw e;
            }
            screening.addRefused(
                    name,
                    sql,
                    String.valueOf(e.getMessage()),
                    e.kind() == AssayException.Kind.BAD_INPUT ? "It cannot be compared as it stands" : kindOf(e));
        }
    }

    private Judged output(String name, Attempt reference, Attempt candidate, Rules asked) {
        Part part = new Written(name, context.settings().compare());
        Optional<Result> ours = part.of(reference);
        Optional<Result> theirs = part.of(candidate);
        if (ours.isEmpty() || theirs.isEmpty()) {
            return judged(
                    Finding.claim(
                            Topic.RESULTS,
                            false,
                            "Only the " + (ours.isPresent() ? Role.REFERENCE : Role.CANDIDATE) + " wrote it."),
                    new Disagreement(reference, candidate, part, asked, Optional.empty()));
        }
        Comparison once = compareOutputs(reference, ours.get(), candidate, theirs.get(), asked);
        Comparison compared = withSecondRun(once, reference, part, ours.get());
        return judged(
                ComparisonFindings.of(compared),
                new Disagreement(reference, candidate, part, compared.rules(), Optional.of(compared)));
    }

    private static Comparison withSecondRun(Comparison compared, Attempt reference, Part part, Result first) {
        try {
            return compared.difference() == null
                    ? compared
                    : reference
                            .again(
                                    Map.of(),
                                    second -> part.of(second)
                                            .map(result -> compared.after(
                                                    Comparer.compareOnce(first, result, compared.rules())))
                                            .orElse(compared))
                            .orElse(compared);
        } catch (AssayException couldNotTell) {
            // The mismatch stands, and matters more than the reason why its cause stays unknown.
            return compared;
        }
    }

    private Judged judged(Finding compared, Disagreement work) {
        Optional<String> entangled = sides.entanglement();
        if (entangled.isPresent()) {
            return new Judged(
                    Finding.unverified(
                                    Topic.RESULTS,
                                    "The results were not compared apart. " + entangled.get()
                                            + (compared.upheld() ? "" : " As it was: " + compared.summary()))
                            .showing(compared.blocks()),
                    List.of());
        }
        return new Judged(
                compared,
                compared.upheld()
                        ? Stream.concat(
                                        ComparisonFindings.emptiness(compared).stream(),
                                        doubts
                                                .about(
                                                        Topic.RESULTS,
                                                        work.reference().record(),
                                                        work.candidate().record())
                                                .stream())
                                .toList()
                        : causes.explain(work).stream().toList());
    }

    private Finding behaviourChange(Role failed, QueryError error, Attempt other) {
        return ResourceFindings.of(failed, error)
                .orElseGet(() -> BehaviourFindings.changed(BehaviourChange.of(
                        failed,
                        error,
                        other.record().result(),
                        sides.reference().session(),
                        sides.candidate().session())));
    }

    private static AssayException bothFailed(QueryError ofReference, QueryError ofCandidate) {
        String errors = ofReference.sparkMessage().equals(ofCandidate.sparkMessage())
                ? ofReference.sparkMessage() + ofReference.advice()
                : "Reference, " + ofReference.getMessage() + "\nCandidate, " + ofCandidate.getMessage();
        String fix = ofReference
                .errorClass()
                .filter(name -> ofCandidate.errorClass().equals(Optional.of(name))
                        && ofReference.advice().isEmpty())
                .map(name -> "\nIf that is expected, write: Then both fail with \"" + name + "\"")
                .orElse("");
        return new AssayException(
                AssayException.Kind.QUERY_ERROR,
                "Both sides failed, so nothing was compared. " + errors + fix,
                ofReference);
    }
}
