package io.sparkassay.scenario.check;

import io.sparkassay.compare.BehaviourChange;
import io.sparkassay.compare.BehaviourFindings;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Lack;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Seen;
import io.sparkassay.probe.host.ResourceFindings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.accept.Acceptances;
import io.sparkassay.scenario.rerun.Answer;
import io.sparkassay.scenario.rerun.Disagreement;
import io.sparkassay.scenario.rerun.Rerun;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.stored.Pairing;
import io.sparkassay.stored.StorageChanges;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Says whether two sides' work gave the same, and what stands against believing that it did. */
public final class Judge {
    private final ScenarioState scenario;
    private final Sides sides;
    private final Doubts doubts;
    private final Acceptances acceptances;

    /** @param remarks the doubts about a match, or the cause of a difference */
    record Judged(Finding finding, List<Finding> remarks) {}

    public Judge(ScenarioState scenario, Sides sides, Doubts doubts, Acceptances acceptances) {
        this.acceptances = acceptances;
        this.scenario = scenario;
        this.sides = sides;
        this.doubts = doubts;
    }

    /** The rows that each returned, or the error of one. Errors on both sides are thrown. */
    Judged results(String name, Attempt reference, Attempt candidate, Rules rules) {
        Optional<QueryError> ofReference = reference.record().error();
        Optional<QueryError> ofCandidate = candidate.record().error();
        if (ofReference.isPresent() && ofCandidate.isPresent()) {
            throw bothFailed(ofReference.get(), ofCandidate.get());
        }
        Optional<Finding> changed = ofReference
                .map(error -> behaviourChange(Role.REFERENCE, error, candidate))
                .or(() -> ofCandidate.map(error -> behaviourChange(Role.CANDIDATE, error, reference)));
        if (changed.isPresent()) {
            return judged(
                    name,
                    changed.get(),
                    new Disagreement(reference, candidate, Answer.ROWS, rules, Optional.empty()),
                    Optional.empty());
        }
        Result ours = reference.record().requireResult(Role.REFERENCE);
        Result theirs = candidate.record().requireResult(Role.CANDIDATE);
        // After a mismatch, a query is asked again, and a job is done again from its starting state.
        Comparison compared = reference.record().written().items().isEmpty()
                ? Comparer.compare(ours, theirs, rules)
                : withSecondRun(Comparer.compareOnce(ours, theirs, rules), reference, Answer.ROWS, ours);
        return judged(
                name,
                OpenOrders.finding(compared, new BothSides<>(ours, theirs), candidate, Answer.ROWS),
                new Disagreement(reference, candidate, Answer.ROWS, compared.rules(), Optional.of(compared)),
                Optional.of(ours));
    }

    /** Judges the rows that each returned, as one of many results. */
    public void screenResults(String name, Attempt reference, Attempt candidate, Rules rules, Screening screening) {
        Rules own = reference
                .record()
                .result()
                .flatMap(ours -> candidate
                        .record()
                        .result()
                        .map(theirs -> rules.forColumns(ours.columnNames(), theirs.columnNames())))
                .orElse(rules);
        screen(name, candidate.record().text(), screening, () -> results(name, reference, candidate, own));
    }

    /** One result for each output of either side. Returns whether there is any. */
    public boolean screenOutputs(
            String prefix, Attempt reference, Attempt candidate, Rules rules, Screening screening) {
        Seen<Answer.Written> outputs =
                Answer.outputsOf(reference, candidate, scenario.settings().compare());
        for (Answer.Written output : outputs.items()) {
            screen(
                    prefix + output.name(),
                    "",
                    screening,
                    () -> output(prefix + output.name(), output, reference, candidate, rules));
        }
        outputs.gap().ifPresent(gap -> screening.add(prefix + "other tables", "", gap.finding(Topic.RESULTS)));
        return !outputs.items().isEmpty() || outputs.gap().isPresent();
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

    private Judged output(String name, Answer.Written part, Attempt reference, Attempt candidate, Rules asked) {

        Optional<Result> ours = part.of(reference);
        Optional<Result> theirs = part.of(candidate);
        if (ours.isEmpty() || theirs.isEmpty()) {
            return judged(
                    name,
                    Finding.claim(
                            Topic.RESULTS,
                            false,
                            "Only the " + (ours.isPresent() ? Role.REFERENCE : Role.CANDIDATE) + " wrote it."),
                    new Disagreement(reference, candidate, part, asked, Optional.empty()),
                    Optional.empty());
        }
        Pairing paired = part.paired(reference, ours.get(), candidate, theirs.get(), asked);
        Comparison compared = withSecondRun(paired.comparison(), reference, part, ours.get());
        Judged judged = judged(
                name,
                compared.matches()
                        ? ComparisonFindings.of(compared)
                        : Answer.Written.plainly(
                                reference,
                                candidate,
                                () -> paired.neutrally(
                                        () -> OpenOrders.finding(compared, paired.results(), candidate, part))),
                new Disagreement(reference, candidate, part, compared.rules(), Optional.of(compared)),
                ours);
        if (!judged.finding().upheld()) {
            return judged;
        }
        Stream<Finding> stored = Answer.Written.plainly(reference, candidate, paired::storageChanges).stream()
                .flatMap(found -> found
                        .evidence(StorageChanges.class)
                        .map(changes -> acceptances.settle(name, changes))
                        .orElse(List.of(found))
                        .stream());
        return new Judged(
                judged.finding(),
                Stream.concat(stored, judged.remarks().stream()).toList());
    }

    private static Comparison withSecondRun(Comparison compared, Attempt reference, Answer part, Result first) {
        try {
            return compared.difference() == null
                    ? compared
                    : Rerun.fromItsStart(
                                    reference,
                                    Map.of(),
                                    second -> part.of(second)
                                            .map(result -> compared.after(
                                                    part.compare(reference, first, second, result, compared.rules())))
                                            .orElse(compared))
                            .orElse(compared);
        } catch (AssayException couldNotTell) {
            // The mismatch stands, and matters more than the reason why its cause stays unknown.
            return compared;
        }
    }

    /** @param ours the reference's result, where both sides have one */
    private Judged judged(String name, Finding compared, Disagreement work, Optional<Result> ours) {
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
        if (compared.upheld()) {
            acceptances.noteMatch(name);
            return doubts.aboutAMatch(compared, work, ours);
        }
        List<Finding> settled = acceptances.settle(name, compared, work, true);
        return new Judged(settled.get(0), settled.subList(1, settled.size()));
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
