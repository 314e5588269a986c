package io.sparkassay.steps;

import io.sparkassay.connect.Session;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("spark")
class SavedFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[\n {\n  \"id\": 1\n },\n {\n  \"id\": 2\n }\n]\n",
                "{\n\"id\": 1\n}\n{\n\"id\": 2\n}",
                "{\"id\":1}{\"id\":2}",
                "\uFEFF{\"id\":1}\r\n\r\n{\"id\":2}"
            })
    void jsonReadsTheSameHoweverItIsLaidOut(String json) throws IOException {
        read(save("a.json", json), "", "*", "| id |\n| 1 |\n| 2 |").assertPassed();
    }

    @Test
    void brokenJsonIsRefusedWithItsLine() throws IOException {
        read(save("a.json", "{\"id\":1}\n{\"id\":}\n"), "", "*", "| id |").assertBroken("a.json:2 is not valid JSON");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"a.csv|id,city~1,東京サカエ", "a.json|{\"id\":1,\"city\":\"東京サカエ\"}"})
    void aCodePageIsRefusedUntilItIsNamed(String name, String text) throws IOException {
        Path file = Files.writeString(folder.resolve(name), text.replace('~', '\n'), Charset.forName("windows-31j"));
        String expected = "| city |\n| 東京サカエ |";
        read(file.toString(), "", "city", expected).assertBroken("東京サカエ", "| encoding | windows-31j |");
        read(file.toString(), "| encoding | windows-31j |", "city", expected).assertPassed();
    }

    @Test
    void aPartitionFolderKeepsItsZerosInEveryFormat() throws IOException {
        save("id=007/year=2024/a.csv", "a\n1\n");
        save("id=7/year=2024/a.json", "{\"a\":2}");
        save("id=08/year=2024/a.json", "[\n{\"a\":3}]");
        try (Session session = TestSpark.session("4.1.1")) {
            session.spark().sql("SELECT 4L AS a").write().parquet(folder + "/id=1e3/year=2024");
        }
        read(
                        folder.toString(),
                        "",
                        "a, concat('#', id) AS id, typeof(year) AS t",
                        "| a | id | t |\n| 1 | #007 | int |\n| 2 | #7 | int |\n| 3 | #08 | int |\n| 4 | #1e3 | int |")
                .assertPassed();
    }

    @Test
    void aStatedTypeHoldsUnlessItWouldChangeAValue() throws IOException {
        String file = save("a.csv", "zip,price\n007,1.25\n");
        read(
                        file,
                        "| type of zip | int |\n| type of Price | decimal(5, 2) |",
                        "zip, typeof(price) AS t",
                        "| zip | t |\n| 7 | decimal(5,2) |")
                .assertPassed();
        read(file, "| type of price | INT |", "*", "| a |").assertBroken("cannot be INT", "\"1.25\"");
        read(file, "| type of price | TIMESTAMP |", "*", "| a |").assertBroken("cannot be TIMESTAMP");
        read(file, "| type of prize | INT |", "*", "| a |").assertBroken("Did you mean \"price\"");
    }

    @Test
    void whatTheServerReadsItselfIsNotGarbledEither() throws IOException {
        Path latin = Files.writeString(folder.resolve("a.csv"), "id,city\n007,Zürich\n", StandardCharsets.ISO_8859_1);
        String expected = "| c |\n| 007Zürich |";
        read("file:" + latin, "", "id || city AS c", expected).assertBroken("is not whole UTF-8");
        read("file:" + latin, "| encoding | ISO-8859-1 |\n| type of id | STRING |", "id || city AS c", expected)
                .assertPassed();
        read("file:" + save("a.json", "[\n{\"id\":1},\n{\"id\":2}\n]"), "", "*", "| id |\n| 1 |\n| 2 |")
                .assertPassed();
        read("file:" + save("b.json", "{\"id\":1}\n{\n\"id\":2}"), "", "*", "| id |")
                .assertBroken("Cannot read");
    }

    private String save(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private static Scenarios.Outcome read(String path, String hints, String columns, String expected) {
        return Scenarios.run("""
                Given Spark 4.1.1
                And the table "t" from "%s"%s
                When the candidate runs:
                  '''
                  SELECT %s FROM t
                  '''
                Then the candidate returns:
                %s
                """.formatted(path, hints.isEmpty() ? "" : ", read with:\n" + hints, columns, expected));
    }
}
