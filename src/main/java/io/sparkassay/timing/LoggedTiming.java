package io.sparkassay.timing;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.work.eventlog.LoggedRuns;
import io.sparkassay.work.eventlog.QueryMatch;
import io.sparkassay.work.eventlog.TaskTotals;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.statistics.descriptive.Mean;

/** The speed of two sides whose runs are over, by the time of the queries that all their logs have. */
public record LoggedTiming(QueryMatch match) {
    private static final int MOST_NAMED = 3;
    private static final double MOST_LEFT_OUT = 0.1;

    /** An interval needs two runs a side. With fewer there is a ratio and no verdict. */
    public Finding claimed(Claim claim, TimingSettings settings) {
        if (match.timed().isEmpty()) {
            return Finding.unverified(
                    Topic.TIMING, "No query ran to its end in every log of both sides, so no speed was compared.");
        }
        Measured reference = measured(Role.REFERENCE);
        Measured candidate = measured(Role.CANDIDATE);
        if (reference.runs().count() < 2 || candidate.runs().count() < 2) {
            return Finding.unverified(
                    Topic.TIMING,
                    "One run on a side gives a ratio and no verdict, so the logs cannot tell whether the candidate is "
                            + claim.words() + ". Name at least two runs of each side, with a glob.",
                    new TimedSides(
                            reference.label(),
                            reference.runs().timed(),
                            reference.runs().median(),
                            null,
                            candidate.label(),
                            candidate.runs().timed(),
                            candidate.runs().median(),
                            null),
                    new TimingEvidence(
                            SpeedVerdict.INCONCLUSIVE,
                            1 / speedUp(reference.runs(), candidate.runs()),
                            null,
                            null,
                            null,
                            claim.threshold(),
                            claim.gain(),
                            claim.words(),
                            claim.limit(),
                            false,
                            null,
                            null,
                            null));
        }
        Ratio ratio = Ratio.apart(reference.runs(), candidate.runs(), settings);
        Finding found =
                new TimingFindings(null).claimed(new Judgement(reference, candidate, ratio, claim, false), List.of());
        Role leastCovered = match.shareLeftOut(Role.REFERENCE) > match.shareLeftOut(Role.CANDIDATE)
                ? Role.REFERENCE
                : Role.CANDIDATE;
        double leftOut = match.shareLeftOut(leastCovered);
        if (found.outcome() == Finding.Outcome.FAILS || leftOut <= MOST_LEFT_OUT) {
            return found;
        }
        return Finding.unverified(
                Topic.TIMING,
                "The queries that could be compared leave out " + Words.number(leftOut * 100) + "% of the "
                        + leastCovered + "'s time in queries, so the logs cannot tell whether the candidate is "
                        + claim.words() + ". The limit is " + Words.number(MOST_LEFT_OUT * 100) + "%.");
    }

    /** What differs between the sides besides the work. */
    public Finding fairness() {
        return TimingSetupFindings.differences(setup(Role.REFERENCE), setup(Role.CANDIDATE));
    }

    /** Why a claim about the timed queries may not be one about the job. */
    public List<Finding> doubts() {
        List<Finding> doubts = new ArrayList<>();
        if (match.side(Role.REFERENCE).sharesARunWith(match.side(Role.CANDIDATE))) {
            doubts.add(Doubt.finding(
                    Topic.TIMING,
                    Doubt.Kind.SAME_ENGINE,
                    "The same run is on both sides, so it is compared with itself."));
        }
        unlike("Left out of the speed, as not every log has it: ", match.unmatched().stream())
                .ifPresent(doubts::add);
        unlike(
                        "Left out of the speed, as it failed or has no end: ",
                        match.matched().stream().filter(query -> !query.succeeded()))
                .ifPresent(doubts::add);
        unlike(
                        "The sides read different numbers of rows, so their data may differ, in ",
                        match.timed().stream().filter(LoggedTiming::readsOtherRows))
                .ifPresent(doubts::add);
        return doubts;
    }

