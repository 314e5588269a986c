package io.sparkassay.data.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTableTest {
    private static final String TYPED = """
            [CAST(c0 AS STRING) AS `name`, CAST(c1 AS DOUBLE) AS `price`, CAST(c2 AS DATE) AS `day`]
            {"c0":"é\\nb","c1":"1234.5","c2":"2024-01-31"}
            {"c0":"c","c1":null,"c2":"2024-02-01"}
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,price,day\n\"é\nb\",1234.5,2024-01-31\nc,,2024-02-01\n",
                "\uFEFFname,price,day\r\n\"é\r\nb\",1234.5,2024-01-31\r\nc,N/A,2024-02-01",
                "name;price;day\n\"é\nb\";1.234,5;31.01.2024\nc;;01.02.2024\n",
                "name, price, day\n\"é\nb\", \"1234.5\", 2024-01-31\nc, , 2024-02-01\n",
                "sep=;\nname;price;day\n\"é\nb\";1234,5;31/01/2024\nc;;01/02/2024\n",
                "name\tprice\tday\n\"é\nb\"\t1,234.5\t1/31/2024\nc\t\t2/1/2024\n",
                "Sales,,\n\nname, price ,day\n,,\n\"é\nb\", 1234.5 ,2024-01-31\n\nc,,2024-02-01\n\n",
                "Sales, winter\nname,price,day\n\"é\nb\",1234.5,2024-01-31\nc,,2024-02-01\n",
                "name,price,day,\n\"é\nb\",1234.5,2024-01-31,\nc,,2024-02-01,\n"
            })
    void aTableReadsTheSameHoweverItWasSaved(String csv) throws IOException {
        assertThat(read(csv).replace(",\"c3\":null", "")).isEqualTo(TYPED);
    }

    @Test
    void theCellThatMakesAColumnTextIsReported() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "a,b\n1,2\nTotal,2\n");

        assertThat(CsvTable.read(file).notes()).containsExactly("a is text, because line 3 has \"Total\"");
    }

    @Test
    void aRowOfUnitsUnderTheHeaderIsReportedAndKept() throws IOException {
        String csv = "name,weight,note\nfull,kg,only\nAda,12.5,\nBo,7,\n";
        Path file = Files.writeString(folder.resolve("a.csv"), csv);

        assertThat(CsvTable.read(file).notes()).containsExactly("weight is text, because line 2 has \"kg\"");
        assertThat(read(csv))
                .contains(
                        "CAST(c1 AS STRING)", "CAST(c2 AS STRING)", "\"c1\":\"kg\",\"c2\":\"only\"", "\"c1\":\"12.5\"");
    }

    @Test
    void utf16IsRead() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "é,b\n1,2\n", StandardCharsets.UTF_16);

        assertThat(CsvTable.read(file).selectList()).startsWith("CAST(c0 AS BIGINT) AS `é`");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            007                        | 12  | STRING
            9007199254740993           | 1   | BIGINT
            9007199254740993           | 0.5 | DECIMAL(17,1)
            99999999999999999999       | 1   | DECIMAL(20,0)
            0.30000000000000004        | 1   | DOUBLE
            12                         | NaN | DOUBLE
            12                         | abc | STRING
            TRUE                       | NA  | BOOLEAN
            2024-01-31 10:00:00        | NA  | TIMESTAMP
            2024-01-31 10:00:00.1234567 | NA | STRING
            """)
    void aColumnGetsATypeThatLosesNoValue(String first, String second, String type) throws IOException {
        assertThat(read("a,b\n" + first + ",x\n" + second + ",y\n")).contains("CAST(c0 AS " + type + ")");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a;b~1,234;x           | a.csv:2: "1,234" in a could have a decimal point or a decimal comma
            a,b~01/02/2024,z      | could have the day first or the month first
            a,b~1,2~3,4,5~6,7     | a.csv:3 has 3 values, but the header has 2
            a,b~1,2~3             | a.csv:3 has 1 values
            a,A~1,2               | two columns named "A"
            1,2~3,4               | seems to have no header
            price~1,5~2,5         | seems to have no header
            a,b~1,"open           | is not valid CSV
            ~                     | is empty
            """)
    void whatIsAmbiguousOrBrokenIsNamed(String csv, String message) {
        assertThatThrownBy(() -> read(csv.replace('~', '\n'))).hasMessageContaining(message);
    }

    private String read(String csv) throws IOException {
        CsvTable table = CsvTable.read(Files.writeString(folder.resolve("a.csv"), csv));
        table.writeJsonLines(folder.resolve("rows.json"));
        return table.selectList() + "\n" + Files.readString(folder.resolve("rows.json"));
    }
}
