package io.sparkassay.compare;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.RandomTable.Fault;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.Shrinkable;
import net.jqwik.api.Tag;

/** The known cases and random faults as a folder of files, each of which reads a view that the sides define differently. */
@Tag("spark")
@Tag("long-running")
class CasesInParallelTest {
    private static final int TABLES = 12;

    private record Case(String reference, String candidate, boolean matches) {}

    /** A folder's files cannot ask for a tolerance, and a view promises no order. */
    private static Stream<Case> known() throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/io/sparkassay/compare/comparisons.tsv")).stream()
                .map(line -> line.split("\t"))
                .filter(cells -> cells[3].equals("match"))
                .map(cells -> new Case(cells[1], cells[2], cells[4].equals("pass")));
    }

    private static Stream<Case> planted() {
        Random random = new Random(4);
        return RandomTable.tables(2, 8).generator(100).stream(random)
                .limit(TABLES)
                .map(Shrinkable::value)
                .flatMap(table -> Stream.of(
                        new Case(table.sql(), table.disguised(random).sql(), true),
                        new Case(
                                table.sql(),
                                table.with(Fault.values()[random.nextInt(Fault.values().length)], random)
                                        .disguised(random)
                                        .sql(),
                                false)));
    }

    @Example
    void eachHasItsOutcomeWithAndWithoutParallel() throws IOException {
        List<Case> cases = Stream.concat(known(), planted()).toList();
        Path folder = Files.createTempDirectory(Path.of("target"), "cases").toAbsolutePath();
        Path queries = Files.createDirectory(folder.resolve("queries"));
        StringBuilder ours = new StringBuilder();
        StringBuilder theirs = new StringBuilder();
        for (int i = 0; i < cases.size(); i++) {
            Case each = cases.get(i);
            // One case repeats a column's name, which no view can.
            boolean needsView = !each.reference().equals(each.candidate());
            Files.writeString(
                    queries.resolve("%03d.sql".formatted(i)), needsView ? "TABLE case" + i : each.reference());
            if (needsView) {
                ours.append("CREATE TEMP VIEW case%d AS %s;%n".formatted(i, each.reference()));
                theirs.append("CREATE TEMP VIEW case%d AS %s;%n".formatted(i, each.candidate()));
            }
        }
        String steps = """
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When the reference runs the scripts in "%s"
    And the candidate runs the scripts in "%s"
    Then every query in "%s" has matching results
    """.formatted(
                        Files.writeString(folder.resolve("reference.sql"), ours),
                        Files.writeString(folder.resolve("candidate.sql"), theirs),
                        queries);

        for (int parallel : List.of(1, 8)) {
            Scenarios.Outcome outcome = Scenarios.run(
                    steps, "assay.parallel=" + parallel, "assay.compare.collectRows=3", "assay.causes.budgetSeconds=0");

            assertThat(outcome.result().withParts().skip(1))
                    .as(outcome.message())
                    .map(ScenarioResult::status)
                    .isEqualTo(cases.stream()
                            .map(each -> each.matches() ? Status.PASSED : Status.FAILED)
                            .toList());
        }
    }
}
