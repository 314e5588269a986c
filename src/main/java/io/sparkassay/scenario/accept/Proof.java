package io.sparkassay.scenario.accept;

import io.sparkassay.cause.Search;
import io.sparkassay.compare.BehaviourChange;
import io.sparkassay.compare.Result;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Accepted.Entry;
import io.sparkassay.finding.Seen;
import io.sparkassay.finding.Words;
import io.sparkassay.scenario.rerun.Answer;
import io.sparkassay.scenario.rerun.CaughtErrors;
import io.sparkassay.scenario.rerun.Disagreement;
import io.sparkassay.scenario.rerun.Rerun;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.work.WorkRecord;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Shows by experiment that some accepted causes are all there is to a difference: with their settings on the candidate
 * and their columns left out, the sides must give the same.
 */
record Proof(Disagreement difference, CompareSettings limits) {
    /**
     * What came of it.
     *
     * @param needed the entries that it takes. None if they do not explain the difference
     * @param remark why they do not, or what could still not be compared
     * @param settings those under which the candidate did as the reference does
     */
    record Ruling(List<Entry> needed, String remark, Map<String, String> settings) {
        Ruling(List<Entry> needed, String remark) {
            this(needed, remark, settingsOf(Map.of(), needed));
        }

        static Ruling refused(String why) {
            return new Ruling(List.of(), why);
        }
    }

    private static final String MORE = "it has another cause, or there is a further difference";

    Ruling of(List<Entry> entries) {
        try {
            List<Entry> errors = entries.stream()
                    .filter(entry -> errorsOfOneSide().stream().anyMatch(causeOf(entry)::is))
                    .toList();
            List<Entry> settings = entries.stream()
                    .filter(entry -> !causeOf(entry).settings().isEmpty())
                    .toList();
            List<Entry> columns = entries.stream()
                    .filter(entry -> columns().stream().anyMatch(causeOf(entry)::isColumn))
                    .toList();
            if (!errors.isEmpty()
                    && errorsOfOneSide().stream()
                            .allMatch(error -> errors.stream()
                                    .anyMatch(entry -> causeOf(entry).is(error)))) {
                return behindTheError(errors, settings, columns);
            }
            if (!columns.isEmpty() && isTheSame(difference.candidate(), columns)) {
                return new Ruling(fewest(columns, some -> isTheSame(difference.candidate(), some)), "");
            }
            return settings.isEmpty() ? Ruling.refused(MORE) : underSettings(settings, columns);
        } catch (Unavailable | QueryError e) {
            return Ruling.refused("the experiment broke off: " + e.getMessage());
        } catch (AssayException e) {
            if (e.kind() != AssayException.Kind.BAD_INPUT) {
                throw e;
            }
            return Ruling.refused("the experiment broke off: " + e.getMessage());
        }
    }

    /** The errors that one side met and the other did not, whether they ended its work or it caught them. */
    List<QueryError> errorsOfOneSide() {
        WorkRecord reference = difference.reference().record();
        WorkRecord candidate = difference.candidate().record();
        return difference.part() instanceof CaughtErrors
                ? CaughtErrors.onOneSide(reference, candidate).stream()
                        .map(CaughtErrors.Alone::error)
                        .toList()
                : Stream.of(reference, candidate)
                        .flatMap(record -> record.error().stream())
                        .toList();
    }

    /** Once more without the settings and once more with them, so that luck is not taken for a cause. */
    private Ruling underSettings(List<Entry> settings, List<Entry> columns) {
        if (!Rerun.isSafe(difference.candidate())) {
            return Ruling.refused(
                    "the work cannot be run again apart from its first run, so no setting can be confirmed");
        }
        List<Entry> all = Stream.concat(settings.stream(), columns.stream()).toList();
        if (!cures(all, 1)) {
            return Ruling.refused(MORE);
        }
        List<Entry> needed = fewest(all, some -> cures(some, 1));
        List<Entry> without = needed.stream().filter(columns::contains).toList();
        return cures(without, 2) || !cures(needed, 2)
                ? Ruling.refused("the candidate does not give the same outcome each time that it runs the work")
                : new Ruling(needed, "");
    }

