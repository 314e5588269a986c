package io.sparkassay.work.eventlog;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap;
import io.sparkassay.plan.PlacementFindings;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.Reasons;
import io.sparkassay.runtime.Engine;
import io.sparkassay.testing.WrittenLog;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How made-up logs are read. They say nothing of what a GPU does. */
class LoggedPlacementTest {
    private static final Engine RAPIDS = Engine.parse("Spark 3.5.7 with RAPIDS baseline");
    private static final String RECENTLY = "2026-09-01T00:00:00Z";
    private static final String SHORTENED = "GpuProject [a#1, b#2, ... 6 more fields]\n+- GpuRange (0, 9)";

    @TempDir
    Path folder;

    @Test
    void aShortenedListOfExpressionsMayHideABridge() {
        Finding found = entirely(log("26.08.1").at(RECENTLY).plan(SHORTENED));

        assertThat(found.outcome()).isEqualTo(Outcome.NOT_VERIFIED);
        assertThat(found.evidence(Gap.class)).map(Gap::gap).contains(Gap.Reason.UNSEEN_PLAN);
        assertThat(found.summary()).contains("GpuProject", "GpuCpuBridge", "spark.sql.debug.maxToStringFields");
    }

    @Test
    void noBridgeHidesInAnOlderReleaseOrInAListOfColumns() {
        assertThat(List.of(
                        log("25.12.0").at(RECENTLY).plan(SHORTENED),
                        log("unnumbered").plan(SHORTENED),
                        log("26.08.1").at(RECENTLY).plan("GpuScan parquet [a#1,... 6 more fields]"),
                        log("26.08.1").at(RECENTLY).plan("GpuProject [cast(a#1 as struct<a:int,... 6 more fields>)]")))
                .allSatisfy(log -> assertThat(entirely(log).outcome()).isEqualTo(Outcome.HOLDS));
    }

    @Test
    void aConnectorsWriteCountsUnlessANestedPlanShowsTheWriter() {
        Finding unshown = entirely(log("26.08.1").command("AppendDataExecV1 t", "GpuRange (0, 9)"));
        Finding shown =
                entirely(log("26.08.1").command("AppendDataExecV1 t", "GpuRapidsDeltaWrite\n+- GpuRange (0, 9)"));

        assertThat(unshown.outcome()).isEqualTo(Outcome.FAILS);
        assertThat(unshown.summary()).contains("AppendDataExecV1");
        assertThat(shown.outcome()).isEqualTo(Outcome.HOLDS);
    }

    @Test
    void anAcceleratorIsNotCalledIdleOnPlansThatNeverBecameFinal() {
        EventLog unsettled = read(log("26.08.1").plan("AdaptiveSparkPlan isFinalPlan=false\n+- Range (0, 9)"));
        EventLog idle = read(log("26.08.1").plan("Range (0, 9)"));

        assertThat(partly(unsettled).evidence(Gap.class)).map(Gap::gap).contains(Gap.Reason.UNSEEN_PLAN);
        assertThat(partly(idle).outcome()).isEqualTo(Outcome.FAILS);
    }

    private static WrittenLog log(String release) {
        return new WrittenLog(
                "app",
                "3.5.7",
                Map.of(
                        "spark.plugins",
                        RAPIDS.accelerator().pluginClass(),
                        "spark.jars",
                        "/opt/rapids-4-spark_2.12-" + release + ".jar"));
    }

    private EventLog read(WrittenLog log) {
        return EventLog.read(log.end().to(folder.resolve("log")));
    }

    private Finding entirely(WrittenLog log) {
        List<Planning> plans = read(log).executions().stream()
                .flatMap(each -> each.execution(Reasons.UNKNOWN).finalPlans().get().orElseThrow().stream())
                .toList();
        return PlacementFindings.of(
                plans, new PlacementFindings.Claim(Topic.EXECUTED, RAPIDS, RAPIDS.accelerator(), List.of()));
    }

    private static Finding partly(EventLog log) {
        return QueryMatch.of(Map.of(Role.CANDIDATE, new LoggedRuns("log", List.of(log), RAPIDS)))
                .placement(Role.CANDIDATE)
                .orElseThrow();
    }
}
