package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Shortage;
import io.sparkassay.probe.host.ResourceFindings;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.verdict.Category;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResourceFailureTest {

    @Test
    @Tag("spark")
    @Tag("long-running")
    void anExecutorThatDiesIsAFailureOfResources(@TempDir Path folder) throws IOException {
        Path config =
                Files.writeString(folder.resolve("assay.yaml"), "targets: {one: {executors: 1, engine: Spark 4.1.1}}");
        Scenarios.Outcome outcome = Scenarios.run("""
                Given the reference is Spark 4.1.1
                And the candidate is one
                And the candidate has the settings:
                  | spark.task.maxFailures | 1 |
                When the reference runs:
                  '''
                  SELECT 'alive' AS state
                  '''
                And the candidate runs:
                  '''
                  SELECT reflect('java.lang.System', 'exit', int(id) + 9) AS state FROM range(0, 1, 1, 1)
                  '''
                Then the results match
                """, "assay.config=" + config)
                .assertFailed("The candidate lost an executor", "memoryOverhead");

        assertThat(outcome.result().problem().category()).isEqualTo(Category.LOST_EXECUTOR);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            com.nvidia.spark.rapids.jni.GpuSplitAndRetryOOM: GPU OutOfMemory | spark.rapids.sql.batchSizeBytes
            com.nvidia.spark.rapids.jni.GpuRetryOOM: GPU OutOfMemory         | spark.rapids.sql.batchSizeBytes
            ExecutorLostFailure (executor 1 exited) Reason: OOMKilled        | more memory
            """)
    void aTaskThatRanOutOfMemoryHasAdviceOfItsOwn(String cause, String advice) {
        Finding finding = ResourceFindings.of(
                        Role.CANDIDATE,
                        QueryError.logged("Spark", "Job aborted due to stage failure: Lost task 0.3: " + cause))
                .orElseThrow();

        assertThat(finding.summary()).contains("ran out of memory", advice);
        assertThat(finding.evidence(Shortage.class)).contains(new Shortage(Shortage.Kind.MEMORY));
    }

    @Test
    void anErrorOfTheQuerysOwnIsNone() {
        assertThat(ResourceFindings.of(
                        Role.CANDIDATE, QueryError.logged("Spark", "[DIVIDE_BY_ZERO] Division by zero.")))
                .isEmpty();
    }
}
