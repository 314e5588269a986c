package io.sparkassay.work.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.accelerator.comet.Comet;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Gap;
import io.sparkassay.plan.Plan;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.Reasons;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class MicroBatchPlansTest {
    private static final String TAKEN = "CometProject [a#1]\n+- MicroBatchScan[a#1]";
    private static final String DECLINED = "Filter (a#1 > 0)\n+- MicroBatchScan[a#1]";
    private static final String NO_EVENTS = "Project [a#1]\n+- LocalTableScan <empty>, [a#1]";

    @Test
    void aFallbackInAnyMicroBatchThatReadEventsFails() {
        Finding found = entirely(plans(null, DECLINED, TAKEN, NO_EVENTS));

        assertThat(found.outcome()).isEqualTo(Outcome.FAILS);
        assertThat(found.summary()).contains("2 micro-batches").endsWith("Not allowed on the CPU: Filter.");
        assertThat(found.blocks()).filteredOn(Block.Table.class::isInstance).hasSize(2);
    }

    @Test
    void aMicroBatchWithoutEventsIsLeftOutAndEqualOnesAreShownOnce() {
        Finding found = entirely(plans(null, TAKEN, TAKEN, NO_EVENTS));

        assertThat(found.outcome()).isEqualTo(Outcome.HOLDS);
        assertThat(found.blocks()).filteredOn(Block.Table.class::isInstance).hasSize(1);
    }

    @Test
    void aMissingPlanLeavesOpenWhatItCouldHaveChanged() {
        assertUnseen(entirely(plans(null, TAKEN)), "1 of the 2 micro-batches");
        assertUnseen(partly(plans(null, DECLINED)), "1 of the 2 micro-batches");
        assertThat(partly(plans(null, TAKEN)).outcome()).isEqualTo(Outcome.HOLDS);
        assertThat(entirely(plans(null, DECLINED)).outcome()).isEqualTo(Outcome.FAILS);
    }

    @Test
    void aServerThatRecordsNoPlansCanShowOnlyThatTheAcceleratorTookPart() {
        assertThat(partly(plans(TAKEN)).outcome()).isEqualTo(Outcome.HOLDS);
        assertUnseen(entirely(plans(TAKEN)), "2 of the 2 micro-batches");
        assertUnseen(partly(plans(null)), "2 of the 2 micro-batches");
    }

    @Test
    void workThatAPlanMayHideIsNotIgnored() {
        Planning doubted = Planning.of(Plan.parse(TAKEN), Reasons.UNKNOWN).doubting("It may hide a bridge.");

        assertUnseen(entirely(List.of(doubted)), "It may hide a bridge.");
    }

    private static void assertUnseen(Finding found, String words) {
        assertThat(found.outcome()).isEqualTo(Outcome.NOT_VERIFIED);
        assertThat(found.evidence(Gap.class)).map(Gap::gap).contains(Gap.Reason.UNSEEN_PLAN);
        assertThat(found.summary()).contains(words);
    }

    /** A stream of two micro-batches with events and one without, of which Spark recorded the first few. */
    private static List<Planning> plans(@Nullable String sample, String... recorded) {
        Map<String, List<Planning>> byDescription = new LinkedHashMap<>();
        for (int id = 0; id < recorded.length; id++) {
            byDescription.put(
                    "name\nid = q\nrunId = r\nbatch = " + id,
                    List.of(Planning.of(Plan.parse(recorded[id]), Reasons.UNKNOWN)));
        }
        StreamRun run = new StreamRun(
                EventPlan.of(1, 100, 1, null),
                "",
                Map.of(0, 100L),
                "append",
                false,
                List.of(batch(0, 0, 50), batch(1, 50, 100), batch(2, 100, 100)),
                Optional.ofNullable(sample));
        return MicroBatchPlans.of(run, byDescription);
    }

    private static MicroBatch batch(long id, long from, long to) {
        return new MicroBatch("r", id, Instant.EPOCH, 1, Map.of(0, from), Map.of(0, to), false, 0);
    }

    private static Finding entirely(List<Planning> plans) {
        return StreamPlanFindings.except(Role.CANDIDATE, plans, new Comet(), List.of());
    }

    private static Finding partly(List<Planning> plans) {
        return StreamPlanFindings.partly(Role.CANDIDATE, plans, new Comet());
    }
}
