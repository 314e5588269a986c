package io.sparkassay.loop;

import io.sparkassay.finding.Carried;
import io.sparkassay.finding.Words;
import io.sparkassay.verdict.ScenarioResult;
import java.util.List;

/** What a run must say of the results that it did not earn itself. */
public final class Carrying {
    private Carrying() {}

    public static List<String> notesOn(List<ScenarioResult> scenarios) {
        long carried = SinceLastRun.results(scenarios)
                .filter(result -> result.evidence(Carried.class).findAny().isPresent())
                .count();
        return carried == 0
                ? List.of()
                : List.of(
                        Words.count(carried, "result was", "results were")
                                + " carried over from an earlier run, and not run again."
                                + " The steps, settings and local files are unchanged. A change on a cluster or in its data would not have been seen.");
    }
}
