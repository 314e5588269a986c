package io.sparkassay.scenario.rerun;

import io.sparkassay.cause.Search;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Seen;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Connection;
import io.sparkassay.stored.Contents;
import io.sparkassay.stored.Pairing;
import io.sparkassay.work.DataSet;
import io.sparkassay.work.WorkRecord;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A part of what some work left that can be compared: its rows, or one of its outputs. */
@FunctionalInterface
public interface Answer {
    Answer ROWS = attempt -> attempt.record().result();

    Optional<Result> of(Attempt attempt);

    /** Compares what it is in two attempts, once. */
    default Comparison compare(Attempt reference, Result expected, Attempt candidate, Result actual, Rules rules) {
        return Comparer.compareOnce(expected, actual, rules.forColumns(expected.columnNames(), actual.columnNames()));
    }

    /** The statement that made it. */
    default Optional<String> statementOf(WorkRecord record) {
        return record.result()
                .map(Result::sql)
                .or(() -> record.statements().stream().map(Statement::text).reduce((earlier, later) -> later));
    }

    /**
     * The one meaning of "the same answer": {@link Search#MATCH}, or words that tell this way of differing from others.
     *
     * @param expected what it is in the reference, which a search reads only once
     */
    default String outcome(Attempt reference, Optional<Result> expected, Attempt trial, Rules rules) {
        if (reference.record().error().isPresent() || trial.record().error().isPresent()) {
            return trial.failure().equals(reference.failure())
                    ? Search.MATCH
                    : reference.failure() + " against " + trial.failure();
        }
        Optional<Result> actual = of(trial);
        if (expected.isEmpty() || actual.isEmpty()) {
            return expected.isEmpty() == actual.isEmpty() ? Search.MATCH : "only one side has it";
        }
        Comparison compared = compare(reference, expected.get(), trial, actual.get(), rules);
        return compared.matches()
                ? Search.MATCH
                : compared.schemaChanges() + " " + compared.differingColumns() + " "
                        + (compared.approximate()
                                ? compared.candidate().rows()
                                : compared.candidate().checksum());
    }

    default boolean isTheSame(Attempt reference, Attempt candidate, Rules rules) {
        return outcome(reference, of(reference), candidate, rules).equals(Search.MATCH);
    }

    /** Every table and folder that either of them wrote, by name. */
    static Seen<Written> outputsOf(Attempt reference, Attempt candidate, CompareSettings limits) {
        Seen<DataSet> all = Seen.together(
                Stream.of(reference, candidate).map(each -> each.record().written()));
        return new Seen<>(
                all.items().stream()
                        .map(DataSet::name)
                        .distinct()
                        .sorted()
                        .map(name -> new Written(name, limits))
                        .toList(),
                all.gaps());
    }

    /** An output. It is read by Spark's own engine, since it is its writing that is under test. */
    record Written(String name, CompareSettings limits) implements Answer {
        @Override
        public Optional<Result> of(Attempt attempt) {
            Connection connection = attempt.side().connection();
            return contentsIn(attempt)
                    .map(contents -> connection.withoutAccelerator(() -> contents.read(connection.session(), limits)));
        }

        @Override
        public Comparison compare(Attempt reference, Result expected, Attempt candidate, Result actual, Rules rules) {
            return paired(reference, expected, candidate, actual, rules).comparison();
        }

        public Pairing paired(Attempt reference, Result expected, Attempt candidate, Result actual, Rules rules) {
            return plainly(
                    reference,
                    candidate,
                    () -> Pairing.of(sideOf(reference, expected), sideOf(candidate, actual), rules, limits));
        }

        /** Does work on outputs with neither side's accelerator. */
        public static <T> T plainly(Attempt reference, Attempt candidate, Supplier<T> work) {
            return reference
                    .side()
                    .connection()
                    .withoutAccelerator(() -> candidate.side().connection().withoutAccelerator(work));
        }

        private Pairing.Side sideOf(Attempt attempt, Result alone) {
            return new Pairing.Side(contentsIn(attempt).orElseThrow(), alone);
        }

        private Optional<Contents> contentsIn(Attempt attempt) {
            return attempt.record().written().items().stream()
                    .filter(written -> written.name().equals(name))
                    .map(DataSet::contents)
                    .findFirst();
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
}
