package io.sparkassay.accelerator.rapids;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.lint.Conf;
import io.sparkassay.lint.CpuSide;
import io.sparkassay.lint.Diagnosis;
import io.sparkassay.lint.Lint;
import io.sparkassay.lint.Problem;
import io.sparkassay.lint.Surroundings;
import io.sparkassay.lint.TaskSlots;
import io.sparkassay.lint.ValueType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LintTest {
    private static final RapidsKeys KEYS = new RapidsKeys(
            "RAPIDS 1.2.3",
            List.of(
                    new RapidsKeys.Key("spark.rapids.sql.enabled", ValueType.BOOLEAN, false),
                    new RapidsKeys.Key(HostMemory.PINNED_POOL, ValueType.SIZE, true)));
    private static final Surroundings AROUND = around("3.5.7", KEYS);

    private static Surroundings around(String spark, RapidsKeys keys) {
        return new Surroundings(List.of(new RapidsRules(keys)), spark, null, null, Map.of());
    }

    /** A sound configuration for Kubernetes, with the changes applied. A bare key removes it. */
    private static Map<String, String> settings(String changes) {
        Map<String, String> settings = new LinkedHashMap<>();
        String sound = """
                master=k8s://cluster;plugins=com.nvidia.spark.SQLPlugin;executor.cores=4;executor.memory=8g;\
                executor.memoryOverhead=3g;executor.instances=1;executor.resource.gpu.amount=1;\
                task.resource.gpu.amount=0.25;executor.resource.gpu.vendor=nvidia.com;\
                executor.resource.gpu.discoveryScript=/opt/gpus.sh;rapids.memory.pinnedPool.size=2G;""";
        for (String change : (sound + changes).split(";")) {
            String[] parts = change.split("=", 2);
            if (parts.length == 1) {
                settings.remove("spark." + parts[0]);
            } else {
                settings.put("spark." + parts[0], parts[1]);
            }
        }
        return settings;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3.5.7 | rapids.memory.gpu.allocFraction=0.2                                        | pool-share
            3.5.7 | rapids.memory.gpu.allocFraction=1.5                                        | pool-share
            3.5.7 | rapids.memory.gpu.allocFraction=0.2;rapids.memory.gpu.minAllocFraction=0.1 |
            3.5.7 | rapids.memory.gpu.allocFraction=0.5                                        |
            4.1.1 | jars=/opt/a.jar,/opt/rapids-4-spark_2.12-25.04.0.jar                       | scala-version
            4.1.1 | jars.packages=com.nvidia:rapids-4-spark_2.13:26.08.1                       |
            3.5.7 | jars=/opt/rapids-4-spark_2.13-26.08.1.jar                                  |
            3.5.0 | shuffle.manager=com.nvidia.spark.rapids.spark350db143.RapidsShuffleManager |
            """)
    void onlyWhatCannotStartOnThisSparkIsAnError(String spark, String changes, String rule) {
        assertThat(Lint.check(settings(changes), around(spark, RapidsKeys.unavailable("not needed")))
                        .problems())
                .map(Problem::rule)
                .isEqualTo(Stream.ofNullable(rule).toList());
    }

    @Test
    void aFileIsNotFailedForAVersionOfSparkThatWasOnlyAssumed() {
        Diagnosis diagnosis = Lint.check(settings("jars=rapids-4-spark_2.12-25.04.0.jar"), around("4.1.1", KEYS));

        assertThat(diagnosis.tally()).isEqualTo("1 error, 0 warnings");
        assertThat(diagnosis.ofAnAssumedSpark().tally()).isEqualTo("0 errors, 1 warning");
    }

    @Test
    void aSoundConfigurationIsExplainedAndHasNoProblem() {
        Diagnosis diagnosis = Lint.check(settings(""), AROUND.onHardware(1, 16L << 30));

        assertThat(diagnosis.problems()).isEmpty();
        assertThat(diagnosis.unchecked()).isEmpty();
        assertThat(diagnosis.explanation())
                .containsExactly(
                        "Task slots for each executor: 4, limited by the cores and the GPU amount alike "
                                + "(by cores, 4 cores / 1 a task = 4; by GPU, 1 GPU / 0.25 a task = 4).",
                        "Executors: 1 asked for, each with 1 GPU; the cluster's 1 GPU can hold 1.",
                        "Host memory for each executor: at least 10 GB (8 GB heap + 2 GB pinned).",
                        "The spark.rapids keys were checked against the 2 in RAPIDS 1.2.3.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            task.resource.gpu.amount=1.0                               | 1 | the GPU amount
            task.resource.gpu.amount=0.5                               | 2 | the GPU amount
            task.resource.gpu.amount=0.34                              | 2 | the GPU amount
            task.resource.gpu.amount=0.1                               | 4 | the cores
            task.resource.gpu.amount=0.05                              | 4 | the cores
            task.cpus=2                                                | 2 | the cores
            task.resource.gpu.amount                                   | 4 | the cores
            executor.cores                                             | 1 | the cores
            executor.cores=8;executor.resource.gpu.amount=2;task.resource.gpu.amount=0.4 | 4 | the GPU amount
            executor.resource.gpu.amount=5;task.resource.gpu.amount=2  | 2 | the GPU amount
            master=local[6];task.resource.gpu.amount                   | 6 | the cores
            """)
    void slotsAreTheLesserOfWhatCoresAndGpusAllow(String changes, int slots, String limit) {
        TaskSlots found = TaskSlots.of(settings(changes));

        assertThat(found.count()).contains(slots);
        assertThat(found.limitedBy()).isEqualTo(limit);
    }

    @Test
    void slotsAreNotGuessedWhenAnExecutorTakesAllTheCoresOfAnUnknownMachine() {
        TaskSlots slots = TaskSlots.of(settings("master=spark://far:7077;executor.cores"));

        assertThat(slots.count()).isEmpty();
        assertThat(slots.sentence()).contains("at most 4");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            executor.memory=8g  # heap                    | ERROR   | trailing-comment | spark.executor.memory 8g
            executor.extraJavaOptions=-Da=b # why         | ERROR   | trailing-comment | spark.executor.extraJavaOptions -Da=b
            app.name=job #1                               | WARNING | trailing-comment | spark.app.name job
            executor.memory=8g#heap                       | ERROR   | bad-value        | spark.executor.memory 8g
            executor.memory=7.5 GiB                       | ERROR   | bad-value        | spark.executor.memory 7680m
            executor.cores="4"                            | ERROR   | bad-value        | spark.executor.cores 4
            task.cpus=0                                   | ERROR   | bad-value        | spark.task.cpus 1
            task.resource.gpu.amount=0,25                 | ERROR   | bad-value        | spark.task.resource.gpu.amount 0.25
            task.resource.gpu.amount=0.75                 | ERROR   | bad-value        | spark.task.resource.gpu.amount 0.25
            executor.resource.gpu.amount=0.5              | ERROR   | bad-value        | spark.executor.resource.gpu.amount 1
            rapids.sql.enabled=no                         | ERROR   | bad-value        | spark.rapids.sql.enabled false
            task.resource.gpu.amount=1                    | WARNING | idle-cores       | spark.task.resource.gpu.amount 0.25
            executor.cores=6                              | WARNING | idle-cores       | spark.task.resource.gpu.amount 0.1666
            task.resource.gpu.amount=2                    | ERROR   | no-task-slot     | spark.task.resource.gpu.amount 0.25
            task.cpus=8                                   | ERROR   | no-task-slot     | spark.task.cpus 1
            executor.resource.gpu.amount=0                | ERROR   | no-task-slot     | spark.executor.resource.gpu.amount 1
            executor.instances=3                          | WARNING | executors-against-gpus | spark.executor.instances 1
            executor.resource.gpu.amount;task.resource.gpu.amount | WARNING | gpus-per-executor | spark.executor.resource.gpu.amount 1
            master=spark://far:7077;worker.resourcesFile=f;cores.max=2 | ERROR | no-executor | spark.cores.max 4
            master=spark://far:7077;worker.resourcesFile=f;cores.max=8 | WARNING | executors-against-gpus | spark.cores.max 4
            executor.resource.gpu.discoveryScript         | ERROR   | discovery-script | getGpusResources.sh
            executor.resource.gpu.vendor                  | ERROR   | gpu-vendor       | nvidia.com
            master=local[4]                               | ERROR   | gpu-on-local-master | Delete the line that sets spark.task.resource.gpu.amount
            master=local[4];task.resource.gpu.amount      | WARNING | gpu-on-local-master | Delete the line that sets spark.executor.resource.gpu.amount
            executor.memoryOverhead                       | WARNING | pinned-memory    | spark.executor.memoryOverhead 3g
            executor.memory=15g                           | ERROR   | pinned-memory    | spark.rapids.memory.pinnedPool.size 512m
            rapids.sql.enable=true                        | ERROR   | unknown-key      | spark.rapids.sql.enabled true
            rapid.sql.enabled=true                        | ERROR   | unknown-key      | spark.rapids.sql.enabled true
            rapids.ml.enabled=true                        | ERROR   | unknown-key      | Delete the line that sets spark.rapids.ml.enabled
            task.resources.gpu.amount=0.25                | ERROR   | unknown-key      | spark.task.resource.gpu.amount 0.25
            plugins                                       | WARNING | no-plugin        | spark.plugins com.nvidia.spark.SQLPlugin
            plugins=my.Plugin,com.nvidia.spark.SqlPlugin  | ERROR   | no-plugin        | spark.plugins my.Plugin,com.nvidia.spark.SQLPlugin
            serializer=org.apache.spark.serializer.KryoSerializer | ERROR | kryo-registrator | GpuKryoRegistrator
            shuffle.manager=com.nvidia.spark.rapids.spark341.RapidsShuffleManager | ERROR | shuffle-manager | rapids.spark357.RapidsShuffleManager
            """)
    void aMistakeIsFoundAndItsFixLeavesNoProblem(String mistake, Problem.Severity severity, String rule, String fix) {
        Surroundings machine = AROUND.onHardware(1, 16L << 30);
        Map<String, String> settings = settings(mistake);

        Problem problem = Lint.check(settings, machine).problems().get(0);

        assertThat(problem.rule()).isEqualTo(rule);
        assertThat(problem.severity()).isEqualTo(severity);
        assertThat(String.join("\n", problem.fix().lines())).contains(fix);
        problem.fix().delete().forEach(settings::remove);
        settings.putAll(problem.fix().write());
        assertThat(Lint.check(settings, machine).problems()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            master=yarn;executor.memoryOverhead=2G;rapids.memory.pinnedPool.size=2G                      | pinned-memory
            master;executor.resource.gpu.amount;task.resource.gpu.amount=0.1;executor.memoryOverhead=4g | no-task-slot
            """)
    void whatNvidiaRecommendsForEmrAndDatabricksIsNoError(String changes, String warning) {
        Diagnosis diagnosis = Lint.check(settings(changes), AROUND);
        assertThat(diagnosis.errors()).isEmpty();
        assertThat(diagnosis.problems()).extracting(Problem::rule).contains(warning);
    }

    @Test
    void rapidsTakesOneGpuAnExecutorAndAWorkerMustOfferThatMany() {
        Map<String, String> two = settings("executor.resource.gpu.amount=2;worker.resource.gpu.amount=1");

        assertThat(Lint.check(two, AROUND).errors())
                .extracting(Problem::rule)
                .contains("gpus-per-executor", "no-executor");
    }

    @Test
    void spark4AllowsTheSharesAboveAHalfThatSpark3Refuses() {
        assertThat(Lint.check(settings("task.resource.gpu.amount=0.75"), around("4.1.1", KEYS))
                        .problems())
                .extracting(Problem::rule)
                .containsExactly("idle-cores");
    }

    @Test
    void aWorkersScriptIsLookedForOnThisMachine(@TempDir Path folder) throws IOException {
        Path script = folder.resolve("gpus.sh");
        String worker = ";worker.resource.gpu.amount=1;worker.resource.gpu.discoveryScript=" + script;
        Map<String, String> here = settings("master=spark://localhost:7077" + worker);

        assertThat(Lint.check(settings("master=spark://far:7077"), AROUND).problemsText())
                .contains("warning: No discovery script", "spark.worker.resource.gpu.amount 1");
        assertThat(Lint.check(here, AROUND).problemsText()).contains("error: The discovery script", "does not exist");
        assertThat(Lint.check(settings("master=spark://far:7077" + worker), AROUND)
                        .tally())
                .isEqualTo("0 errors, 1 warning");
        Files.writeString(script, "#!/bin/sh\n");
        assertThat(Lint.check(here, AROUND).problemsText()).contains("chmod +x " + script);
        assertThat(script.toFile().setExecutable(true)).isTrue();
        assertThat(Lint.check(here, AROUND).problems()).isEmpty();
    }

    @Test
    void aStartUpKeyOnARunningServerIsAnErrorUnlessItRepeatsTheStartingValue() {
        Map<String, String> session = Map.of(
                HostMemory.PINNED_POOL,
                "4G",
                Conf.EXECUTOR_CORES,
                "4",
                Conf.TASK_GPUS,
                "0.1",
                "spark.rapids.sql.enabled",
                "true");

        assertThat(Lint.check(settings(""), AROUND.withSession(session)).errors())
                .allMatch(problem -> problem.rule().equals("start-up-key"))
                .extracting(Problem::key)
                .containsExactlyInAnyOrder(HostMemory.PINNED_POOL, Conf.TASK_GPUS);
    }

    @Test
    void withoutThePluginsListItSaysThatKeysWereNotChecked() {
        Diagnosis diagnosis =
                Lint.check(settings("rapids.sql.enable=true"), around("3.5.7", RapidsKeys.unavailable("no jar.")));

        assertThat(diagnosis.problems()).isEmpty();
        assertThat(diagnosis.unchecked()).containsExactly("The spark.rapids keys were not checked: no jar.");
    }

    @Test
    void aSecretWithAHashSignIsNeverShown() {
        assertThat(Lint.check(settings("ssl.keyPassword=ab #cd"), AROUND).problemsText())
                .contains("warning", "spark.ssl.keyPassword")
                .doesNotContain("#cd", " ab");
    }

    @Test
    void theCpuSideDropsTheAcceleratorAndKeepsTheUsersOwnClasses() {
        Map<String, String> cpu = CpuSide.of(settings("plugins=my.Plugin, com.nvidia.spark.SQLPlugin;"
                + "kryo.registrator=com.nvidia.spark.rapids.GpuKryoRegistrator;worker.resource.gpu.amount=1;"
                + "shuffle.manager=com.nvidia.spark.rapids.spark411.RapidsShuffleManager"));

        assertThat(cpu)
                .containsEntry("spark.plugins", "my.Plugin")
                .containsOnlyKeys(
                        Conf.MASTER,
                        Conf.PLUGINS,
                        Conf.EXECUTOR_CORES,
                        Conf.EXECUTOR_MEMORY,
                        Conf.OVERHEAD,
                        Conf.EXECUTOR_INSTANCES);
    }
}
