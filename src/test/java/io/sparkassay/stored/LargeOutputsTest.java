package io.sparkassay.stored;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.cli.Main;
import io.sparkassay.testing.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("spark")
@Tag("long-running")
class LargeOutputsTest {
    @Test
    void threeOutputsOfTenMillionRowsCompareInASmallClient(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("a.feature"), """
                Feature: Large outputs
                Scenario: Three formats
                  Given Spark 4.1.1
                  And the candidate has the settings:
                    | spark.sql.parquet.compression.codec | zstd   |
                    | spark.sql.files.maxRecordsPerFile   | 400000 |
                  When both run the job:
                    '''
                    CREATE TEMPORARY VIEW sales AS SELECT id, concat('s', id % 97) AS shop FROM range(0, 10000000, 1, 2);
                    CREATE TABLE typed USING parquet AS SELECT * FROM sales;
                    INSERT OVERWRITE DIRECTORY '${output}/cells' USING csv OPTIONS (header true) SELECT * FROM sales;
                    INSERT OVERWRITE DIRECTORY '${output}/objects' USING json SELECT * FROM sales
                    '''
                  Then the outputs match
                """.replace("'''", "\"\"\""));
        List<String> line = new ArrayList<>(Launched.javaLine(Main.class, "run", "a.feature", "--out", "out"));
        line.add(1, "-Xmx512m");

        try (Launched run = Launched.command(folder, Map.of(), line)) {
            assertThat(run.assertExit(0).output()).contains("PROCEED WITH CAUTION", "outputs are stored differently");
        }
        assertThat(Files.readString(folder.resolve("out/results.json")))
                .contains(
                        "3 of 3 outputs match",
                        "10,000,000 rows",
                        "zstd on the candidate",
                        "2 files and the candidate 26");
    }
}
