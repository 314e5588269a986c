package io.sparkassay.scenario;

import io.sparkassay.compare.BehaviourChange;
import io.sparkassay.compare.BehaviourFindings;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Lack;
import io.sparkassay.finding.Screening;
import io.sparkassay.work.DataSet;
import io.sparkassay.work.Output;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Says whether two sides' work gave the same, and what stands against believing that it did. */
final class Judge {
    private final Context context;
    private final Sides sides;
    private final Doubts doubts;

    /** @param remarks the doubts about a match, or the cause of a difference */
    record Judged(Finding finding, List<Finding> remarks) {}

    /** The part of some work that is compared. */
    @FunctionalInterface
    interface Part {
        Optional<Result> of(Attempt attempt);
    }

    Judge(Context context, Sides sides, Doubts doubts) {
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
        Part rows = attempt -> attempt.record().result();
        Finding compared = ofReference.map(error -> behaviourChange(Role.REFERENCE, error, candidate))
                .or(() -> ofCandidate.map(error -> behaviourChange(Role.CANDIDATE, error, reference)))
                .orElseGet(() -> compare(reference, rows, Work.resultOf(reference.side(), reference.record()), Work.resultOf(candidate.side(), candidate.record()), rules));
        return judged(compared, reference, candidate);
    }

    /** The same as one of many results. */
    void screenResults(String name, Attempt reference, Attempt candidate, Rules rules, Screening screening) {
        Rules own = reference.record().result().flatMap(ours -> candidate.record().result().map(theirs -> rules.forColumnsOf(ours, theirs))).orElse(rules);
        screen(name, candidate.record().text(), screening, () -> results(reference, candidate, own));
    }

    /** One result for each output of either side. Returns how many that is. */
    int screenOutputs(String prefix, Attempt reference, Attempt candidate, Rules rules, Screening screening) {
        List<String> names = Stream.of(reference, candidate).flatMap(each -> each.record().written().stream()).map(DataSet::name).distinct().sorted().toList();
        for (String name : names) {
            screen(prefix + name, "", screening, () -> reference.side().connection().withoutAccelerator(
                    () -> candidate.side().connection().withoutAccelerator(() -> output(name, reference, candidate, rules))));
        }
        List<String> gaps = Stream.of(reference, candidate)
                .flatMap(each -> Stream.ofNullable(each.record().output() instanceof Output.Written written ? written.gap() : null)).limit(1).toList();
        gaps.forEach(gap -> screening.add(prefix + "other tables", "", Finding.unverified(Topic.RESULTS, gap)));
        return names.size() + gaps.size();
    }

    /** Words for an error that others of its kind share. */
    static String kindOf(Throwable error) {
        return "Spark refuses it" + Stream.of(error, error.getCause())
                .flatMap(each -> each instanceof QueryError refusal ? refusal.errorClass().stream() : Stream.empty())
                .findFirst().map(name -> " with " + name).orElse("");
    }

    private void screen(String name, String sql, Screening screening, Supplier<Judged> judging) {
        try {
            Judged judged = judging.get();
            Finding found = judged.finding();
            screening.add(name, sql, found.outcome() == Outcome.FAILS ? found.with(new Screening.Obstacle(
                    found.topic() == Topic.BEHAVIOUR ? "It fails on one side alone" : "The results differ")) : found);
            judged.remarks().forEach(remark -> screening.doubt(name, remark));
        } catch (Unavailable noResult) {
            screening.add(name, sql, Lack.finding(Topic.RESULTS, noResult));
        } catch (AssayException e) {
            if (e.kind() != AssayException.Kind.QUERY_ERROR && e.kind() != AssayException.Kind.BAD_INPUT) {
                throw e;
            }
            screening.addRefused(name, sql, String.valueOf(e.getMessage()), e.kind() == AssayException.Kind.BAD_INPUT ? "It cannot be compared as it stands" : kindOf(e));
        }
    }

    /** Outputs are read by Spark's own engine, since it is their writing that is under test. */
    private Judged output(String name, Attempt reference, Attempt candidate, Rules rules) {
        Part part = attempt -> attempt.record().written().stream().filter(written -> written.name().equals(name)).findFirst().map(written -> {
            Connection connection = attempt.side().connection();
            return connection.withoutAccelerator(() -> Result.of(connection.session(), written.query().apply(connection.session()), context.settings().compare()));
        });
        Optional<Result> ours = part.of(reference);
        Optional<Result> theirs = part.of(candidate);
        Finding compared = ours.isPresent() && theirs.isPresent()
                ? compare(reference, part, ours.get(), theirs.get(), rules.forColumnsOf(ours.get(), theirs.get()))
                : Finding.claim(Topic.RESULTS, false, "Only the " + (ours.isPresent() ? Role.REFERENCE : Role.CANDIDATE) + " wrote it.");
        return judged(compared, reference, candidate);
    }

    /** After a mismatch, a query is asked again, and a job is done again from its starting state. */
    private Finding compare(Attempt reference, Part part, Result ours, Result theirs, Rules rules) {
        if (reference.record().written().isEmpty()) {
            return ComparisonFindings.of(Comparer.compare(ours, theirs, rules));
        }
        Comparison compared = Comparer.compareOnce(ours, theirs, rules);
        return ComparisonFindings.of(compared.difference() == null ? compared : secondRun(reference, part, ours, rules).map(compared::after).orElse(compared));
    }

    private static Optional<Comparison> secondRun(Attempt reference, Part part, Result first, Rules rules) {
        try {
            return reference.again(Map.of(), second -> part.of(second).map(result -> Comparer.compareOnce(first, result, rules))).flatMap(found -> found);
        } catch (AssayException couldNotTell) {
            // The mismatch stands, and matters more than the reason why its cause stays unknown.
            return Optional.empty();
        }
    }

    private Judged judged(Finding compared, Attempt reference, Attempt candidate) {
        Optional<String> entangled = sides.entanglement();
        if (entangled.isPresent()) {
            return new Judged(Finding.unverified(Topic.RESULTS, "The results were not compared apart. " + entangled.get()
                    + (compared.upheld() ? "" : " As it was: " + compared.summary())).showing(compared.blocks()), List.of());
        }
        return new Judged(compared, compared.upheld()
                ? Stream.concat(ComparisonFindings.emptiness(compared).stream(), doubts.about(Topic.RESULTS, reference.record(), candidate.record()).stream()).toList()
                : List.of());
    }

    private Finding behaviourChange(Role failed, QueryError error, Attempt other) {
        return BehaviourFindings.changed(BehaviourChange.of(failed, error, other.record().result(), sides.reference().session(), sides.candidate().session()));
    }

    private static AssayException bothFailed(QueryError ofReference, QueryError ofCandidate) {
        String errors = ofReference.sparkMessage().equals(ofCandidate.sparkMessage())
                ? ofReference.sparkMessage() + ofReference.advice()
                : "Reference, " + ofReference.getMessage() + "\nCandidate, " + ofCandidate.getMessage();
        String fix = ofReference.errorClass()
                .filter(name -> ofCandidate.errorClass().equals(Optional.of(name)) && ofReference.advice().isEmpty())
                .map(name -> "\nIf that is expected, write: Then both fail with \"" + name + "\"")
                .orElse("");
        return new AssayException(AssayException.Kind.QUERY_ERROR, "Both sides failed, so nothing was compared. " + errors + fix, ofReference);
    }
}
