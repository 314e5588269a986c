package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.cli.Main;
import io.sparkassay.runtime.process.Ports;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.work.application.Jobs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApplicationRefusalsTest {
    @TempDir
    Path folder;

    @Test
    void aUrlTargetCannotSubmit() throws IOException {
        Path config = Files.writeString(
                folder.resolve("assay.yaml"),
                "targets: {there: {serves: ['*'], url: 'sc://127.0.0.1:" + Ports.free() + "'}}");

        Scenarios.run("Given Spark 4.1.1\nWhen both submit \"a.py\"", "assay.config=" + config)
                .assertBroken("cannot take a submitted application");
    }

    @Test
    void onlyAPlannerScreensAndOnlyAGpuRunsRapids() {
        Scenarios.run("Given the candidate is Spark 4.1.1 with Comet\nWhen the candidate screens \"a.py\"")
                .assertBroken("has no planner that screens");
        Scenarios.run(
                        "Given the candidate is Spark 4.1.1 with RAPIDS optimized\nWhen both submit \"a.py\"",
                        "assay.spark.gpu=absent")
                .assertSkipped("No GPU");
    }

    @Test
    @Tag("spark")
    void whatCannotRunIsRefusedBeforeAnythingStarts() throws IOException {
        Path script = Files.writeString(folder.resolve("a.py"), "");

        submit("etl_2.12-1.0.jar").assertBroken("built for Scala 2.12, but Spark 4.1.1 runs Scala 2.13", "${scala}");
        submit("etl_${scala}.jar").assertBroken("etl_2.13.jar does not exist");
        submit(Files.writeString(folder.resolve("A.java"), "class A { B b; }").toString())
                .assertBroken("does not compile", "class B");
        submit("--conf spark.pyspark.python=/absent/python " + script).assertBroken("is not a program here");
    }

    @Test
    @Tag("spark")
    void aJarWithoutItsClassOrForAnotherScalaIsBadInputAndNoBehaviourChange() throws IOException {
        Path source = Files.writeString(
                folder.resolve("Old.java"),
                "public class Old { public static void main(String[] none) { new scala.Serializable() {}.hashCode(); } }");
        Path jar = Jobs.jarOf(source, "3.5.7");

        submit("--class Absent " + jar).assertBroken("SparkSubmit refuses", "Absent");
        submit("--class Old " + jar).assertBroken("built for another Scala", "scala/Serializable");
    }

    @Test
    @Tag("spark")
    void withoutPythonTheScenarioSkipsWithTheFix() throws IOException {
        Files.writeString(folder.resolve("a.py"), "");
        Files.writeString(
                folder.resolve("a.feature"), "Feature: A\nScenario: A\nGiven Spark 4.1.1\nWhen both submit \"a.py\"\n");

        try (Launched run = Launched.java(folder, Map.of("PATH", folder.toString()), Main.class, "run", "a.feature")) {
            run.exitStatus();
            assertThat(run.output()).contains("1 skipped", "python3 is not on the PATH", "python3-venv");
        }
    }

    private static Outcome submit(String arguments) {
        return Scenarios.run("Given Spark 4.1.1\nWhen the candidate submits \"" + arguments + "\"");
    }
}
