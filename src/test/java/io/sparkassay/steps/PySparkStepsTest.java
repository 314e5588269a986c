package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.work.application.Jobs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("spark")
class PySparkStepsTest {
    @TempDir
    Path folder;

    @Test
    void sparksOwnExampleRunsUneditedOnAnInstallationWithItsOwnPyspark() throws IOException {
        Path home = Jobs.pysparkHome("4.1.1");
        Path config = Files.writeString(
                folder.resolve("assay.yaml"), "targets: {pip: {engine: Spark 4.1.1, home: '" + home + "'}}");
        Path words = Files.writeString(folder.resolve("words.txt"), "to be or not to be\n");

        Scenarios.Outcome outcome = Scenarios.run(
                        """
                Given the candidate is pip
                When the candidate submits "%s %s"
                Then the candidate spilled at most 0 MB to disk
                """.formatted(home.resolve("examples/src/main/python/wordcount.py"), words),
                        "assay.config=" + config)
                .assertPassed();

        Finding ran = outcome.on(Topic.QUERY).get(0);
        assertThat(ran.summary()).contains("1 RDD job");
        assertThat(ran.blocks().toString()).contains("be: 2", "not: 1");
    }

    @Test
    void theCauseOfADeathInAUdfIsTheWorkersOwnError() throws IOException {
        Path library = Files.writeString(
                Files.createDirectory(folder.resolve("lib")).resolve("rates.py"),
                "def rate(code):\n    return {}[f'code {code}']\n");
        Path job = Files.writeString(folder.resolve("job.py"), """
                from pyspark.sql import SparkSession, functions
                from rates import rate
                SparkSession.builder.getOrCreate().range(1, 2, 1, 1).select(functions.udf(rate)("id")).collect()
                """);

        Scenarios.run("""
                Given Spark 3.5.7
                When the candidate submits "--conf spark.pyspark.python=%s --py-files %s %s"
                """.formatted(Jobs.python("3.5.7"), library, job))
                .assertBroken("on Spark 3.5.7: KeyError: 'code 1'", "rates.py\", line 2");
    }

    @Test
    void anInterpreterWithAnotherPysparkIsRefused() throws IOException {
        Scenarios.run("""
                Given Spark 4.1.1
                When the candidate submits "--conf spark.pyspark.python=%s %s"
                """.formatted(Jobs.python("3.5.7"), Files.writeString(folder.resolve("job.py"), "")))
                .assertBroken("must have pyspark 4.1.1", "3.5.7");
    }
}
