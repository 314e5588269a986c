package io.sparkassay.accelerator.rapids;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Pages;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.probe.Stage;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuProbe;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.probe.gpu.GpuSource;
import io.sparkassay.probe.gpu.Probes;
import io.sparkassay.testing.SharedData;
import io.sparkassay.work.eventlog.LoggedHistory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RapidsAccumulatorsTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String TAG = "SparkConnect_OperationTag_User_u_Session_ours_Operation_1";

    @Test
    void theRecordedTasksGiveRunningTotalsThatAreCountedOnce() throws IOException {
        List<Stage.Accumulator> all = recorded("SparkListenerTaskEnd").stream()
                .flatMap(task -> accumulators(task).stream())
                .toList();
        Map<GpuMetric, Measurement> totals = new RapidsTotals(all, "the log").metrics();
        assertThat(totals.get(GpuMetric.MEMORY_USED).value()).isEqualTo(3_964_776_464.0);
        assertThat(totals.get(GpuMetric.SPARK_TIME).value()).isEqualTo(15.512);
        assertThat(totals.get(GpuMetric.RETRIES).value()).isEqualTo(4);
    }

    @Test
    void theRecordedStagesReadCorrectlyFromAnEventLog(@TempDir Path folder) throws IOException {
        List<JsonNode> stages = recorded("SparkListenerStageCompleted");
        Path log = Files.createFile(folder.resolve("local-1.inprogress"));
        Supplier<GpuReading> reading = watch(new RapidsAccumulators(new LoggedHistory(folder), "ours"));
        Files.writeString(log, """
                {"Event":"SparkListenerJobStart","Job ID":0,"Stage Infos":[{"Stage ID":0},{"Stage ID":1}],\
                "Properties":{"spark.job.tags":"other,%s"}}
                {"Event":"SparkListenerStageCompleted","Stage Info":{"Stage ID":0,"Accumulables":%s}}
                {"Event":"SparkListenerStageCompleted","Stage Info":{"Stage ID":1,"Accumulables":%s}}
                {"Event":"SparkListenerJobEnd","Job ID":0}
                {"Event":"SparkListenerJobStart","Job I\
                """.formatted(
                        TAG, stages.get(0).get("Accumulables"), stages.get(1).get("Accumulables")));
        assertRecordedTotals(reading.get());
    }

    @Test
    void theRecordedStagesReadCorrectlyFromTheRestApiAndOtherQueriesStayOut() throws IOException {
        List<JsonNode> stages = recorded("SparkListenerStageCompleted");
        String app = "/api/v1/applications/app-1/";
        String earlier = job(0, TAG, "7");
        try (Pages ui = new Pages().with("/api/v1/applications", "[{\"id\":\"app-1\"}]")) {
            ui.with(app + "jobs", "[" + earlier + "]");
            Supplier<GpuReading> reading = watch(new RapidsAccumulators(new SparkRestApi(ui.uri("/")), "ours"));
            ui.with(
                    app + "jobs",
                    "[" + earlier + "," + job(1, TAG, "7,0,1") + "," + job(2, "_Session_theirs", "8") + "]");
            for (int id = 0; id < stages.size(); id++) {
                ui.with(app + "stages/" + id + "?details=false", restStage(id, stages.get(id)));
            }
            assertRecordedTotals(reading.get());
        }
    }

    @Test
    void laterReleasesPrintSizesWithAUnitAndRecordSpilledBytes() {
        Map<GpuMetric, Measurement> totals = totals(
                "gpuTime", "101:00:01.500",
                "gpuMaxDeviceMemoryBytes", "10,74GB (11534336000 bytes)",
                "gpuSpillToHostBytes", "1.23MB (1289750 bytes)",
                "gpuSpillToDiskBytes", "250.00B (250 bytes)");
        assertThat(totals.get(GpuMetric.SPARK_TIME).value()).isEqualTo(101 * 3600 + 1.5);
        assertThat(totals.get(GpuMetric.MEMORY_USED).value()).isEqualTo(11_534_336_000.0);
        assertThat(totals.get(GpuMetric.SPILL).value()).isEqualTo(1_290_000);
    }

    @Test
    void absentCountsAreZeroOnlyBesideOtherRapidsAccumulators() {
        assertThat(totals("records", "5").values()).noneMatch(Measurement::isMeasured);
        Map<GpuMetric, Measurement> totals = totals("gpuTime", "00:00:00.200");
        assertThat(totals.get(GpuMetric.RETRIES).value()).isZero();
        assertThat(totals.get(GpuMetric.SPILL).value()).isZero();
        assertThat(totals.get(GpuMetric.MEMORY_USED).value()).isNull();
    }

    @Test
    void aSourceThatBreaksCostsOnlyItsOwnFigures() {
        try (Pages pages = new Pages().with("/metrics", "DCGM_FI_DEV_GPU_UTIL{gpu=\"0\"} 70");
                GpuProbe probe = GpuProbe.start(
                        Probes.settings(List.of(), List.of(pages.uri("/metrics").toString()), 60),
                        false,
                        List.of(new RapidsAccumulators(new SparkRestApi(pages.uri("/")), "ours")))) {
            GpuReading reading = probe.watch().get();
            assertThat(reading.get(GpuMetric.SPARK_TIME).note()).contains("Spark's REST API could not be read", "404");
            assertThat(reading.devices().get(0).idle().utilizationPercent()).isEqualTo(70);
        }
    }

    private static void assertRecordedTotals(GpuReading reading) {
        assertThat(reading.get(GpuMetric.MEMORY_USED).value())
                .as(reading.toString())
                .isEqualTo(4_507_402_512.0);
        assertThat(reading.get(GpuMetric.SPARK_TIME).value()).isCloseTo(412.203 + 201.133, within(1e-9));
        assertThat(reading.get(GpuMetric.SPILL_TIME).value()).isCloseTo(45.977 + 20.025, within(1e-9));
        assertThat(reading.get(GpuMetric.RETRIES).value()).isEqualTo(328 + 30 + 215 + 21);
        assertThat(reading.get(GpuMetric.SPILL).value())
                .as("this release spilled but counts no bytes")
                .isNull();
    }

    private static Supplier<GpuReading> watch(GpuSource source) {
        return new GpuProbe(List.of(source)).watch();
    }

    private static Map<GpuMetric, Measurement> totals(String... namesAndValues) {
        List<Stage.Accumulator> all = IntStream.range(0, namesAndValues.length / 2)
                .mapToObj(i -> new Stage.Accumulator(i, namesAndValues[2 * i], namesAndValues[2 * i + 1]))
                .toList();
        return new RapidsTotals(all, "the log").metrics();
    }

    private static List<JsonNode> recorded(String event) throws IOException {
        return JSON.readTree(
                        SharedData.resolve("plans/gpu-task-accumulables.json").toFile())
                .valueStream()
                .filter(each -> each.path("Event").asText().equals(event))
                .toList();
    }

    private static String job(int id, String tag, String stages) {
        return "{\"jobId\":%d,\"status\":\"SUCCEEDED\",\"jobTags\":[\"%s\"],\"stageIds\":[%s]}"
                .formatted(id, tag, stages);
    }

    private static String restStage(int id, JsonNode event) {
        String accumulators = accumulators(event).stream()
                .map(each -> JSON.valueToTree(each).toString())
                .collect(Collectors.joining(","));
        return """
                [{"stageId":%d,"attemptId":0,"status":"COMPLETE","executorCpuTime":0,"jvmGcTime":0,"inputBytes":0,
                "inputRecords":0,"outputBytes":0,"shuffleReadBytes":0,"shuffleWriteBytes":0,"memoryBytesSpilled":0,
                "diskBytesSpilled":0,"accumulatorUpdates":[%s]}]""".formatted(id, accumulators);
    }

    private static List<Stage.Accumulator> accumulators(JsonNode info) {
        return info.path("Accumulables")
                .valueStream()
                .map(each -> new Stage.Accumulator(
                        each.path("ID").asLong(),
                        each.path("Name").asText(),
                        each.path("Value").asText()))
                .toList();
    }
}
