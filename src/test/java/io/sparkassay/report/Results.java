package io.sparkassay.report;

import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding;
import io.sparkassay.verdict.Category;
import io.sparkassay.verdict.Ending;
import io.sparkassay.verdict.Problem;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Builds results for tests. */
public final class Results {
    public static final RunOptions LENIENT = RunOptions.from(new Properties());

    private static final Instant START = Instant.parse("2026-01-02T03:04:05Z");

    private Results() {}

    public static RunResult run(ScenarioResult... scenarios) {
        return new RunResult(
                START, START.plusSeconds(60), false, Map.of("Client Java", "17"), List.of(), List.of(scenarios));
    }

    /** Its status follows from its findings. */
    public static ScenarioResult scenario(String name, Finding... findings) {
        List<Finding> checks = Arrays.stream(findings).map(Finding::asCheck).toList();
        Ending ending = Ending.judge(checks, Ending.PASSED, LENIENT);
        return ended(name, ending.status(), ending.problem(), checks.toArray(Finding[]::new));
    }

    public static ScenarioResult ended(String name, Status status, @Nullable Problem problem, Finding... findings) {
        ScenarioResult.Origin origin = new ScenarioResult.Origin(
                "Samples", null, "features/sample.feature", 3, "", List.of("@sample"), Map.of());
        List<ScenarioResult.Step> steps =
                List.of(new ScenarioResult.Step("Given the candidate is Spark 4.1.1", status));
        return new ScenarioResult(
                UUID.randomUUID().toString(), name, origin, status, problem, START, 1.5, steps, List.of(findings));
    }

    public static ScenarioResult withoutGpu(String name, Finding... findings) {
        return ended(name, Status.SKIPPED, new Problem(Category.NOT_RUN, "No GPU.", Unavailable.Want.GPU), findings);
    }
}
