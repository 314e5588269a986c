package io.sparkassay.verdict;

import io.sparkassay.cause.CauseEvidence;
import io.sparkassay.config.Unavailable;
import io.sparkassay.data.DataEvidence;
import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Screening;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Something for the reader, with the scenarios, queries or outputs that it is true of. It has none if it is about the
 * whole run.
 *
 * @param details the lines of a failure's message after its first, such as SQL with a caret under it
 */
public record Remark(String text, String details, List<ScenarioResult> scenarios) {
    private static final int LONGEST = 500;
    private static final int MOST_DETAILS = 12;

    public Remark(String text, List<ScenarioResult> scenarios) {
        this(text, "", scenarios);
    }

    /** What failed or broke, most serious first. Failures that open alike show the details of the first. */
    public static List<Remark> failures(RunResult run) {
        List<ScenarioResult> red = run.subjects().stream()
                .filter(subject -> subject.status().isRed())
                .toList();
        return Arrays.stream(Category.values())
                .flatMap(category -> gather(
                        red,
                        subject -> Stream.ofNullable(subject.problem())
                                .filter(problem -> problem.category() == category)
                                .map(problem -> category.title() + ": "
                                        + message(subject).findFirst().orElse("")))
                        .stream())
                .map(remark ->
                        new Remark(remark.text(), details(remark.scenarios().get(0)), remark.scenarios()))
                .toList();
    }

    /** The lines of a problem, without the name that a query's begins with. */
    private static Stream<String> message(ScenarioResult subject) {
        String name = subject.name() + ": ";
        String text = subject.keyFinding().split(Unavailable.DETAILS, 2)[0];
        return text.substring(text.startsWith(name) ? name.length() : 0).strip().lines();
    }

    private static String details(ScenarioResult subject) {
        List<String> lines =
                message(subject).skip(1).filter(line -> !line.isBlank()).toList();
        return Stream.concat(
                        lines.stream().limit(MOST_DETAILS).map(line -> StringUtils.abbreviate(line, LONGEST)),
                        lines.size() > MOST_DETAILS ? Stream.of("...") : Stream.empty())
                .collect(Collectors.joining("\n"));
    }

    /** Each reason for a skip once. */
    public static List<Remark> skips(RunResult run) {
        return gather(
                run.scenarios(),
                scenario -> scenario.status() == Status.SKIPPED ? Stream.of(scenario.keyFinding()) : Stream.empty());
    }

    /** What the recommendation rests on. */
    public static List<Remark> shown(RunResult run) {
        return Stream.concat(Claims.shown(run).stream(), Claims.readiness(run).stream())
                .map(clause -> ofRun(Words.sentence(clause)))
                .toList();
    }

    /** The confirmed causes, the one that explains most differences first. */
    public static List<Remark> causes(RunResult run) {
        Map<List<String>, List<ScenarioResult>> byCause = new LinkedHashMap<>();
        run.subjects()
                .forEach(scenario -> scenario.evidence(CauseEvidence.class)
                        .forEach(cause -> byCause.computeIfAbsent(cause.restoredBy(), unused -> new ArrayList<>())
                                .add(scenario)));
        int all = byCause.values().stream().mapToInt(List::size).sum();
        return byCause.entrySet().stream()
                .sorted(Comparator.comparingInt(cause ->
                        cause.getKey().isEmpty() ? 0 : -cause.getValue().size()))
                .map(cause -> {
                    int count = cause.getValue().size();
                    String subject = all == 1 ? "The difference" : Words.share(count, all, "differences");
                    String verb = cause.getKey().isEmpty()
                            ? (count == 1 ? " has" : " have") + " no confirmed cause."
                            : (count == 1 ? " goes" : " go") + " away with " + Words.list(cause.getKey()) + ".";
                    return new Remark(
                            StringUtils.capitalize(subject) + verb,
                            cause.getValue().stream().distinct().toList());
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
        gaps.addAll(gather(run.subjects(), Remark::unverified));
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
        caveats.addAll(
                gather(run.scenarios(), scenario -> scenario.findings().stream().flatMap(Remark::limits)));
        return caveats;
    }

    private static Stream<String> unverified(ScenarioResult scenario) {
        List<Finding> open = scenario.findings().stream()
                .filter(finding -> finding.outcome() == Outcome.NOT_VERIFIED || finding.has(Doubt.class))
                .toList();
        Stream<String> ended = Stream.ofNullable(scenario.problem())
                .filter(problem -> problem.category() == Category.NOT_RUN && scenario.wholeScenario())
                .map(Problem::message)
                .filter(message ->
                        open.stream().noneMatch(finding -> finding.summary().equals(message)));
        return Stream.concat(ended, open.stream().map(Remark::gap));
    }

    /** Without their own figures, sides that were timed alone share one line and crowd out no other gap. */
    private static String gap(Finding finding) {
        return finding.evidence(TimedSides.class).filter(TimedSides::isAlone).isPresent()
                ? "One side was timed alone. `assay compare` sets it against another run."
                : Screening.unnamed(finding);
    }

    private static Stream<String> limits(Finding finding) {
        if (finding.evidence(DataEvidence.class).filter(DataEvidence::synthetic).isPresent()) {
            return Stream.of("The data is synthetic, and yours may behave differently.");
        }
        if (finding.outcome() != Outcome.CAVEAT || finding.has(Doubt.class) || finding.has(Accepted.class)) {
            return Stream.empty();
        }
        return Stream.of(finding.evidence(EngineEvidence.class)
                .map(engine -> "Spark " + engine.spark() + " ran with substitutes: "
                        + String.join("; ", engine.substitutions()) + ".")
                .orElse(finding.summary()));
    }

    private static List<Remark> gather(
            List<ScenarioResult> subjects, Function<ScenarioResult, Stream<String>> sentences) {
        Map<String, List<ScenarioResult>> bySentence = new LinkedHashMap<>();
        for (ScenarioResult scenario : subjects) {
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
