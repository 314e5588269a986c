package io.sparkassay.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.loop.Project.Ran;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a run is split or broken off, it ends in the verdicts of one whole run. */
@Tag("spark")
class WholeRunPropertyTest {
    private static final List<String> FILES = List.of(
            "SELECT id FROM range(3)",
            "SELECT id + 1 FROM range(3); SELECT 'b'",
            "SELECT id FROM range(3) WHERE id < 0",
            "-- nothing yet",
            "SELECT 6 / id FROM range(3)",
            "SELECT id, size(IF(id = 0, NULL, array(id))) AS n FROM range(3)",
            "SELECT nothing FROM nowhere",
            "SELECT {{ a }}");

    @TempDir
    Path folder;

    @Test
    void forOneSeed() throws IOException {
        holdsFor(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 5, 6, 7, 8, 9})
    @Tag("long-running")
    void forMoreSeeds(int seed) throws IOException {
        holdsFor(seed);
    }

    private void holdsFor(int seed) throws IOException {
        Random random = new Random(seed * 7919L);
        Project project = randomProject(random);
        Ran whole = project.run("whole");

        int count = 2 + random.nextInt(2);
        String[] shards = IntStream.rangeClosed(1, count)
                .mapToObj(number -> "shard" + number)
                .toArray(String[]::new);
        for (int number = 1; number <= count; number++) {
            project.run(shards[number - 1], "assay.shard=" + number + "/" + count);
        }
        kill(shards[0], random);
        project.rerun(shards[0], "assay.shard=1/" + count);
        assertSame(whole, project.merge(shards));

        kill("whole", random);
        assertSame(whole, project.rerun("whole"));
    }

    private Project randomProject(Random random) {
        Project project = new Project(folder);
        // Some folders have only the kinds of file that pass, and some only those that can be accepted.
        int kinds = List.of(4, 6, 6, 8).get(random.nextInt(4));
        for (String name : List.of("first", "second")) {
            project.write(name + "/q0.sql", FILES.get(0));
            for (int file = 1 + random.nextInt(4); file > 0; file--) {
                project.write(name + "/" + name + file + ".sql", FILES.get(random.nextInt(kinds)));
            }
        }
        String accepted = "And the accepted differences:\n| query | cause | reason |\n| first* | " + Project.ANSI
                + " | agreed |\n";
        StringBuilder feature =
                new StringBuilder("Scenario: folders\n" + Project.SIDES + (random.nextBoolean() ? accepted : "") + """
                Then every query in "HERE/first" has matching results
                And every query in "HERE/second" has matching results
                """);
        for (int more = random.nextInt(4); more > 0; more--) {
            feature.append("Scenario: plain\n* sample results that ")
                    .append(random.nextInt(4) > 0 ? "match\n" : "differ\n");
        }
        project.feature(feature.toString());
        return project;
    }

    /** The journal is only ever added to, so a kill leaves some start of it, and no report. */
    private void kill(String out, Random random) throws IOException {
        Path journal = folder.resolve(out).resolve(Journal.NAME);
        byte[] written = Files.readAllBytes(journal);
        Files.write(journal, Arrays.copyOf(written, random.nextInt(written.length)));
        Files.delete(folder.resolve(out).resolve("results.json"));
    }

    private static void assertSame(Ran whole, Ran other) {
        assertThat(other.verdicts()).isEqualTo(whole.verdicts());
        assertThat(Verdict.of(other.result())).isEqualTo(Verdict.of(whole.result()));
        assertThat(other.succeeded()).isEqualTo(whole.succeeded());
        assertThat(other.result().scenarios())
                .map(ScenarioResult::steps)
                .isEqualTo(whole.result().scenarios().stream()
                        .map(ScenarioResult::steps)
                        .toList());
    }

    @Test
    @Tag("long-running")
    void aClaimAboutAShareIsJudgedOnTheWholeFolderAndNotOnAShard() {
        Project project = new Project(folder);
        IntStream.rangeClosed(1, 4)
                .forEach(file -> project.write(
                        "sql/q" + file + ".sql", file == 2 ? "SELECT nothing" : "SELECT id + 1 FROM range(3)"));
        String feature =
                "Scenario: share\nGiven the candidate is Spark 3.5.7 with RAPIDS baseline\nThen at least %d%% of the queries in \"HERE/sql\" are planned entirely on the GPU";
        for (int percent : List.of(75, 80)) {
            project.feature(feature.formatted(percent));
            Ran whole = project.run("whole");

            assertThat(whole.succeeded()).as(whole.console()).isEqualTo(percent == 75);
            assertThat(project.run("1", "assay.shard=1/2").succeeded()).isTrue();
            assertThat(project.run("2", "assay.shard=2/2").succeeded()).isTrue();
            assertSame(whole, project.merge("1", "2"));
        }
        project.write("sql/q1.sql", "SELECT 2");
        project.run("2", "assay.shard=2/2");
        assertThatThrownBy(() -> project.merge("1", "2")).hasMessageContaining("Run every shard on the same files");
    }
}
