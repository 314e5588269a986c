package io.sparkassay.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StampsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            the table "t" from "HERE/data/1.csv"    | data/1.csv
            the table "t" from "HERE/data/*.csv"    | data/2.csv
            the table "t" from 'HERE/da*/1.csv'     | data/1.csv
            SELECT * FROM csv.`file://HERE/data`    | data/deep/3.csv
            LOCATION 'HERE/data/${day}.csv'         | data/1.csv
            spark-submit --files=HERE/data/1.csv x  | data/1.csv
            both run the scripts in "HERE/sql/job.sql"          | data/1.csv
            both run the scripts in "HERE/sql/job.sql"          | sql/shared.sql
            the application "HERE/jobs/etl.py"      | jobs/lib/dates.py
            """)
    void aChangeToWhatAStepLeadsToChangesItsStamp(String step, String changed) {
        Project project = new Project(folder);
        project.write("data/1.csv", "1");
        project.write("sql/job.sql", "-- MAGIC %run ./shared\nSELECT * FROM csv.`HERE/data/1.csv`");
        project.write("sql/shared.sql", "SELECT 1");
        project.write("jobs/etl.py", "import lib.dates");
        List<String> texts = List.of(step.replace("HERE", folder.toString()));
        String before = stamp(texts);

        project.write("unrelated/notes.txt", "x");
        assertThat(stamp(texts)).isEqualTo(before);
        project.write(changed, "2");
        assertThat(stamp(texts)).isNotEqualTo(before);
    }

    @Test
    void theResultsAreNoInputAndATouchIsNoChange() {
        Project project = new Project(folder);
        project.write("1.csv", "1");
        String before = stamp(List.of(folder.toString()));

        project.write("out/results.json", "{}");
        assertThat(project.write("1.csv", "1").toFile().setLastModified(0)).isTrue();

        assertThat(stamp(List.of(folder.toString()))).isEqualTo(before);
    }

    private String stamp(List<String> texts) {
        return new Stamps(folder.resolve("out")).ofNamedIn(texts);
    }
}
