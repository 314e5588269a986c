package io.sparkassay.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.TextFile;
import io.sparkassay.connect.ExecutedOperator;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CachedPlansTest {
    private static final Accelerator COMET = Accelerator.onDevice("Comet");
    private static final String OVER_A_CACHE = """
            CometProject [h#1]
            +- CometInMemoryTableScan [h#1]
                  +- InMemoryRelation [h#1], StorageLevel(disk, memory, deserialized, 1 replicas)
                        +- %s
                           +- CometNativeScan parquet [id#2L]
            """;

    @Test
    void anOperatorOfSparksInACachedPlanIsAFallbackWhetherPlannedOrExecuted() {
        Planning planned = read(OVER_A_CACHE.formatted("Project [java_method(id#2L) AS h#1]"));
        Planning executed = planned.executed(List.of(
                new ExecutedOperator("CometProject", 1, 1, Map.of()),
                new ExecutedOperator("CometInMemoryTableScan", 2, 1, Map.of())));

        assertThat(planned.on(COMET).fallbacks()).map(Fallback::name).containsExactly("Project");
        assertThat(executed.on(COMET).fallbacks()).map(Fallback::name).containsExactly("Project");
    }

    @Test
    void anAcceleratedCachedPlanIsNoFallbackAndEarnsNothing() {
        Placement placement = read(OVER_A_CACHE.formatted("CometFilter [h#1]")).on(COMET);

        assertThat(placement.verdict()).isEqualTo(Placement.Verdict.ENTIRELY);
        assertThat(placement.accelerated())
                .map(Operator::name)
                .containsExactly("CometProject", "CometInMemoryTableScan");
    }

    @Test
    void aCachedPlanThatHasNotRunOrThatHidesASubqueryIsNotKnown() {
        assertThat(read(OVER_A_CACHE.formatted("AdaptiveSparkPlan isFinalPlan=false"))
                        .on(COMET)
                        .verdict())
                .isEqualTo(Placement.Verdict.UNKNOWN);
        assertThat(read(OVER_A_CACHE.formatted("CometFilter (id#2L > Subquery scalar-subquery#5, [id=#9])"))
                        .on(COMET)
                        .verdict())
                .isEqualTo(Placement.Verdict.UNKNOWN);
    }

    @Test
    void aBridgeInACachedPlanIsAFallback() {
        Placement placement = read("""
                GpuFilter (s#1 = x)
                +- InMemoryTableScan [s#1]
                      +- InMemoryRelation [s#1], StorageLevel(disk, memory, deserialized, 1 replicas)
                            +- GpuProject [GpuCpuBridge(gpuInputs=[w#2], cpuExpression=soundex(w#2)) AS s#1]
                               +- GpuScan parquet [w#2]
                """).on(Accelerator.onDevice("the GPU"));

        assertThat(placement.fallbacks()).map(Fallback::name).containsExactly("GpuCpuBridge");
    }

    /** Recorded on Spark 3.5.7 with Comet 0.12.0. Spark draws each inner adaptive plan left of the line that it is under. */
    @Test
    void theFinalPlansOfNestedCachesAreToldFromTheirInitialPlansAndFromTheQuery() {
        Planning planning = read(TextFile.read(Path.of("src/test/resources/plans/cache-within-a-cache.txt")));
        Placement placement = planning.on(COMET);

        assertThat(placement.fallbacks())
                .map(fallback -> fallback.name() + " at " + (fallback.operator().line() + 1))
                .startsWith(
                        "Project at 5",
                        "BroadcastHashJoin at 6",
                        "BroadcastExchange at 8",
                        "Scan In-memory at 10",
                        "Scan In-memory at 49")
                .endsWith("Project at 14", "Scan In-memory at 16")
                .hasSize(10);
        assertThat(placement.accelerated()).map(Operator::name).containsExactly("CometColumnarExchange");
        assertThat(placement.unseen()).isEmpty();
    }

    private static Planning read(String plan) {
        return Planning.of(Plan.parse(plan), Reasons.UNKNOWN);
    }
}
