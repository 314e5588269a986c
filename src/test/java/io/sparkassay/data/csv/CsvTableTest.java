package io.sparkassay.data.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.data.hints.Hints;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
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
        Path file = Files.writeString(folder.resolve("a.csv"), "a,b\n1,2\nten,2\n");
        assertThat(CsvTable.read(file, Hints.NONE).notes()).containsExactly("a is text, because line 3 has \"ten\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "15 Jan 2024",
                "15-JAN-2024",
                "15JAN2024",
                "Jan 15, 2024",
                "January 15th, 2024",
                "Monday, 15 January 2024",
                "2024-Jan-15",
                "15. Januar 2024",
                "15 janv. 2024",
                "15 de enero de 2024",
                "2024年1月15日"
            })
    void aMonthMayBeNamed(String date) throws IOException {
        assertThat(read("day,b\n\"" + date + "\",x\n")).contains("AS DATE", "\"2024-01-15\"");
        assertThat(read("day,b\n\"" + date + " 3:04 PM\",x\n")).contains("AS TIMESTAMP", "\"2024-01-15T15:04:00Z\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"15 Apples 2024", "31 Feb 2024", "12 Main 20"})
    void whatOnlyLooksLikeADateIsText(String text) throws IOException {
        assertThat(read("day,b\n" + text + ",x\n")).contains("c0 AS STRING", text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Total,4.0", "Grand Total:,4", "合計,4.0", "Summe,3.9999999999999996"})
    void totalsThatAddUpArePassedOver(String totals) throws IOException {
        assertThat(read("id,amount\n1,1.5\n2,2.5\n" + totals + "\n")).isEqualTo(read("id,amount\n1,1.5\n2,2.5\n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,n~x,1~y,2~z,3", "sex,n~f,1~Total,1~f,2~Total,4", "zip,n~007,x~12,y", "a,n~1,1~2,2~3,3"})
    void rowsThatOnlyResembleTotalsOrHeadersAreData(String csv) throws IOException {
        assertThat(read(csv.replace('~', '\n')).lines()).hasSameSizeAs(csv.split("~"));
    }

    /** The error offers the row that cures it. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id,n~1,1.5~2,2.5~Total,9         | footer rows=1             | id,n~1,1.5~2,2.5
            id,n~1,1.5~2,2.5~Yhteensä,4      | footer rows=1             | id,n~1,1.5~2,2.5
            id,n~1,1.5~2,2.5~,4              | footer rows=1             | id,n~1,1.5~2,2.5
            id,n~a,10.5~b,2~c,3~All,15.5     | footer rows=1             | id,n~a,10.5~b,2~c,3
            id,n~1,1.5~Source: us,           | footer rows=1             | id,n~1,1.5
            Order,,Money~id,city,n~1,Rome,2  | header row=2              | id,city,n~1,Rome,2
            Order,Order~id,n~1,2             | header row=2              | id,n~1,2
            name,weight~,kg~Ada,12.5         | first data row=3          | name,weight~Ada,12.5
            1,2~3,4                          | header row=none           | _c0,_c1~1,2~3,4
            a,b~01/02/2024,z                 | date order=day first      | a,b~2024-02-01,z
            a;b~1,234;x                      | decimal mark=comma        | a,b~1.234,x
            a,b~15-Jan-24,x~16-Jan-50,y      | two-digit years from=1950 | a,b~2024-01-15,x~1950-01-16,y
            """)
    void whatTheFileDoesNotTellIsRefusedUntilItIsStated(String csv, String hint, String plain) throws IOException {
        assertThatThrownBy(() -> read(csv.replace('~', '\n')))
                .hasMessageContaining("| " + hint.replace("=", " | ") + " |");
        assertThat(read(csv.replace('~', '\n'), hint)).isEqualTo(read(plain.replace('~', '\n')));
    }

    @Test
    void aDoubtfulRowCanBeDeclaredData() throws IOException {
        assertThat(read("firm,n\nShell,1\nTotal,9\n", "footer rows=0")).contains("Total");
        assertThat(read("name,age\nBo,unknown\nAl,3\n", "first data row=2")).contains("unknown");
        assertThat(read("v,n\n1.10,1\n", "type of v=string")).contains("c0 AS STRING", "\"1.10\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            encodng=UTF-8      | Did you mean "encoding"
            encoding=Shift-JSI | There is no encoding
            header row=0       | takes a line number
            header row=9       | is empty from line 9 on
            type of a=INT) --  | A column can be
            """)
    void aBadHintIsNamed(String hint, String message) {
        assertThatThrownBy(() -> read("a,b\n1,2\n", hint)).hasMessageContaining(message);
    }

    @Test
    void utf16IsRead() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "é,b\n1,2\n", StandardCharsets.UTF_16);

        assertThat(CsvTable.read(file, Hints.NONE).selectList()).startsWith("CAST(c0 AS BIGINT) AS `é`");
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

    /** Each hint is "name=value". */
    private String read(String csv, String... hints) throws IOException {
        Hints stated =
                Hints.of(Stream.of(hints).map(hint -> List.of(hint.split("="))).toList());
        CsvTable table = CsvTable.read(Files.writeString(folder.resolve("a.csv"), csv), stated);
        table.writeJsonLines(folder.resolve("rows.json"));
        return table.selectList() + "\n" + Files.readString(folder.resolve("rows.json"));
    }
}
