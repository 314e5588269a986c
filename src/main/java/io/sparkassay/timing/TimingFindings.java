package io.sparkassay.timing;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns one benchmark's timings into findings. A benchmark without a name goes by its scenario's. */
public final class TimingFindings {
    private final @Nullable String benchmark;

    record Tried(
            String tuning,
            double ratio,
            double low,
            @Nullable Double high,
            double confidence) implements Evidence {}

    public TimingFindings(@Nullable String benchmark) {
        this.benchmark = benchmark;
    }

    /** The claim must hold as the candidate stands. A mitigation is reported, but the claim still fails. */
    public Finding claimed(Judgement judgement, List<TuningTrial> trials) {
        return judged(judgement, trials, outcomeOf(judgement));
    }

    /** The claim may hold with the help of tuning, which is then a caveat. */
    public Finding claimedOnceTuned(Judgement judgement, List<TuningTrial> trials) {
        if (mitigation(trials).isPresent()) {
            return judged(judgement, trials, Outcome.CAVEAT);
        }
        boolean open = trials.stream().anyMatch(TuningTrial::isInconclusive);
        return judged(judgement, trials, open ? Outcome.NOT_VERIFIED : outcomeOf(judgement));
    }

    /** No step made a claim, so the verdict is for information. */
    public Finding unclaimed(Judgement judgement) {
        return judged(judgement, List.of(), Outcome.NOTE);
    }

    public Finding alone(Measured candidate) {
        Map<Role, Measured> sides = Map.of(Role.CANDIDATE, candidate);
        List<Block> blocks = new ArrayList<>(List.of(TimingBlocks.statistics(sides)));
        blocks.addAll(runBlocks(runsOf(sides), false));
        return finding(
                Outcome.NOT_VERIFIED,
                candidate.label() + " took a median of "
                        + TimingWords.seconds(candidate.runs().median()) + " s in "
                        + candidate.runs().count()
                        + " runs. It was timed alone: `assay compare` sets it against another run.",
                TimedSides.of(null, candidate),
                blocks);
    }

    /** Keeps the runs of a timing that its scenario did not live to judge. */
    public Finding unfinished(Map<Role, Runs> sides) {
        return finding(
                Outcome.NOTE,
                "The scenario ended, or changed a side, before this timing was judged.",
                TimedSides.ofRuns(sides),
                runBlocks(sides, sides.size() > 1));
    }

    /** The runs behind one line of the tuning table. It has no verdict, which belongs to the untuned candidate. */
    public Finding tried(TuningTrial trial, Judgement timed) {
        Map<Role, Runs> sides = runsOf(sidesOf(timed));
        Ratio ratio = timed.ratio();
        List<Block> blocks = new ArrayList<>(List.of(TimingBlocks.statistics(sidesOf(timed))));
        blocks.addAll(runBlocks(sides, true));
        return finding(
                        Outcome.NOTE,
                        "On the candidate, " + trial.name() + " " + TimingBlocks.outcomeOf(trial) + ". "
                                + TimingWords.evidence(timed),
                        TimedSides.ofRuns(sides),
                        blocks)
                .with(new Tried(
                        trial.name(),
                        ratio.estimate(),
                        ratio.low(),
                        Double.isFinite(ratio.high()) ? ratio.high() : null,
                        ratio.confidence()));
    }

