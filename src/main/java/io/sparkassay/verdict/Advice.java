package io.sparkassay.verdict;

import io.sparkassay.cause.CauseEvidence;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.EdgeTally;
import io.sparkassay.finding.RowsRead;
import io.sparkassay.runtime.EngineEvidence;
import io.sparkassay.work.QueryEvidence;
import java.util.Optional;

/** What a reader should do about a run. */
public final class Advice {
    private Advice() {}

    public static String next(RunResult run, Verdict verdict) {
        if (run.shard() != null) {
            return "When every shard has run, join them with `assay merge`.";
        }
        if (run.scenarios().stream()
                .flatMap(scenario -> scenario.evidence(CauseEvidence.class))
                .anyMatch(cause -> !cause.restoredBy().isEmpty())) {
            return "Change the work, give the candidate the setting or accept the difference, and run again with --failed.";
        }
        if (run.count(scenario -> scenario.status().isRed()) > 0) {
            return "Start with the first entry under \"What failed\".";
        }
        if (Claims.missedGpu(run)) {
            return "Run this on a machine with a GPU, to learn its results and its speed.";
        }
        if (run.count(Advice::isAnUpgradeOfSql) > 0 && run.count(Advice::triesEdgeCases) == 0) {
            return "Add \"Then the results match on edge cases\", to try the values that your sample lacks.";
        }
        return verdict.recommendation() == Verdict.Recommendation.PROCEED
                ? "Share the report. It says what this rests on, and what was not checked."
                : "Read what the report could not verify, and decide whether that matters to you.";
    }

    private static boolean triesEdgeCases(ScenarioResult scenario) {
        return scenario.evidence(EdgeTally.class).findAny().isPresent();
    }

    /** Whether a query matched between two versions of Spark. The finding about one of many queries shows its SQL. */
    private static boolean isAnUpgradeOfSql(ScenarioResult scenario) {
        boolean oneQuery =
                scenario.evidence(QueryEvidence.Answer.class).findAny().isPresent();
        return scenario.evidence(EngineEvidence.class)
                                .map(EngineEvidence::spark)
                                .distinct()
                                .count()
                        > 1
                && scenario.findings().stream()
                        .anyMatch(finding -> finding.has(RowsRead.class)
                                && (oneQuery || finding.blocks().stream().anyMatch(Block.Code.class::isInstance)));
    }

    /** How to get a skipped scenario to run, where its own message does not say. */
    public static Optional<String> toLift(ScenarioResult skipped) {
        return Optional.ofNullable(skipped.problem()).map(Problem::lacking).map(lacking -> switch (lacking) {
            case GPU -> "Run it on a machine with an NVIDIA GPU. `assay doctor` checks that machine first.";
            case ARTIFACT ->
                "Use a Maven repository that has it, or name an installation of your own as a target in assay.yaml.";
            default -> null;
        });
    }
}
