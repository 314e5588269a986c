package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.ResultEvidence;
import io.sparkassay.config.Progress;
import io.sparkassay.finding.EdgeTally;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Screening;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.testing.TpcDs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The 103 queries, from their DDL alone. With -Dqueries=REGEX it runs only those whose names match, such as q3. */
@Tag("spark")
@Tag("long-running")
class TpcDsGeneratedRowsTest {
    private static final int QUERIES = 103;
    private static final int AT_A_TIME = 15;
    private static final String ON_EDGE_CASES = "has matching results on edge cases";

    /** Adaptive execution would put so few rows back into one partition. Compiling the plans would take most of the time. */
    private static final String OTHER_PARTITIONING = """
            Given Spark 4.1.1
            And the reference has the settings:
              | spark.sql.adaptive.enabled           | false |
              | spark.sql.codegen.wholeStage         | false |
              | spark.sql.shuffle.partitions         | 1     |
            And the candidate has the settings:
              | spark.sql.adaptive.enabled           | false |
              | spark.sql.codegen.wholeStage         | false |
              | spark.sql.shuffle.partitions         | 3     |
              | spark.sql.autoBroadcastJoinThreshold | -1    |
            """;

    @TempDir
    static Path folder;

    /** Filling covers a table that has a location with a view, which takes far less time than writing it. */
    @BeforeAll
    static void extract() throws IOException, ReflectiveOperationException {
        TpcDs.extractTo(folder);
        Path empty = Files.createDirectory(folder.resolve("empty"));
        Files.writeString(
                folder.resolve("elsewhere.sql"),
                Files.readString(folder.resolve("schema.sql"))
                        .replace("USING parquet", "USING parquet LOCATION '" + empty + "'"));
    }

    private static List<Path> chosen(String usual) throws IOException {
        String names = "(" + System.getProperty("queries", usual) + ")\\.sql";
        try (Stream<Path> files = Files.list(folder.resolve("queries"))) {
            return files.filter(file -> file.getFileName().toString().matches(names))
                    .sorted()
                    .toList();
        }
    }

    /** All that is found. The queries run a few at a time, so that an hour's run shows its findings as it goes. */
    private static List<Finding> run(List<Path> queries, String given, String claim) throws IOException {
        List<Finding> found = new ArrayList<>();
        for (int from = 0; from < queries.size(); from += AT_A_TIME) {
            Path few = Files.createTempDirectory(folder, "few");
            for (Path query : queries.subList(from, Math.min(queries.size(), from + AT_A_TIME))) {
                Files.copy(query, few.resolve(query.getFileName()));
            }
            Outcome outcome = Scenarios.run(
                    """
                    %s
                    And the tables defined in "%s"
                    Then every query in "%s" %s
                    """.formatted(
                                    given,
                                    folder.resolve(claim.equals(ON_EDGE_CASES) ? "schema.sql" : "elsewhere.sql"),
                                    few,
                                    claim),
                    "assay.timeLimitSeconds=3600");
            outcome.findings().stream()
                    .filter(finding -> !finding.summary().contains("is synthetic")
                            && !finding.summary().contains("in a local process"))
                    .forEach(finding -> Progress.say(finding.outcome() + " " + finding.summary()));
            assertThat(outcome.result().evidence(Screening.Total.class))
                    .as(outcome.message())
                    .isNotEmpty();
            found.addAll(outcome.findings());
        }
        return found;
    }

    private static List<Finding> ofEachQuery(List<Finding> found) {
        return found.stream()
                .filter(finding -> finding.has(Screening.Query.class) && finding.has(EdgeTally.class))
                .toList();
    }

    @Test
    void atLeastEightyReturnRows() throws IOException {
        List<Path> queries = chosen(".*");
        List<Finding> found = run(
                queries,
                OTHER_PARTITIONING + "And the empty tables are filled with generated rows",
                "has matching results");

        long withRows = found.stream()
                .flatMap(finding -> finding.evidence(ResultEvidence.class).stream())
                .filter(sizes -> !sizes.bothEmpty())
                .count();
        Progress.say(withRows + " of " + queries.size() + " queries return rows");
        assertThat(found).noneMatch(finding -> finding.outcome() == Finding.Outcome.FAILS);
        assertThat(withRows * QUERIES).isGreaterThanOrEqualTo(80L * queries.size());
    }

    @Test
    void otherPartitioningShowsNoDifferenceOnEdgeCases() throws IOException {
        List<Path> queries = chosen(".*");
        List<Finding> found = run(queries, OTHER_PARTITIONING, ON_EDGE_CASES);

        assertThat(found).noneMatch(finding -> finding.outcome() == Finding.Outcome.FAILS);
        assertThat(ofEachQuery(found)).hasSameSizeAs(queries).allMatch(Finding::upheld);
    }

    /** What these find is a figure for the docs. The test holds that every tenth query gets a verdict. */
    @ParameterizedTest
    @ValueSource(
            strings = {"3.5.7\nAnd the candidate is Spark 4.1.1", "4.1.1\nAnd the candidate is Spark 4.1.1 with Comet"})
    void aSwitchIsJudgedOnEdgeCases(String sides) throws IOException {
        List<Path> queries = chosen("q\\d0");
        String fewPartitions = " has the settings:\n| spark.sql.shuffle.partitions | 2 |\n";
        List<Finding> found = run(
                queries,
                "Given the reference is Spark " + sides + "\nAnd the reference" + fewPartitions + "And the candidate"
                        + fewPartitions,
                ON_EDGE_CASES);

        assertThat(ofEachQuery(found)).hasSameSizeAs(queries);
    }
}
