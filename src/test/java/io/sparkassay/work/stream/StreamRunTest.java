package io.sparkassay.work.stream;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class StreamRunTest {
    private static final StreamRun.Census WHOLE = new StreamRun.Census(100, 100);

    private static MicroBatch batch(String run, long id, long from, long to, double seconds) {
        return new MicroBatch(run, id, Instant.EPOCH, seconds, Map.of(0, from), Map.of(0, to), true, 0);
    }

    private static StreamRun run(MicroBatch... batches) {
        return new StreamRun(
                EventPlan.of(1, 100, 1, null),
                "",
                Map.of(0, 100L),
                "append",
                false,
                List.of(batches),
                Optional.empty());
    }

    @Test
    void everyWayOfMissingOrRepeatingAnOffsetIsNamed() {
        MicroBatch first = batch("a", 0, 0, 40, 1);

        assertThat(run(first, batch("b", 1, 40, 100, 1)).miscounts(WHOLE)).isEmpty();
        assertThat(run(first, batch("b", 1, 45, 100, 1)).miscounts(WHOLE))
                .containsExactly("micro-batch 1 skipped 5 events of partition 0");
        assertThat(run(first, batch("b", 0, 0, 100, 1)).miscounts(WHOLE))
                .containsExactly("micro-batch 0 repeated 40 events of partition 0");
        assertThat(run(first).miscounts(WHOLE)).containsExactly("partition 0 was read up to offset 40 of 100");
        assertThat(run(batch("a", 0, 0, 100, 1)).miscounts(new StreamRun.Census(100, 99)))
                .singleElement()
                .asString()
                .contains("99 are different");
    }

    @Test
    void aMicroBatchMayGoUnreportedOnlyAtAStop() {
        assertThat(run(batch("a", 0, 0, 40, 1), batch("b", 2, 60, 100, 1)).miscounts(WHOLE))
                .isEmpty();
        assertThat(run(batch("a", 0, 0, 40, 1), batch("a", 2, 60, 100, 1)).miscounts(WHOLE))
                .isNotEmpty();
    }

    @Test
    void thePaceLeavesOutEachRunsFirstMicroBatchAndThoseWithoutEvents() {
        List<MicroBatch> batches = List.of(
                batch("a", 0, 0, 10, 50),
                batch("a", 1, 10, 30, 1),
                batch("b", 2, 30, 40, 50),
                batch("b", 3, 40, 100, 3),
                batch("b", 4, 100, 100, 50));

        assertThat(Pace.of(batches)).contains(new Pace(2, 20, 2, 3));
        assertThat(Pace.of(batches.subList(0, 1))).isEmpty();
    }

    @Test
    void aMicroBatchsWorkIsTheSumOfItsOwnStagesOnceAllHaveEnded() throws JsonProcessingException {
        String stage = """
                {"description": "q\\nid = i\\nrunId = %s\\nbatch = %s", "status": "%s",
                 "shuffleReadBytes": 1, "shuffleWriteBytes": 2, "jvmGcTime": 3, "diskBytesSpilled": 4}""";
        List<String> stages = List.of(
                stage.formatted("a", 1, "COMPLETE"),
                stage.formatted("a", 1, "COMPLETE"),
                stage.formatted("other", 1, "COMPLETE"),
                stage.formatted("a", 10, "ACTIVE"));
        MicroBatch done = batch("a", 1, 0, 1, 1);

        assertThat(BatchWork.of(List.of(done, batch("a", 10, 1, 2, 1)), new ObjectMapper().readTree(stages.toString())))
                .isEqualTo(Map.of(done, new BatchWork(2, 4, 6, 8)));
    }
}
