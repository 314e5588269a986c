package io.sparkassay.loop;

import io.sparkassay.config.AssayException;
import io.sparkassay.finding.Accepted;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.verdict.Category;
import io.sparkassay.verdict.Parts;
import io.sparkassay.verdict.Problem;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a run has changed since the last one in its folder, counted in queries, or in scenarios where they have none. */
public final class SinceLastRun {
    private SinceLastRun() {}

    /** The run, with a sentence such as "Since the last run: 3 fixed, 1 new, 36 still differ." */
    public static RunResult toldIn(RunResult run, Path out) {
        if (!Files.isRegularFile(out.resolve(ResultsFile.NAME))) {
            return run;
        }
        try {
            return between(ResultsFile.read(out), run).map(run::telling).orElse(run);
        } catch (AssayException unreadable) {
            // It is about to be replaced.
            return run;
        }
    }

    static Optional<String> between(RunResult last, RunResult run) {
        Set<String> ran = run.scenarios().stream().map(ScenarioResult::id).collect(Collectors.toSet());
        List<ScenarioResult> shared = last.scenarios().stream()
                .filter(scenario -> ran.contains(scenario.id()))
                .toList();
        if (shared.isEmpty()) {
            return Optional.empty();
        }
        Set<String> wasRed = results(shared)
                .filter(result -> result.status().isRed())
                .map(ScenarioResult::id)
                .collect(Collectors.toSet());
        List<ScenarioResult> red = results(run.scenarios())
                .filter(result -> result.status().isRed())
                .toList();
        List<ScenarioResult> still =
                red.stream().filter(result -> wasRed.contains(result.id())).toList();
        List<ScenarioResult> mended = run.scenarios().stream()
                .flatMap(ScenarioResult::withParts)
                .filter(result -> result.status() == Status.PASSED && wasRed.contains(result.id()))
                .toList();
        long accepted = mended.stream()
                .filter(result -> result.evidence(Accepted.class).findAny().isPresent())
                .count();
        int unknown = wasRed.size() - mended.size() - still.size();
        String verb =
                (still.stream().allMatch(SinceLastRun::differs) ? "differ" : "fail") + (still.size() == 1 ? "s" : "");
        if (wasRed.isEmpty() && red.isEmpty()) {
            return Optional.of("Since the last run: no new failure.");
        }
        return Optional.of("Since the last run: " + (mended.size() - accepted) + " fixed, "
                + (accepted == 0 ? "" : accepted + " accepted, ")
                + (red.size() - still.size()) + " new, " + still.size() + " still " + verb
                + (unknown == 0 ? "" : ", " + unknown + " not judged again") + ".");
    }

    /** What the report counts. */
    static Stream<ScenarioResult> results(List<ScenarioResult> scenarios) {
        return scenarios.stream().map(Parts::of).flatMap(Parts::testCases);
    }

    private static boolean differs(ScenarioResult result) {
        Problem problem = result.problem();
        return problem != null
                && Set.of(Category.WRONG_RESULTS, Category.BEHAVIOUR_CHANGE).contains(problem.category());
    }
}
