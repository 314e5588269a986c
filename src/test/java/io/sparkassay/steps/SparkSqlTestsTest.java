package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.resolve.Artifacts;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark's own SQL tests, unedited, as a team's folder. They hold every odd statement that Spark's authors could think of. */
@Tag("spark")
@Tag("long-running")
class SparkSqlTestsTest {
    private static final int FILES = Integer.getInteger("files", 100);

    @TempDir
    Path folder;

    private final Map<String, Boolean> alwaysAnswered = new HashMap<>();

    /** The smallest files, with the statements that Spark's recorded results show to succeed. */
    @BeforeEach
    void unpack() throws IOException {
        try (Artifacts maven = Artifacts.open(TestSpark.RUN);
                ZipFile jar = new ZipFile(maven.jar("org.apache.spark:spark-sql_2.13:jar:tests:4.1.1")
                        .orElseThrow()
                        .toFile())) {
            for (ZipEntry input : jar.stream()
                    .filter(entry -> entry.getName().matches("sql-tests/inputs/[^/]+\\.sql"))
                    .filter(entry -> !text(jar, entry).contains("--IMPORT"))
                    .sorted(Comparator.comparingLong(ZipEntry::getSize))
                    .limit(FILES)
                    .toList()) {
                String name = Path.of(input.getName()).getFileName().toString();
                Files.writeString(folder.resolve(name), text(jar, input));
                Stream.ofNullable(jar.getEntry("sql-tests/results/" + name + ".out"))
                        .flatMap(results -> Stream.of(text(jar, results).split("-- !query\n")))
                        .filter(result -> result.contains("-- !query schema"))
                        .forEach(result -> alwaysAnswered.merge(
                                squeezed(result.substring(0, result.indexOf("-- !query schema"))),
                                !result.contains("Exception"),
                                Boolean::logicalAnd));
            }
        }
    }

    @Test
    void anEngineAgreesWithItselfWhereverItIsDeterministic() {
        List<ScenarioResult> parts = run("4.1.1");

        assertThat(parts)
                .filteredOn(part -> part.status() == Status.FAILED)
                .extracting(ScenarioResult::keyFinding)
                .allMatch(message -> message.contains("not deterministic"));
        assertThat(parts)
                .filteredOn(this::isAnErrorOfOurs)
                .extracting(ScenarioResult::keyFinding)
                .isEmpty();
    }

    @Test
    void anUpgradeDiffersInSomeAndMatchesInMost() {
        Map<Status, Long> counts =
                run("3.5.7").stream().collect(Collectors.groupingBy(ScenarioResult::status, Collectors.counting()));

        assertThat(counts.get(Status.FAILED)).isPositive().isLessThan(counts.get(Status.PASSED));
    }

    /** Some files count on tables and settings that only Spark's own harness gives them, and one leaves a comment open on purpose. */
    private boolean isAnErrorOfOurs(ScenarioResult part) {
        return part.status() == Status.BROKEN
                && !Pattern.compile("TABLE_OR_VIEW_NOT_FOUND|UNSUPPORTED_TIME_TYPE")
                        .matcher(part.keyFinding())
                        .find()
                && !part.name().equals("comments.sql")
                && part.findings().get(0).blocks().stream()
                        .limit(1)
                        .allMatch(block -> block instanceof Block.Code sql
                                && alwaysAnswered.getOrDefault(squeezed(sql.text()), false));
    }

    private List<ScenarioResult> run(String reference) {
        Scenarios.Outcome outcome = Scenarios.run("Given the reference is Spark " + reference
                + "\nAnd the candidate is Spark 4.1.1\n" + "And a time limit of 7200 seconds\nThen every query in \""
                + folder + "\" has matching results");
        List<ScenarioResult> parts = outcome.result().withParts().skip(1).toList();
        assertThat(parts).as(outcome.message()).hasSizeGreaterThan(FILES);
        parts.stream()
                .filter(part -> part.status() != Status.PASSED)
                .forEach(part -> System.out.println((isAnErrorOfOurs(part) ? "OURS" : part.status()) + " "
                        + Words.shorten(part.keyFinding(), 400)));
        System.out.println(reference + " against 4.1.1: "
                + parts.stream()
                        .collect(Collectors.groupingBy(ScenarioResult::status, TreeMap::new, Collectors.counting())));
        return parts;
    }

    private static String squeezed(String sql) {
        return sql.replaceAll("\\s+", "");
    }

    private static String text(ZipFile jar, ZipEntry entry) {
        try (InputStream in = jar.getInputStream(entry)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