    /** An error hides the rows. Where the settings that it comes from are known, the rows under those must match. */
    private Ruling behindTheError(List<Entry> errors, List<Entry> settings, List<Entry> columns) {
        if (difference.part() instanceof CaughtErrors) {
            return new Ruling(errors, "");
        }
        Ruling unseen = new Ruling(errors, "No rows were compared, since one side has none.");
        Optional<QueryError> error = difference.candidate().record().error();
        if (error.isEmpty() || !Rerun.isSafe(difference.candidate())) {
            return unseen;
        }
        Map<String, String> likeTheReference = BehaviourChange.settingsToAvoid(
                error.get(),
                difference.reference().side().session(),
                difference.candidate().side().session());
        if (likeTheReference.isEmpty()) {
            return unseen;
        }
        Predicate<List<Entry>> matches =
                others -> trial(likeTheReference, others, 1, again -> isTheSame(again, others));
        List<Entry> others = Stream.concat(settings.stream(), columns.stream()).toList();
        String tried = Words.list(
                likeTheReference.entrySet().stream().map(Object::toString).toList());
        if (matches.test(List.of())) {
            return new Ruling(errors, "With " + tried + ", the sides agree.", likeTheReference);
        }
        if (!others.isEmpty() && matches.test(others)) {
            List<Entry> needed = Stream.concat(errors.stream(), fewest(others, matches).stream())
                    .toList();
            return new Ruling(needed, "", settingsOf(likeTheReference, needed));
        }
        return trial(
                        likeTheReference,
                        List.of(),
                        1,
                        again -> again.failure().equals(difference.candidate().failure()))
                ? unseen
                : Ruling.refused("with " + tried + " that error goes, and the sides still differ");
    }

    private boolean cures(List<Entry> entries, int occasion) {
        return trial(Map.of(), entries, occasion, again -> isTheSame(again, entries));
    }

    private boolean trial(Map<String, String> given, List<Entry> entries, int occasion, Predicate<Attempt> test) {
        return Rerun.fromItsStart(difference.candidate(), settingsOf(given, entries), occasion, test::test)
                .orElse(false);
    }

    private static Map<String, String> settingsOf(Map<String, String> given, List<Entry> entries) {
        Map<String, String> settings = new TreeMap<>(given);
        entries.forEach(entry -> settings.putAll(causeOf(entry).settings()));
        return settings;
    }

    /** Work that failed left nothing to compare, so all that its rerun writes is compared here. */
    private boolean isTheSame(Attempt candidate, List<Entry> entries) {
        Attempt reference = difference.reference();
        if (difference.candidate().record().error().isEmpty()) {
            return isTheSame(difference.part(), candidate, entries);
        }
        Seen<Answer.Written> outputs = Answer.outputsOf(reference, candidate, limits);
        return isTheSame(difference.part(), candidate, entries)
                && CaughtErrors.onOneSide(reference.record(), candidate.record())
                        .isEmpty()
                && outputs.items().stream().allMatch(output -> isTheSame(output, candidate, entries));
    }

    private boolean isTheSame(Answer part, Attempt candidate, List<Entry> entries) {
        Optional<Result> expected = part.of(difference.reference());
        Optional<Result> actual = part.of(candidate);
        List<String> all = namesIn(expected, actual);
        List<String> leftOut = all.stream()
                .filter(name ->
                        entries.stream().anyMatch(entry -> causeOf(entry).isColumn(name)))
                .toList();
        if (!all.isEmpty() && leftOut.equals(all)) {
            return expected.map(Result::rows).equals(actual.map(Result::rows));
        }
        return part.outcome(
                        difference.reference(),
                        expected,
                        candidate,
                        difference.rules().apartFrom(leftOut))
                .equals(Search.MATCH);
    }

    private List<String> columns() {
        if (difference.candidate().record().error().isPresent()) {
            Stream<Answer> outputs =
                    Answer.outputsOf(difference.reference(), difference.reference(), limits).items().stream()
                            .map(Answer.class::cast);
            return Stream.concat(Stream.of(difference.part()), outputs)
                    .flatMap(part -> namesIn(part.of(difference.reference()), Optional.empty()).stream())
                    .toList();
        }
        return namesIn(
                difference.part().of(difference.reference()), difference.part().of(difference.candidate()));
    }

    private static List<String> namesIn(Optional<Result> one, Optional<Result> other) {
        return Stream.concat(one.stream(), other.stream())
                .flatMap(result -> result.columnNames().stream())
                .distinct()
                .toList();
    }

    /** Drops each entry that the others can do without, and never the last. */
    private static List<Entry> fewest(List<Entry> entries, Predicate<List<Entry>> suffice) {
        List<Entry> kept = entries;
        for (Entry entry : entries) {
            List<Entry> others =
                    kept.stream().filter(other -> !other.equals(entry)).toList();
            kept = !others.isEmpty() && suffice.test(others) ? others : kept;
        }
        return kept;
    }

    private static Cause causeOf(Entry entry) {
        return new Cause(entry.cause());
    }
}
