package io.sparkassay.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Statement;
import io.sparkassay.testing.SharedData;
import io.sparkassay.testing.TpcDs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StarterTest {
    @TempDir
    Path folder;

    @Test
    void theTpcDsQueriesNeedTheirTwentyFourTablesAndNothingOnceTheSchemaIsAmongThem()
            throws IOException, ReflectiveOperationException {
        TpcDs.extractTo(folder);

        assertThat(valid(folder.resolve("queries")).unfilled())
                .hasSize(24)
                .contains("the table store_sales", "the table date_dim");
        Starter whole = valid(folder);
        assertThat(whole.unfilled()).isEmpty();
        assertThat(whole.feature())
                .contains(
                        "Given the tables defined in \"../schema.sql\"",
                        "Then every query in \"..\" has matching results",
                        "And every query in \"..\" has matching results on edge cases");
    }

    @Test
    void scriptsThatBuildOnEachOtherRunAsOneAndTheirVariablesAreListed() {
        Starter starter = valid(Path.of("features/scripts/sql"));

        assertThat(starter.feature())
                .contains("When both run the scripts in", "When the candidate plans the scripts in");
        assertThat(starter.unfilled())
                .containsExactly(
                        "the variable exports", "the variable mart", "the variable run_date", "the table transactions");
    }

    @Test
    void aPySparkJobIsSubmittedAndScreenedWithItsOwnOptionForTheDestination() {
        assertThat(valid(Path.of("features/applications/jobs/fares.py")).feature())
                .contains("When both submit", "When the candidate screens", "fares.py --to ${output}\"");
    }

    @Test
    void twoLogsBecomeTheTwoSides() throws IOException {
        Path logs = SharedData.resolve("event-logs");

        assertThat(valid(logs.resolve("join-cpu.zstd"), logs.resolve("join-gpu-*"))
                        .feature())
                .containsPattern("reference is the event log \".*join-cpu")
                .contains("join-gpu-*");
        Path notALog = Files.writeString(folder.resolve("notes.txt"), "hello");
        assertThatThrownBy(() -> valid(notALog, notALog)).isInstanceOf(AssayException.class);
        assertThatThrownBy(() -> valid(notALog)).hasMessageContaining("For event logs give two paths");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT a, b FROM t, db.u v JOIN `w x` ON 1 = 1, y WHERE c IN (1, d) ORDER BY e, f       | t db.u `w x` y
            WITH a AS (SELECT * FROM t), b (n) AS (SELECT 1) SELECT * FROM a, b, range(3)           | t
            SELECT extract(YEAR FROM day), a IS DISTINCT FROM b FROM (SELECT * FROM t) s, u         | t u
            MERGE INTO t USING s ON t.a = s.a WHEN MATCHED THEN UPDATE SET a = 1, b = 2             | s
            """)
    void onlyTablesAreTakenForTables(String sql, String tables) {
        assertThat(String.join(" ", Statement.of(sql).sources())).isEqualTo(tables);
    }

    private Starter valid(Path... from) {
        Starter starter = Starter.of(List.of(from), folder.resolve("project"));
        try {
            Selection feature = Selection.of(
                    List.of(Files.writeString(folder.resolve("ours.feature"), starter.feature())
                            .toString()),
                    "");
            assertThat(feature.scenarios()).hasSizeGreaterThan(1);
            assertThat(Runner.dryRun(feature)).as(starter.feature()).isTrue();
            return starter;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
