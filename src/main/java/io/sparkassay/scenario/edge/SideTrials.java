package io.sparkassay.scenario.edge;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.Progress;
import io.sparkassay.data.generate.Case;
import io.sparkassay.data.generate.Row;
import io.sparkassay.data.generate.RowsSql;
import io.sparkassay.plan.RowFlow;
import io.sparkassay.scenario.rerun.Answer;
import io.sparkassay.scenario.rerun.Disagreement;
import io.sparkassay.scenario.side.Attempt;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs cases on the two sides. */
final class SideTrials implements Sieve.Trials {
    private static final Duration PROGRESS_EVERY = Duration.ofSeconds(15);
    /** Each of these sends rows that tie to a LIMIT or a window in another order. */
    private static final List<Map<String, String>> OTHER_PARTITIONS = Stream.of("1", "5", "11")
            .map(count -> Map.of(
                    "spark.sql.shuffle.partitions",
                    count,
                    "spark.sql.adaptive.enabled",
                    "false",
                    "spark.sql.autoBroadcastJoinThreshold",
                    "-1"))
            .toList();

    /** Adaptive execution drops the empty side of an outer join from the plan, and its counts with it. */
    private static final Map<String, String> WHOLE_PLAN =
            Map.of("spark.sql.adaptive.enabled", "false", "spark.sql.shuffle.partitions", "1");

    final Sandbox reference;
    final Sandbox candidate;
    final RowsSql format;
    final boolean stored;

    private final Rules rules;
    private @Nullable Disagreement firstMatch;
    private boolean exercised;
    private Instant said = Instant.now();

    SideTrials(Sandbox reference, Sandbox candidate, Rules rules) {
        this.reference = reference;
        this.candidate = candidate;
        this.rules = rules;
        this.format = reference.rowsSql();
        this.stored = Stream.of(reference, candidate)
                .anyMatch(each -> !each.side().engine().accelerator().equals(Accelerator.NONE));
    }

    @Override
    public String outcome(List<Case> cases, boolean exact) {
        if (Instant.now().isAfter(said.plus(PROGRESS_EVERY))) {
            Progress.say("Trying edge cases");
            said = Instant.now();
        }
        Attempt ours = run(reference, Case.rowsOf(cases));
        if (!exact && ours.record().error().isPresent()) {
            return Sieve.BOTH_FAIL;
        }
        Disagreement both = compared(ours, run(candidate, Case.rowsOf(cases)));
        String outcome = outcomeOf(both);
        if (outcome.equals(Sieve.MATCH)) {
            firstMatch = firstMatch == null ? both : firstMatch;
            exercised |= isExercised(ours);
        }
        return outcome;
    }

    /** An error on one side is no matter of order. */
    @Override
    public boolean isSteady(List<Case> cases) {
        List<Row> rows = Case.rowsOf(cases);
        Attempt ours = run(reference, rows);
        Attempt theirs = run(candidate, rows);
        if (ours.record().error().isPresent() || theirs.record().error().isPresent()) {
            return true;
        }
        List<Row> reversed = new ArrayList<>(rows);
        Collections.reverse(reversed);
        return isRepeated(ours, run(reference, reversed))
                && isRepeated(theirs, run(candidate, reversed))
                && (rows.stream().map(Row::table).distinct().count() == rows.size()
                        || OTHER_PARTITIONS.stream()
                                .allMatch(settings -> isRepeated(
                                        ours, reference.side().session().preferring(settings, reference::run))));
    }

    /** Both sides' work on these cases, which stay loaded. */
    Disagreement on(List<Case> cases) {
        return compared(run(reference, Case.rowsOf(cases)), run(candidate, Case.rowsOf(cases)));
    }

    Optional<Disagreement> firstMatch() {
        return Optional.ofNullable(firstMatch);
    }

    /** Whether, in a run that matched, Spark counted rows out of every filter and join. */
    boolean isExercised() {
        return exercised;
    }

    /** Whether Spark counts rows out of every filter and join when the reference has only this case. */
    boolean getsThrough(Case one) {
        return isExercised(reference
                .side()
                .session()
                .preferring(WHOLE_PLAN, () -> run(reference, Case.rowsOf(List.of(one)))));
    }

    private static boolean isExercised(Attempt run) {
        return run.record().result().filter(result -> result.rows() > 0).isPresent()
                && run.record().executions().stream()
                        .flatMap(execution -> execution.flows(false).stream())
                        .noneMatch(RowFlow::isStarved);
    }

    Disagreement compared(Attempt ours, Attempt theirs) {
        return compared(ours, theirs, rules);
    }

    private static Disagreement compared(Attempt ours, Attempt theirs, Rules asked) {
        Optional<Comparison> comparison = ours.record()
                .result()
                .flatMap(expected -> theirs.record()
                        .result()
                        .map(actual -> Answer.ROWS.compare(ours, expected, theirs, actual, asked)));
        return new Disagreement(
                ours, theirs, Answer.ROWS, comparison.map(Comparison::rules).orElse(asked), comparison);
    }

    static String outcomeOf(Disagreement both) {
        if (both.reference().record().error().isPresent()
                && both.candidate().record().error().isPresent()) {
            return Sieve.BOTH_FAIL;
        }
        return both.comparison()
                .map(compared -> compared.matches()
                        ? Sieve.MATCH
                        : "rows " + compared.schemaChanges() + compared.differingColumns())
                .orElseGet(() -> both.reference().failure() + " against "
                        + both.candidate().failure());
    }

    /** The order of rows is left aside, since judging ties would read the first result again. */
    private boolean isRepeated(Attempt first, Attempt again) {
        Rules anyOrder = new Rules(Rules.RowOrder.ANY, rules.relative(), rules.leeway(), rules.ignored(), rules.keys());
        return outcomeOf(compared(first, again, anyOrder)).equals(Sieve.MATCH);
    }

    private Attempt run(Sandbox sandbox, List<Row> rows) {
        sandbox.load(rows, format, stored);
        return sandbox.run();
    }
}
