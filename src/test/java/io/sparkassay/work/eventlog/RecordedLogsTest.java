package io.sparkassay.work.eventlog;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.plan.Fallback;
import io.sparkassay.plan.Placement;
import io.sparkassay.plan.Reasons;
import io.sparkassay.probe.resources.ExecutorSpan;
import io.sparkassay.testing.SharedData;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The known answers of logs that were recorded on real clusters. */
class RecordedLogsTest {
    private static final Accelerator GPU = Accelerator.onDevice("the GPU");

    static EventLog recorded(String name) {
        return EventLog.read(SharedData.resolve("event-logs/" + name));
    }

    @Test
    void theJoinOnTheCpu() {
        EventLog log = recorded("join-cpu.zstd");
        assertThat(log.sparkVersion()).isEqualTo("3.1.1");
        assertThat(log.executions())
                .singleElement()
                .satisfies(join -> assertThat(join.time()).contains(Duration.ofMillis(11_042)));
        assertThat(log.executors().stream().mapToInt(ExecutorSpan::cores).sum()).isEqualTo(28);
        assertThat(log.executors()).as("dynamic allocation retired one").noneMatch(ExecutorSpan::wasLost);
        assertThat(log.jobsOutsideSql()).hasSize(1);
        assertThat(log.gaps()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"join-gpu-1.zstd,3087", "join-gpu-2.zstd,3041"})
    void theJoinOnAGpu(String name, long millis) {
        EventLog log = recorded(name);
        LoggedExecution join = log.executions().get(0);
        assertThat(log.sparkVersion()).isEqualTo("3.0.1");
        assertThat(log.executors()).extracting(ExecutorSpan::cores).containsExactly(12);
        assertThat(join.time()).contains(Duration.ofMillis(millis));
        assertThat(join.tasks().tasks()).isEqualTo(213);
        assertThat(placement(join).fallbacks()).extracting(Fallback::name).containsOnly("SerializeFromObject", "Scan");
    }

    @Test
    void query66RanEntirelyOnGpusAfterItsViewsWereMade() {
        EventLog log = recorded("q66-gpu.zstd");
        assertThat(log.executions())
                .hasSize(25)
                .filteredOn(each -> !each.jobs().isEmpty())
                .singleElement()
                .satisfies(query -> {
                    assertThat(query.id()).isEqualTo(24);
                    assertThat(query.time()).contains(Duration.ofMillis(25_062));
                    assertThat(placement(query).verdict()).isEqualTo(Placement.Verdict.ENTIRELY);
                });
        assertThat(log.jobsOutsideSql())
                .as("the others list files and read schemas")
                .isEmpty();
    }

    @Test
    void query9RanOutOfGpuMemory() {
        LoggedExecution query =
                recorded("q9-gpu-out-of-memory.zstd").executions().get(24);
        assertThat(query.time()).contains(Duration.ofMillis(97_639));
        assertThat(query.tasks().failures())
                .containsExactly(Map.entry(
                        "com.nvidia.spark.rapids.jni.GpuSplitAndRetryOOM: GPU OutOfMemory: could not split inputs and retry.",
                        112L));
        assertThat(query.jobs()).filteredOn(job -> job.failure() != null).hasSize(5);
        assertThat(query.error().orElseThrow()).hasMessageContaining("GpuSplitAndRetryOOM");
        assertThat(placement(query).verdict()).isEqualTo(Placement.Verdict.UNKNOWN);
    }

    @Test
    void photonIsNoGpu() {
        EventLog log = recorded("q88-photon.zstd");
        LoggedExecution query = log.executions().get(26);
        assertThat(log.sparkVersion()).isEqualTo("3.4.1");
        assertThat(query.time()).contains(Duration.ofMillis(250_542));
        assertThat(placement(query).verdict()).isEqualTo(Placement.Verdict.NOT_AT_ALL);
        assertThat(log.gaps()).singleElement().asString().contains("the application's end");
    }

    @Test
    void thePythonUdf() {
        LoggedExecution query = recorded("python-udf-cpu").executions().get(0);
        assertThat(query.time()).contains(Duration.ofMillis(660));
        assertThat(query.error()).isEmpty();
        assertThat(placement(query).fallbacks()).extracting(Fallback::name).contains("BatchEvalPython");
    }

    @Test
    void aLogThatIsCutShortKeepsWhatIsWhole() {
        EventLog log = recorded("cut-short-cpu");
        assertThat(log.executions()).extracting(each -> each.time().isPresent()).containsExactly(true, false);
        assertThat(placement(log.executions().get(1)).verdict()).isEqualTo(Placement.Verdict.UNKNOWN);
        assertThat(log.gaps()).contains("Execution 1 has no end.");
    }

    private static Placement placement(LoggedExecution execution) {
        return execution.finalPlan(Reasons.UNKNOWN).on(GPU);
    }
}