    /** The speed-up, and beside it what else could explain it. */
    public String sentence() {
        if (match.timed().isEmpty()) {
            return "The logs have no query whose time can be compared.";
        }
        Runs reference = runs(match.seconds(Role.REFERENCE));
        Runs candidate = runs(match.seconds(Role.CANDIDATE));
        List<String> unequal = setup(Role.REFERENCE).resourcesBeside(setup(Role.CANDIDATE)).stream()
                .filter(pair -> pair.onBothSides() && pair.differs())
                .map(pair -> pair.name() + " " + pair.reference() + " against " + pair.candidate())
                .toList();
        Accelerator accelerator = match.side(Role.CANDIDATE).engine().accelerator();
        String differ = accelerator.equals(Accelerator.NONE)
                ? " The sides differ: "
                : " That is not " + accelerator.devicePhrase() + "'s doing alone, as the sides differ: ";
        return Words.count(match.timed().size(), "matched query", "matched queries") + " took "
                + Words.seconds(reference.median()) + " on the reference and "
                + Words.seconds(candidate.median()) + " on the candidate, a speed-up of "
                + Words.number(speedUp(reference, candidate)) + "."
                + (unequal.isEmpty() ? "" : differ + String.join(", ", unequal) + ".")
                + " A log does not name the model of its processors.";
    }

    /** Over all the queries that were timed. */
    double speedUp() {
        return speedUp(runs(match.seconds(Role.REFERENCE)), runs(match.seconds(Role.CANDIDATE)));
    }

    static Runs runs(List<Double> seconds) {
        return new Runs(List.of(), true, seconds);
    }

    /** By geometric means, as a {@link Ratio} is. */
    static double speedUp(Runs reference, Runs candidate) {
        return Math.exp(Mean.of(reference.logs()).getAsDouble()
                - Mean.of(candidate.logs()).getAsDouble());
    }

    private static Optional<Finding> unlike(String opening, Stream<QueryMatch.Query> queries) {
        List<String> names = queries.map(QueryMatch.Query::name).toList();
        String rest = names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more." : ".";
        return Optional.of(Doubt.finding(
                        Topic.TIMING,
                        Doubt.Kind.UNLIKE_WORK,
                        opening + names.stream().limit(MOST_NAMED).collect(Collectors.joining("; ")) + rest))
                .filter(unused -> !names.isEmpty());
    }

    private static boolean readsOtherRows(QueryMatch.Query query) {
        LongSummaryStatistics rows = query.runs().values().stream()
                .flatMap(List::stream)
                .mapToLong(run -> run.tasks().inputRecords())
                .summaryStatistics();
        return Metric.ROWS_READ.grew(rows.getMin(), rows.getMax());
    }

    private Setup setup(Role role) {
        return LoggedSetup.of(match.side(role));
    }

    private Measured measured(Role role) {
        TaskTotals tasks = match.timed().stream()
                .map(query -> query.typical(role).tasks())
                .reduce(TaskTotals.NONE, TaskTotals::plus);
        Map<Metric, Long> metrics = Map.of(
                Metric.ROWS_READ,
                tasks.inputRecords(),
                Metric.BYTES_READ,
                tasks.inputBytes(),
                Metric.SHUFFLE_WRITTEN,
                tasks.shuffleBytes(),
                Metric.MEMORY_SPILLED,
                tasks.memorySpilledBytes(),
                Metric.DISK_SPILLED,
                tasks.diskSpilledBytes(),
                Metric.BYTES_WRITTEN,
                tasks.outputBytes(),
                Metric.TASKS,
                tasks.tasks(),
                Metric.CPU,
                tasks.cpuNanos() / 1_000_000,
                Metric.GC,
                tasks.gcMillis());
        LoggedRuns side = match.side(role);
        return new Measured(
                side.engine().label(),
                side.name(),
                runs(match.seconds(role)),
                new Profile(metrics, new Profile.Plans("", "", ""), "the logs' task metrics show none"),
                setup(role));
    }
}