    private Finding judged(Judgement judgement, List<TuningTrial> trials, Outcome outcome) {
        Map<Role, Measured> sides = sidesOf(judgement);
        List<String> causes = judgement.verdict() == SpeedVerdict.REGRESSION ? SlowdownHints.of(judgement) : null;
        Optional<String> mitigation = mitigation(trials);
        List<String> sentences = new ArrayList<>(List.of(headline(judgement), TimingWords.evidence(judgement)));
        List<Block> blocks = new ArrayList<>(List.of(TimingBlocks.medians(sides), TimingBlocks.statistics(sides)));
        if (judgement.refuted()) {
            blocks.addAll(TimingBlocks.explanation(judgement));
        }
        if (causes != null) {
            sentences.add("Likely cause: " + causes.get(0));
        }
        if (!trials.isEmpty()) {

            sentences.add(
                    mitigation.map(name -> "It is mitigated by " + name + ".").orElseGet(() -> failedTuning(trials)));
            blocks.add(TimingBlocks.tuning(trials));
        }
        Role slower = judgement.ratio().estimate() > 1 ? Role.CANDIDATE : Role.REFERENCE;
        Measured slowerSide = slower == Role.CANDIDATE ? judgement.candidate() : judgement.reference();
        if (judgement.verdict() != SpeedVerdict.STABLE && !slowerSide.runs().settled()) {
            sentences.add("The " + slower + "'s warm-up ended before it was seen to settle.");
        }
        if (!judgement.proved() && !judgement.refuted() && judgement.interleaved()) {
            sentences.add("More runs may decide it: raise timing.budgetSeconds or timing."
                    + (judgement.pairRatios().isEmpty() ? "maxRuns" : "maxPairs") + ", or use a quieter machine.");
        }

        blocks.addAll(runBlocks(runsOf(sides), judgement.interleaved()));
        return finding(
                        outcome,
                        String.join(" ", sentences),
                        TimedSides.of(judgement.reference(), judgement.candidate()),
                        blocks)
                .with(TimingEvidence.of(judgement, causes, mitigation.orElse(null)));
    }

    private static String headline(Judgement judgement) {
        String claim = judgement.claim().words();
        if (judgement.proved()) {
            return judgement.verdict() + ": the candidate is " + claim + ".";
        }
        if (!judgement.refuted()) {
            return "INCONCLUSIVE: the timing cannot tell whether the candidate is " + claim + ".";
        }
        // A candidate can miss a demanded speed-up and still be no slower than the reference.
        return (judgement.verdict() == SpeedVerdict.REGRESSION ? "REGRESSION: the" : "The") + " candidate should be "
                + claim + ", but is not.";
    }

    private static String failedTuning(List<TuningTrial> trials) {
        return trials.stream()
                .map(trial -> trial.name() + " " + TimingBlocks.outcomeOf(trial))
                .collect(Collectors.joining("; ", "No tuning was shown to remove it: ", "."));
    }

    private static Outcome outcomeOf(Judgement judgement) {
        if (judgement.proved()) {
            return Outcome.HOLDS;
        }
        return judgement.refuted() ? Outcome.FAILS : Outcome.NOT_VERIFIED;
    }

    private static Optional<String> mitigation(List<TuningTrial> trials) {
        return trials.stream().filter(TuningTrial::mitigates).findFirst().map(TuningTrial::name);
    }

    private Finding finding(Outcome outcome, String summary, TimedSides sides, List<Block> blocks) {
        Finding found = Finding.of(Topic.TIMING, outcome, summary, sides).showing(blocks);
        return benchmark == null ? found : found.with(new TimingEvidence.Name(benchmark));
    }

    private static List<Block> runBlocks(Map<Role, Runs> sides, boolean interleaved) {
        Block table = TimingBlocks.everyRun(sides, interleaved);
        return sides.values().stream().anyMatch(runs -> runs.count() == 0)
                ? List.of(table)
                : List.of(TimingBlocks.chartOfRuns(sides), table);
    }

    private static Map<Role, Measured> sidesOf(Judgement judgement) {
        return new EnumMap<>(Map.of(Role.REFERENCE, judgement.reference(), Role.CANDIDATE, judgement.candidate()));
    }

    private static Map<Role, Runs> runsOf(Map<Role, Measured> sides) {
        Map<Role, Runs> runs = new EnumMap<>(Role.class);
        sides.forEach((role, side) -> runs.put(role, side.runs()));
        return runs;
    }
}
