package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.ResultEvidence;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.testing.TpcDs;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The 103 queries, from their DDL alone. */
@Tag("spark")
@Tag("long-running")
class TpcDsGeneratedRowsTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void extract() throws IOException, ReflectiveOperationException {
        TpcDs.extractTo(folder);
    }

    private static Outcome run(String given, String claim) {
        return Scenarios.run(
                """
                Given Spark 4.1.1
                And the candidate has the settings:
                  | spark.sql.shuffle.partitions         | 3  |
                  | spark.sql.autoBroadcastJoinThreshold | -1 |
                And the tables defined in "%s"
                %s
                Then every query in "%s" %s
                """.formatted(folder.resolve("schema.sql"), given, folder.resolve("queries"), claim),
                "assay.timeLimitSeconds=14400");
    }

    @Test
    void atLeastEightyReturnRows() {
        Outcome outcome = run("And the empty tables are filled with generated rows", "has matching results");

        assertThat(outcome.result().evidence(ResultEvidence.class).filter(sizes -> !sizes.bothEmpty()))
                .hasSizeGreaterThanOrEqualTo(80);
    }

    @Test
    void otherPartitioningShowsNoDifferenceOnEdgeCases() {
        run("", "has matching results on edge cases").assertPassed();
    }
}
