package io.sparkassay.verdict;

import io.sparkassay.cause.CauseEvidence;
import io.sparkassay.config.Unavailable;
import io.sparkassay.data.DataEvidence;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.EngineEvidence;
import io.sparkassay.timing.TimedSides;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** One sentence for the reader, with the scenarios that it is true of. It has none if it is about the whole run. */
public record Remark(String text, List<ScenarioResult> scenarios) {
    private static final int LONGEST = 500;

    /** What failed or broke, most serious first. */
    public static List<Remark> failures(RunResult run) {
        return Arrays.stream(Category.values())
                .flatMap(category -> gather(
                        run,
                        scenario -> Stream.ofNullable(scenario.problem())
                                .filter(problem -> scenario.status().isRed() && problem.category() == category)
                                .map(problem -> category.title() + ": " + problem.message()))
                        .stream())
                .toList();
    }

    /** Each reason for a skip once. */
    public static List<Remark> skips(RunResult run) {
        return gather(
                run,
                scenario -> scenario.status() == Status.SKIPPED ? Stream.of(scenario.keyFinding()) : Stream.empty());
    }

    /** What the recommendation rests on. */
    public static List<Remark> shown(RunResult run) {
        return Stream.concat(Claims.shown(run).stream(), Claims.readiness(run).stream())
                .map(clause -> ofRun(Character.toUpperCase(clause.charAt(0)) + clause.substring(1) + "."))
                .toList();
    }

    /** The confirmed causes, the one that explains most differences first. */
    public static List<Remark> causes(RunResult run) {
        Map<List<String>, List<ScenarioResult>> byCause = new LinkedHashMap<>();
        run.scenarios()
                .forEach(scenario -> scenario.evidence(CauseEvidence.class)
                        .forEach(cause -> byCause.computeIfAbsent(cause.restoredBy(), unused -> new ArrayList<>())
                                .add(scenario)));
        int all = byCause.values().stream().mapToInt(List::size).sum();
        return byCause.entrySet().stream()
                .sorted(Comparator.comparingInt(cause ->
                        cause.getKey().isEmpty() ? 0 : -cause.getValue().size()))
                .map(cause -> {
                    int count = cause.getValue().size();
                    String subject = all == 1 ? "The difference" : count + " of " + all + " differences";
                    String verb = cause.getKey().isEmpty()
                            ? (count == 1 ? " has" : " have") + " no confirmed cause."
                            : (count == 1 ? " goes" : " go") + " away with " + Words.list(cause.getKey()) + ".";
                    return new Remark(
                            subject + verb, cause.getValue().stream().distinct().toList());
                })
                .toList();
    }

    /** What the run did not verify, and why. */
    public static List<Remark> gaps(RunResult run) {
        List<Remark> gaps = new ArrayList<>();
        if (run.interrupted()) {
            gaps.add(ofRun("The run was interrupted, so nothing is known of the scenarios that had not finished."));
        }
        if (Claims.missedGpu(run)) {
            gaps.add(ofRun("Nothing ran on a GPU, so neither its results nor its speed are known."));
        }
        gaps.addAll(gather(run, Remark::unverified));
        if (run.findings(Topic.RESULTS).allMatch(finding -> finding.outcome() == Outcome.NOTE)) {
            gaps.add(ofRun("No results were compared."));
        }
        if (Benchmark.in(run).isEmpty()) {
            gaps.add(ofRun("No speed was compared."));
        }
        return gaps;
    }

    /** What limits the claims that do hold. */
    public static List<Remark> caveats(RunResult run) {
        List<Remark> caveats = new ArrayList<>();
        run.notes().forEach(note -> caveats.add(ofRun(note)));
        caveats.addAll(gather(run, scenario -> scenario.findings().stream().flatMap(Remark::limits)));
        return caveats;
    }

    private static Stream<String> unverified(ScenarioResult scenario) {
        List<Finding> open = scenario.findings().stream()
                .filter(finding -> finding.outcome() == Outcome.NOT_VERIFIED || finding.has(Doubt.class))
                .toList();
        Stream<String> ended = Stream.ofNullable(scenario.problem())
                .filter(problem -> problem.category() == Category.NOT_RUN)
                .map(Problem::message)
                .filter(message ->
                        open.stream().noneMatch(finding -> finding.summary().equals(message)));
        return Stream.concat(ended, open.stream().map(Remark::gap));
    }

    /** Without their own figures, sides that were timed alone share one line and crowd out no other gap. */
    private static String gap(Finding finding) {
        return finding.evidence(TimedSides.class).filter(TimedSides::isAlone).isPresent()
                ? "One side was timed alone. `assay compare` sets it against another run."
                : finding.summary();
    }

    private static Stream<String> limits(Finding finding) {
        if (finding.evidence(DataEvidence.class).filter(DataEvidence::synthetic).isPresent()) {
            return Stream.of("The data is synthetic, and yours may behave differently.");
        }
        if (finding.outcome() != Outcome.CAVEAT || finding.has(Doubt.class)) {
            return Stream.empty();
        }
        return Stream.of(finding.evidence(EngineEvidence.class)
                .map(engine -> "Spark " + engine.spark() + " ran with substitutes: "
                        + String.join("; ", engine.substitutions()) + ".")
                .orElse(finding.summary()));
    }

    private static List<Remark> gather(RunResult run, Function<ScenarioResult, Stream<String>> sentences) {
        Map<String, List<ScenarioResult>> bySentence = new LinkedHashMap<>();
        for (ScenarioResult scenario : run.scenarios()) {
            sentences
                    .apply(scenario)
                    .map(sentence -> Words.shorten(sentence.split(Unavailable.DETAILS, 2)[0], LONGEST))
                    .distinct()
                    .forEach(sentence -> bySentence
                            .computeIfAbsent(sentence, key -> new ArrayList<>())
                            .add(scenario));
        }
        return bySentence.entrySet().stream()
                .map(entry -> new Remark(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparingInt(remark -> -remark.scenarios().size()))
                .toList();
    }

    private static Remark ofRun(String text) {
        return new Remark(text, List.of());
    }
}
