package io.sparkassay.work.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.accelerator.comet.Comet;
import io.sparkassay.accelerator.rapids.Rapids;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.lint.TaskSlots;
import io.sparkassay.plan.Plan;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.Reasons;
import io.sparkassay.probe.ClusterFindings;
import io.sparkassay.runtime.server.StandaloneOverlap;
import io.sparkassay.runtime.server.StandaloneOverlap.Task;
import io.sparkassay.saved.StoredData;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StreamFindingsTest {
    /** The shape of a micro-batch on Spark 3.5.7 with Comet 0.12.0. */
    private static final Plan PLAN = Plan.parse("""
            == Physical Plan ==
            *(3) HashAggregate(keys=[window#1], functions=[count(1)])
            +- StateStoreSave [window#1], state info [ checkpoint = x ], Append
               +- StateStoreRestore [window#1], state info [ checkpoint = x ], 2
                  +- *(2) CometColumnarToRow
                     +- CometColumnarExchange hashpartitioning(window#1, 2), ENSURE_REQUIREMENTS
                        +- EventTimeWatermark tpep_pickup_datetime#2: timestamp, 5 minutes
                           +- Project [value#3]
                              +- MicroBatchScan[key#4, value#3] class org.apache.spark.sql.kafka010.KafkaScan
            """);

    @Test
    void theSourceAndTheStateStoreAreNamedButNeverFailAStep() {
        List<Planning> plans = List.of(Planning.of(PLAN, Reasons.UNKNOWN));

        Finding allowed =
                StreamPlanFindings.except(Role.CANDIDATE, plans, new Comet(), List.of("HashAggregate", "Project"));
        Finding strict = StreamPlanFindings.except(Role.CANDIDATE, plans, new Comet(), List.of("Project"));

        assertThat(allowed.outcome()).isEqualTo(Outcome.HOLDS);
        assertThat(allowed.summary()).contains("Of the 3 operators", "1 ran on Comet", "always stay on the CPU");
        assertThat(strict.outcome()).isEqualTo(Outcome.FAILS);
        assertThat(strict.summary()).endsWith("Not allowed on the CPU: HashAggregate.");
    }

    @Test
    void anAcceleratorThatTookNothingIsACaveatAndNeverCountsAsHavingRun() {
        Finding found =
                StreamPlanFindings.shown(Role.CANDIDATE, List.of(Planning.of(PLAN, Reasons.UNKNOWN)), new Rapids());

        assertThat(found.outcome()).isEqualTo(Outcome.CAVEAT);
        assertThat(StoredData.of(found)).containsEntry("accelerated", false);
    }

    @Test
    void whatWasNotMeasuredIsNotShownAsZero() {
        MicroBatch only = new MicroBatch("a", 0, Instant.EPOCH, 2, Map.of(), Map.of(0, 10L), false, 0);

        Finding found =
                StreamPaceFindings.of(List.of(new StreamPaceFindings.Course(Role.CANDIDATE, List.of(only), Map.of())));

        assertThat(StoredData.of(found)).isEqualTo(Map.of("candidate", Map.of("microBatches", 1)));
        assertThat(((Block.Table) found.blocks().get(0)).rows()).contains(List.of("spill to disk", "not measured"));
        assertThat(found.blocks()).noneMatch(block -> block.title().startsWith("Spill"));
    }

    @Test
    void tasksOverlapOnlyOnOneExecutorAndNotWhenOneStartsAsAnotherEnds() {
        StandaloneOverlap overlap = new StandaloneOverlap(
                List.of(new Task("0", 0, 10), new Task("0", 5, 15), new Task("0", 10, 20), new Task("1", 0, 20)));

        Finding found = ClusterFindings.overlap(overlap, 2, TaskSlots.of(Map.of()));

        assertThat(found.outcome()).isEqualTo(Outcome.FAILS);
        assertThat(found.summary()).endsWith("2 on executor 0, 1 on executor 1; expected 2.");
    }

    @Test
    void eachClaimAboutAClusterCanFail() {

        assertThat(List.of(ClusterFindings.gpus(List.of(), 1, false), ClusterFindings.ui(false, "refused")))
                .allMatch(found -> found.outcome() == Outcome.FAILS);
    }
}
