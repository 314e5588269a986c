package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.accelerator.KnownDifference;
import io.sparkassay.cli.Main;
import io.sparkassay.plan.DifferenceFindings;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.testing.TpcDs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("spark")
@Tag("slow")
class TpcDsScreeningTest {
    @Test
    void theReasonThatBlocksMostComesFirstAndItsFixFreesEveryQuery(@TempDir Path folder)
            throws IOException, ReflectiveOperationException {
        TpcDs.extractTo(folder);
        Files.writeString(folder.resolve("screen.feature"), """
                Feature: TPC-DS
                  Scenario Outline: With padding <padding>
                    Given the candidate is Spark 4.1.1 with RAPIDS baseline
                    And both have the settings:
                      | spark.sql.readSideCharPadding | <padding> |
                    And the tables defined in "schema.sql"
                    Then every query in "queries" is planned entirely on the GPU
                    Examples:
                      | padding |
                      | true    |
                      | false   |
                """);

        try (Launched run = Launched.java(folder, Main.class, "run", "screen.feature")) {
            assertThat(run.assertExit(1).output()).contains(" of 103 files", "1 passed, 1 failed");
        }

        assertThat(folder.resolve("target/assay/summary.md"))
                .content()
                .contains("18 of 103 planned without a fallback", "103 of 103 planned without a fallback")
                .containsPattern("--- \\|\\n\\| 85 \\| StaticInvoke.* Fix: .*spark.sql.readSideCharPadding=false");
    }

    @Tag("long-running")
    @Test
    void theDocsSayHowManyQueriesHaveAKnownDifference(@TempDir Path folder)
            throws IOException, ReflectiveOperationException {
        TpcDs.extractTo(folder);

        Outcome outcome = Scenarios.run("""
                Given the candidate is Spark 4.1.1 with RAPIDS baseline
                And both have the settings:
                  | spark.sql.readSideCharPadding | false |
                And the tables defined in "%1$s/schema.sql"
                Then every query in "%1$s/queries" has no known difference from the CPU
                """.formatted(folder)).assertFailed();

        List<Set<String>> names = outcome.result()
                .evidence(DifferenceFindings.Differences.class)
                .map(query -> query.knownDifferences().stream()
                        .map(KnownDifference::name)
                        .collect(Collectors.toSet()))
                .filter(some -> !some.isEmpty())
                .toList();
        long beyondTies = names.stream()
                .filter(some -> !some.equals(Set.of("TakeOrderedAndProject")))
                .count();
        assertThat(Path.of("docs/known-differences.md"))
                .content()
                .contains(names.size() + " have a known difference, and " + beyondTies + " have one other than");
    }
}
