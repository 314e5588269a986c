package io.sparkassay.work;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.Session;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataSetsTest {
    @TempDir
    Path folder;

    @Test
    void partsPartitionsAndTableFormatsAreOneDataSetEachAndCheckpointsAreNone() throws IOException {
        for (String file : List.of(
                "trips/day=1/zone=2/part-0.parquet",
                "trips/day=2/zone=2/part-0.parquet",
                "trips/_SUCCESS",
                "trips/.part-0.crc",
                "deep/er/part-0.csv",
                "lake/_delta_log/0.json",
                "lake/part-0.parquet",
                "berg/metadata/v1.metadata.json",
                "berg/data/0.parquet",
                "state/offsets/0",
                "state/metadata",
                "model.txt")) {
            write(file, "x");
        }

        assertThat(DataSets.under(folder))
                .extracting(DataSet::name)
                .containsExactlyInAnyOrder("trips", "deep/er", "lake", "berg", "model.txt");
        assertThat(DataSets.under(folder.resolve("absent"))).isEmpty();
    }

    @ParameterizedTest
    @Tag("spark")
    @CsvSource(delimiter = '|', textBlock = """
            part-0.csv       | id,code/1,007   | part-0.csv     | id,code/1,7
            part-0.csv       | id,code/1,      | part-0.csv     | id,code/1,""
            part-0.csv       | 1,2/3,4,5       | part-0.csv     | 1,2/3,4,6
            part-0.json      | {"n":123456789.01} | part-0.json | {"n":123456789.09}
            part-0.json      | {"n":1}         | part-0.json    | {"n":"1"}
            id=007/part-0.txt | a              | id=7/part-0.txt | a
            """)
    void filesThatDifferOnlyInWhatAReaderMightHideDoNotMatch(String one, String ofOne, String other, String ofOther)
            throws IOException {
        write("a/" + one, ofOne.replace('/', '\n'));
        write("b/" + other, ofOther.replace('/', '\n'));

        try (Session session = TestSpark.session("4.1.1")) {
            List<Result> both = DataSets.under(folder).stream()
                    .map(found -> Result.of(
                            session,
                            found.query().apply(session),
                            TestSpark.RUN.settings().compare()))
                    .toList();
            assertThat(Comparer.compareOnce(both.get(0), both.get(1), Rules.DEFAULT)
                            .matches())
                    .isFalse();
        }
    }

    private void write(String file, String text) throws IOException {
        Files.createDirectories(folder.resolve(file).getParent());
        Files.writeString(folder.resolve(file), text + "\n");
    }
}
