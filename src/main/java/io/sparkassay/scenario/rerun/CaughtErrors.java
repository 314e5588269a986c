package io.sparkassay.scenario.rerun;

import io.sparkassay.cause.Search;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.work.Execution;
import io.sparkassay.work.WorkRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/** The errors that work caught and went on from, as the part of it that is compared. */
public record CaughtErrors() implements Answer {
    /** A query that failed on this side and not on the other. */
    public record Alone(Role role, String statement, QueryError error) {}

    /** Versions name one error differently, so after those of one class, those of one call or without a class are paired. */
    public static List<Alone> onOneSide(WorkRecord reference, WorkRecord candidate) {
        if (reference.traces() == null || candidate.traces() == null) {
            return List.of();
        }
        List<Alone> ours = all(Role.REFERENCE, reference.traces().caught());
        List<Alone> theirs = all(Role.CANDIDATE, candidate.traces().caught());
        removePairs(ours, theirs, (one, other) -> sameClass(one, other) && sameCall(one, other));
        removePairs(ours, theirs, CaughtErrors::sameClass);
        removePairs(ours, theirs, CaughtErrors::sameCall);
        removePairs(
                ours,
                theirs,
                (one, other) -> one.error().errorClass().isEmpty()
                        || other.error().errorClass().isEmpty());
        return Stream.concat(theirs.stream(), ours.stream()).toList();
    }

    @Override
    public Optional<Result> of(Attempt attempt) {
        return Optional.empty();
    }

    @Override
    public String outcome(Attempt reference, Optional<Result> expected, Attempt trial, Rules rules) {
        List<String> alone = onOneSide(reference.record(), trial.record()).stream()
                .map(each -> each.role() + " " + each.error().errorClass())
                .toList();
        String ending = Answer.super.outcome(reference, expected, trial, rules);
        return ending.equals(Search.MATCH) && !alone.isEmpty() ? alone.toString() : ending;
    }

    private static List<Alone> all(Role role, List<Execution> caught) {
        return new ArrayList<>(caught.stream()
                .map(each -> new Alone(role, each.statement(), Objects.requireNonNull(each.error())))
                .toList());
    }

    private static void removePairs(List<Alone> ours, List<Alone> theirs, BiPredicate<Alone, Alone> arePair) {
        for (Alone one : List.copyOf(ours)) {
            theirs.stream()
                    .filter(other -> arePair.test(one, other))
                    .findFirst()
                    .ifPresent(other -> {
                        ours.remove(one);
                        theirs.remove(other);
                    });
        }
    }

    private static boolean sameClass(Alone one, Alone other) {
        return one.error().errorClass().equals(other.error().errorClass());
    }

    private static boolean sameCall(Alone one, Alone other) {
        return call(one).equals(call(other));
    }

    /** Such as "first at job.py:9", without the folder, which is each side's own. */
    public static String call(Alone failed) {
        return failed.statement().replaceFirst("(?<= at )/.*/", "");
    }
}
