package io.sparkassay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.cucumber.core.resource.ClasspathScanner;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.config.Cache;
import io.sparkassay.config.TextFile;
import io.sparkassay.runtime.process.Ports;
import io.sparkassay.steps.Definitions;
import io.sparkassay.steps.Example;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
    private static final String NEEDS_GPU = """
            @slow
            Feature: Café
              Scenario: On the GPU
                Given the candidate is Spark 4.1.1 with RAPIDS baseline
                When both run:
                  \"""
                  SELECT 1
                  \"""
            """;

    @TempDir
    Path folder;

    @Test
    void aWrongCallOrBadInputExitsWith2() throws IOException {
        String feature = write("a.feature", NEEDS_GPU);

        assertThat(assay(2)).contains("Usage");
        assertThat(assay(2, "run", "--strikt")).contains("--strict");
        assertThat(assay(2, "run", "absent.feature")).contains("no feature file or folder absent.feature");
        assertThat(assay(2, "run", feature, "--tags", "@other")).contains("No scenario");
        assertThat(assay(2, "run", feature + ":99")).contains("No scenario");
        assertThat(assay(2, "run", feature, "--tags", "@a and")).contains("An example");
        assertThat(assay(2, "run", feature, "--config", "absent.yaml")).contains("no file absent.yaml");
        assertThat(assay(2, "run", write("b.feature", "Feature: a\nScenario: b\nGiven c\nnonsense")))
                .contains("b.feature is not valid Gherkin", "(4:1)");
    }

    @Test
    void aSkipExitsWith0UnlessAGpuIsRequired() throws IOException {
        Path feature = Files.writeString(
                folder.resolve("é 16.feature"), NEEDS_GPU.replace("\n", "\r\n"), StandardCharsets.UTF_16);
        String config = "--config=" + write("assay.yaml", "spark: {gpu: absent}");
        String out = "--out=" + folder.resolve("out");

        assertThat(assay(0, "run", feature.toString(), config, out, "--tags", "@slow"))
                .containsIgnoringCase("nothing ran on a GPU");
        assertThat(folder.resolve("out/results.json"))
                .content(StandardCharsets.UTF_8)
                .contains("Café");
        assertThat(assay(1, "run", feature + ":3", config, out, "--require-gpu"))
                .contains("1 failed");
    }

    @Test
    void checkGivesFileLineAndTheNearestStep() throws IOException {
        String feature = write("a.feature", """
                Feature: Mistakes
                  Scenario: Three
                    Given Spark 3.3.0
                    When both run:
                    Then the result matches
                """);

        assertThat(assay(2, "check", feature))
                .contains("a.feature:3: \"3.3.0\" is not a supported", "a.feature:4: \"both run:\" needs a doc string")
                .contains(
                        "a.feature:5: There is no step \"the result matches\". The nearest is: Then the results match");
    }

    @Test
    void theProjectsOwnFeaturesAreValid() {
        assertThat(assay(0, "check", "features")).contains("are valid");
    }

    @Test
    void everyStepHasAnExampleThatIsAStep() throws IOException {
        assertThat(new ClasspathScanner(Example.class::getClassLoader)
                        .scanForClassesInPackage(Example.class.getPackageName()).stream()
                                .flatMap(glue -> Arrays.stream(glue.getMethods()))
                                .filter(method -> Stream.of(Given.class, When.class, Then.class)
                                        .anyMatch(method::isAnnotationPresent)))
                .containsExactlyInAnyOrderElementsOf(Definitions.methods())
                .allMatch(method -> method.isAnnotationPresent(Example.class));
        List<Example> all = Definitions.methods().stream()
                .map(step -> step.getAnnotation(Example.class))
                .toList();
        assertThat(StepCatalogue.load().all())
                .containsExactlyInAnyOrderElementsOf(all.stream()
                        .filter(example -> example.listing() != Example.Listing.NONE)
                        .toList());
        assertThat(StepCatalogue.load().groups()).doesNotContainKey("Other steps");
        String examples = all.stream()
                .map(example -> "Scenario: An example\n" + example.value() + "\n")
                .collect(Collectors.joining());

        assay(
                0,
                "check",
                write("all.feature", "Feature: All\n" + examples),
                "--config",
                write("a.yaml", "targets: {staging: {executors: 1}}"));
    }

    @Test
    void theStepsPageIsWhatTheCommandPrints() {
        assertThat(TextFile.read(Path.of("docs/steps.md")))
                .as("./assay steps --markdown > docs/steps.md")
                .isEqualTo(assay(0, "steps", "--markdown"));
    }

    @Test
    void initMakesAValidProjectAndOverwritesNothing() throws IOException {
        assay(0, "init", folder.toString());
        write("assay.yaml", "timeLimitSeconds: 5");

        assay(0, "check", folder.resolve("features").toString());
        assertThat(assay(2, "init", folder.toString())).contains("nothing was written");
        assertThat(folder.resolve("assay.yaml")).hasContent("timeLimitSeconds: 5");
    }

    @Test
    void cacheShowsAndClearsEachKindByItself() throws IOException {
        String config = "--config=" + write("assay.yaml", "cache: '" + folder + "'");
        new Cache(folder).entry("data", "trips", into -> Files.write(into.resolve("part"), new byte[2048]));
        new Cache(folder).entry("engines", "spark-4.1.1", into -> {});

        assertThat(assay(0, "cache", config))
                .containsPattern("2[.\\d]* KB  data/trips")
                .contains("engines/spark-4.1.1");
        assay(0, "cache", "clear", "data", config);

        assertThat(folder.resolve("data/trips")).doesNotExist();
        assertThat(folder.resolve("engines/spark-4.1.1")).exists();
        assertThat(folder.resolve("assay.yaml")).exists();

        Path python = new Cache(folder).entry("python", "pyspark-4.1.1", into -> {});
        Path job = new Cache(folder).entry("jobs", "etl", into -> {});
        assay(0, "cache", "clear", "downloads", config);

        assertThat(python).doesNotExist();
        assertThat(job).doesNotExist();
    }

    @Test
    void aCacheThatSharesItsFolderLosesOurFilesAloneEvenThoseOfEarlierReleases() throws IOException {
        String config = "--config=" + write("assay.yaml", "cache: '" + folder + "'");
        List<String> theirs = List.of(
                "data/orders.csv",
                "data/trips/part-0",
                "data/export-0123456789abcdef/part-0",
                "data/upload.partial/part-0",
                "work/99999999-reports/q1.txt",
                "work/2024-reports/q1.txt",
                "work/1-spark-2024/q1.txt",
                "engines/spark-3.5.7/RELEASE",
                "keys/id_rsa",
                "classes/Main.class",
                "servers/production/hosts");
        List<String> unmarked = List.of(
                "data/orders.csv-265bc057ec3c923a/rows/part-0",
                "data/taxi-5a1f2c8ea1df89a2.partial/rows/part-0",
                "scale/customers-100-265bc057ec3c923a/chunk-00000/part-0",
                "engines/spark-4.1.1/RELEASE",
                "engines/spark-4.1.1/bundle.json",
                "engines/spark-4.1.1/jars/spark.jar",
                "engines/kafka-4.1.0/kafka_2.13-4.1.0.jar",
                "engines/unworkable-db78f948730894fb",
                "guard/02ca8f4582f36cc9/guard.jar",
                "servers/02ca8f4582f36cc9-1/output.log",
                "work/99999999-spark-669435537059356454/output.log");
        List<String> locks = List.of(
                "locks/data-orders.csv-265bc057ec3c923a",
                "locks/data-taxi-5a1f2c8ea1df89a2",
                "locks/scale-customers-100-265bc057ec3c923a",
                "locks/engines-spark-4.1.1",
                "locks/engines-spark-3.5.7",
                "locks/engines-kafka-4.1.0",
                "locks/guard-02ca8f4582f36cc9",
                "locks/servers-02ca8f4582f36cc9-1");
        for (String name :
                Stream.of(theirs, unmarked, locks).flatMap(List::stream).toList()) {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.writeString(folder.resolve(name), name);
        }

        assertThat(assay(0, "cache", config)).contains("engines/spark-4.1.1").doesNotContain("data/trips");
        assay(0, "cache", "clear", config);

        assertThat(theirs).allSatisfy(name -> assertThat(folder.resolve(name)).hasContent(name));
        assertThat(unmarked).allSatisfy(name -> assertThat(folder.resolve(name)).doesNotExist());
    }

    @Test
    void doctorGivesEachProblemItsFix() throws IOException {
        String config = write(
                "assay.yaml", "spark: {gpu: absent}\ntargets: {staging: {url: 'sc://127.0.0.1:" + Ports.free() + "'}}");

        assertThat(assay(1, "doctor", "--config", config))
                .contains("Java", "Containers", "Cache", "Fix: Planning works without one")
                .containsPattern("PROBLEM +staging .*cannot be reached.*\\n +Fix: Check url");
    }

    private String write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private static String assay(int status, String... arguments) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream capture = new PrintStream(bytes, true, StandardCharsets.UTF_8);
        PrintStream console = System.out;
        System.setOut(capture);
        try {
            int actual = Main.commandLine()
                    .setErr(new PrintWriter(capture, true, StandardCharsets.UTF_8))
                    .execute(arguments);
            assertThat(actual).as(() -> bytes.toString(StandardCharsets.UTF_8)).isEqualTo(status);
            return bytes.toString(StandardCharsets.UTF_8);
        } finally {
            System.setOut(console);
        }
    }
}
