package io.sparkassay.timing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PlanDiffTest {
    private static final String EXPLANATION = """
            == Optimized Logical Plan ==
            Join Inner, (a#1L = b#22L), Statistics(sizeInBytes=6.0 GiB)

            == Physical Plan ==
            OverwriteByExpression org.Strategy$$Lambda$3021/0x00007f1c@5b3a41c7, NoopWrite
            +- AdaptiveSparkPlan isFinalPlan=true
               +- == Final Plan ==
                  *(2) BroadcastHashJoin [a#1L], [b#22L], Inner, BuildRight, false
                  :- FileScan parquet [a#1L] Location: InMemoryFileIndex(1 paths)[file:/tmp/t], PushedFilters: []
                  +- BroadcastQueryStage 0
                     +- BroadcastExchange Mode, [plan_id=41]
               +- == Initial Plan ==
                  SortMergeJoin [a#1L], [b#22L], Inner
                  :- Sort [a#1L ASC NULLS FIRST], false, 0
                  +- Sort [b#22L ASC NULLS FIRST], false, 0
            """;

    @Test
    void thePhysicalPlanIsTheFinalOneWithoutItsIds() {
        assertThat(PlanDiff.physicalIn(EXPLANATION)).isEqualTo("""
                OverwriteByExpression org.Strategy, NoopWrite
                +- AdaptiveSparkPlan isFinalPlan=true
                   +- == Final Plan ==
                      * BroadcastHashJoin [a], [b], Inner, BuildRight, false
                      :- FileScan parquet [a] Location: InMemoryFileIndex, PushedFilters: []
                      +- BroadcastQueryStage
                         +- BroadcastExchange Mode""");
    }

    @Test
    void theLogicalPlanKeepsItsStatistics() {
        assertThat(PlanDiff.logicalIn(EXPLANATION))
                .isEqualTo("== Optimized Logical Plan ==\nJoin Inner, (a = b), Statistics(sizeInBytes=6.0 GiB)");
    }

    @Test
    void joinsAreCountedByStrategyWithAcceleratedOnesToo() {
        assertThat(PlanDiff.joinsIn(PlanDiff.physicalIn(EXPLANATION))).isEqualTo("BroadcastHashJoin");
        assertThat(PlanDiff.joinsIn("CometSortMergeJoin [a]\n:- CometSortMergeJoin [b]\n+- CartesianProduct"))
                .isEqualTo("CartesianProduct, 2 x CometSortMergeJoin");
        assertThat(PlanDiff.joinsIn("Project [SortMergeJoin]")).isEqualTo("none");
    }

    @Test
    void aLineThatOnlyMovedDeeperIsNotMarked() {
        assertThat(PlanDiff.linesNotIn("Project\n+- Scan t", "Project\n+- Sort\n   +- Scan t"))
                .containsExactly(1);
    }
}
