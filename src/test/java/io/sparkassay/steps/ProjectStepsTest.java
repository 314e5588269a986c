package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Finding;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.testing.Snapshot;
import io.sparkassay.verdict.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** PySpark projects as teams keep them. */
@Tag("long-running")
class ProjectStepsTest {
    @TempDir
    Path folder;

    @Test
    void aProjectRunsOnItsSideWithWhatCanBeInstalledAndIsLeftAsItWas() throws IOException {
        write("shop/pyproject.toml", "[project]\nname = 'shop'\nversion = '1'\ndependencies = ['tabulate==0.9.0']");
        write("shop/requirements.txt", "pyspark==2.4.0\n-e .\nnumpy==1.16.0");
        write("shop/src/shop/__init__.py", "import os, tabulate\ndef label(_): return os.environ['REGION']");
        Path job = write("shop/jobs/daily.py", """
                from pyspark.sql import SparkSession, functions
                from shop import label
                spark = SparkSession.builder.master("local[7]").getOrCreate()
                assert spark.sparkContext.master.startswith("spark://"), spark.sparkContext.master
                assert spark.range(0, 1, 1, 1).select(functions.udf(label)("id")).first()[0] == "north"
                """);
        Path config = write("assay.yaml", "targets: {cluster: {engine: Spark 4.1.1, executors: 1}}");
        Map<String, String> before = Snapshot.of(folder);

        Outcome outcome =
                Scenarios.run("""
                Given the candidate is cluster
                And the environment:
                  | REGION | north |
                When the candidate submits "%s"
                Then no executor was lost
                """.formatted(job), "assay.config=" + config).assertPassed();

        assertThat(outcome.on(Finding.Topic.SETTINGS))
                .anyMatch(found -> found.outcome() == Finding.Outcome.CAVEAT
                        && found.summary().contains("numpy==1.16.0")
                        && found.summary().contains("another version is used"));
        assertThat(Snapshot.of(folder)).isEqualTo(before);
    }

    @Test
    void aScriptRunsAsAModuleOrByItsFunctionWhateverFindsparkIsTold() throws IOException {
        write("pyproject.toml", "");
        write("shop/__init__.py", "");
        write("shop/rules.py", "ROWS = 3");
        Path job = write("shop/daily.py", """
                import findspark, sys
                findspark.init("/absent/spark")
                from .rules import ROWS
                def main():
                    raise ValueError(f"{__name__} has {ROWS} rows for {sys.argv[1]}")
                if __name__ == "__main__":
                    main()
                """);

        Scenarios.run("""
                Given Spark 4.1.1
                When the candidate submits "JOB monday"
                Then the candidate fails with "__main__ has 3 rows for monday"
                When the candidate submits "JOB:main friday"
                Then the candidate fails with "shop.daily has 3 rows for friday"
                """.replace("JOB", job.toString())).assertPassed();
    }

    @Test
    void theShippedProjectPasses() {
        assertThat(Scenarios.runFiles("features/applications/project.feature", "@applications"))
                .singleElement()
                .satisfies(
                        outcome -> assertThat(outcome.assertPassed().verdict().recommendation())
                                .isEqualTo(Verdict.Recommendation.PROCEED));
    }

    @Test
    void aMissingModuleIsBadInputThatSaysWhatToAdd() throws IOException {
        Scenarios.run("Given Spark 3.5.7\nWhen both submit \"" + write("job.py", "import shop_rules") + "\"")
                .assertBroken("The job imports shop_rules", "Add its package to a requirements.txt beside the job");
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }
}
