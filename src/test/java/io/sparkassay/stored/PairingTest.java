package io.sparkassay.stored;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.finding.Finding;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In these tables "/" ends a line, "~" is a carriage return, "+" starts another file and "@" is a file's number. */
@Tag("spark")
class PairingTest {
    @TempDir
    Path folder;

    private final Session session = TestSpark.session(System.getProperty("release", "4.1.1"));

    @AfterEach
    void close() {
        session.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            part-@.csv  | id,code/1,007      | id,code/1,7
            part-@.csv  | id,code/1,         | id,code/1,""
            part-@.csv  | 1,2/3,4,5          | 1,2/3,4,6
            part-@.json | {"n":123456789.01} | {"n":123456789.09}
            part-@.json | {"n":1}/{"n":"a"}  | {"n":"1"}/{"n":"a"}
            """)
    void filesThatDifferOnlyInWhatAReaderMightHideDoNotMatch(String name, String one, String other) throws IOException {
        assertThat(pair(name, one, other, Rules.DEFAULT).comparison().matches()).isFalse();
    }

    @ParameterizedTest
    @Tag("long-running")
    @CsvSource(delimiter = '|', textBlock = """
            part-@.csv     | id,n/1,"a~/b"              | id,n/1,"a/b"
            part-@.csv     | id,n/1,café                | id,n/1,cafè
            part-@.csv     | id,n/1,a+id,n/2,b+x,y/3,c  | id,n/1,a+id,n/2,b+x,z/3,c
            part-@.csv     | 1,"a/x"/2,"b/y"            | 1,"a/y"/2,"b/x"
            part-@.csv     | id,n/1,a                   | id;n/1;a
            part-@.txt     | café                       | cafè
            part-@.json    | {"H":5}/{"h":0}            | {"H":5}/{"h":9}
            part-@.json    | {"a":1,"a":2}              | {"a":3,"a":2}
            part-@.json    | {"m":{"a":null}}           | {"m":{"b":null}}
            part-@.json    | {"m":[1,2]}                | {"m":[2,1]}
            part-@.json    | {"m":{}}                   | {}
            part-@.json    | {"m":[1 2]}                | {"m":[1 3]}
            _m.json        | {/"a":{/"x":1/},/"b":{/"x":2/}/} | {/"a":{/"x":2/},/"b":{/"x":1/}/}
            m.yaml         | a:/  x: 1/b:/  x: 2        | a:/  x: 2/b:/  x: 1
            _rejected/part-@.csv | 1,a                  | 1,b
            .done          | 5                          | 6
            """)
    void norDoThese(String name, String one, String other) throws IOException {
        filesThatDifferOnlyInWhatAReaderMightHideDoNotMatch(name, one, other);
    }

    @ParameterizedTest
    @Tag("long-running")
    @CsvSource(delimiter = '|', textBlock = """
            part-@.csv  | shop,2023/1,2/3,4             | shop,2023/3,4+shop,2023/1,2
            part-@.csv  | a,open/b,open                 | b,open+a,open
            part-@.csv  | id;n/1;"3"", x"/2;b           | id;n/2;b+id;n/1;"3"", x"
            part-@.csv  | id,n~/1,a~/2,b~               | id,n~/2,b~+id,n~/1,a~
            part-@.json | {"m":{"a":[{"x":1,"y":2}],"b":2}} | {"m":{"b":2,"a":[{"y":2,"x":1}]}}
            _m.json     | {/"a":1,"b":"${x}"}           | {/  "b": "${x}",/  "a": 1/}
            """)
    void theSameRowsMatchInAnyFiles(String name, String one, String other) throws IOException {
        Pairing paired = pair(name, one, other, Rules.DEFAULT);

        assertThat(paired.comparison().matches())
                .as(paired.comparison().toString())
                .isTrue();
        assertThat(paired.storageChanges()).isEmpty();
    }

    @ParameterizedTest
    @Tag("long-running")
    @CsvSource(delimiter = '|', textBlock = """
            part-@.csv  | id,n/1,100.0/2,NULL     | id,n/1,100.5/2,NULL     | true
            part-@.csv  | id,n/1,100.0            | id,n/1,102.0            | false
            part-@.csv  | id,n/1000,1.5           | id,n/1001,1.5           | false
            part-@.csv  | id,n/1,10:00:50.1       | id,n/1,10:00:50.2       | false
            part-@.json | {"id":1,"n":1.0E2}      | {"id":1,"n":100.5}      | true
            part-@.json | {"n":{"a":[7,100.0]}}   | {"n":{"a":[7,100.5]}}   | true
            part-@.json | {"n":[1000,1.5]}        | {"n":[1001,1.5]}        | false
            part-@.json | {"n":"100.0","f":1.5}   | {"n":"100.5","f":1.5}   | false
            """)
    void aToleranceServesFractionsInText(String name, String one, String other, boolean matches) throws IOException {
        assertThat(pair(name, one, other, Rules.DEFAULT.withinPercent(1))
                        .comparison()
                        .matches())
                .isEqualTo(matches);
    }

    @ParameterizedTest
    @Tag("long-running")
    @CsvSource(delimiter = '|', textBlock = """
            part-@.csv  | id,t/1,2024-01-01 09:30:00/2,     | id,t/1,2024-01-01 09:30:01/2,           | true
            part-@.csv  | id,t/1,2024-01-01 09:30:00        | id,t/1,2024-01-01 09:30:01.001          | false
            part-@.json | {"t":"2024-01-01T09:30:00.000Z"}  | {"t":"2024-01-01T08:30:00.500-01:00"}   | true
            part-@.json | {"t":"2024-01-01T09:30:00.000Z"}  | {"t":"2024-01-01T09:30:00.000-01:00"}   | false
            """)
    void aTimeServesTimestampsInText(String name, String one, String other, boolean matches) throws IOException {
        assertThat(pair(name, one, other, Rules.DEFAULT.withinSeconds("t", 1))
                        .comparison()
                        .matches())
                .isEqualTo(matches);
    }

    @Test
    @Tag("long-running")
    void columnRulesServeText() throws IOException {
        Rules rules = Rules.DEFAULT.withinAmount("n", 2).ignoring(List.of("at"));

        assertThat(pair("_m.json", "{\"n\":5,\"at\":1}", "{\"n\":6,\"at\":9}", rules)
                        .comparison()
                        .matches())
                .isTrue();
    }

    @ParameterizedTest
    @Tag("long-running")
    @CsvSource({"encoding, UTF-16", "encoding, ISO-8859-1", "sep, ¦", "sep, ::", "lineSep, ^", "quote, ^"})
    void unusualOptionsOfAWriteAreFollowed(String option, String value) {
        Map<String, String> options = Map.of("header", "true", option, value);
        List<Contents> written = Stream.of("1 é,", "3 é,", "3 è,")
                .map(variant -> {
                    Path place = folder.resolve(String.valueOf(variant.hashCode()));
                    session.perform(
                            "writing",
                            () -> session.spark()
                                    .sql("SELECT id, " + Sql.literal(variant.substring(2)) + " AS n FROM range(6)")
                                    .repartition(Integer.parseInt(variant.substring(0, 1)))
                                    .write()
                                    .options(options)
                                    .csv(place.toString()));
                    return Pairs.only(Listing.of(place)).writtenBy(path -> Optional.of(new Write(options, null)));
                })
                .toList();

        assertThat(written.subList(1, 3))
                .map(other -> Pairs.of(session, written.get(0), other, Rules.DEFAULT)
                        .comparison()
                        .differingColumns())
                .containsExactly(List.of(), List.of("n"));
    }

    @Test
    @Tag("long-running")
    void aFolderOfHiveTextMatchesTheSameRowsInParquet() throws IOException {
        session.execute("INSERT OVERWRITE DIRECTORY " + Sql.literal(folder + "/typed")
                + " USING parquet SELECT id, IF(id = 0, '', NULL) AS note FROM range(2)");
        Contents typed = Pairs.only(Listing.of(folder.resolve("typed")));

        assertThat(List.of(written("a", "part-@", "0\u0001/1\u0001\\N"), written("b", "part-@", "0\u0001/1\u0001")))
                .map(text -> Pairs.of(session, text, typed, Rules.DEFAULT)
                        .comparison()
                        .matches())
                .containsExactly(true, false);
    }

    @Test
    @Tag("long-running")
    void theTreesOfAnEnsembleAreComparedWithoutTheirIds() {
        List<Contents> saved = Stream.of("a 1", "b 1", "c 2")
                .map(save -> {
                    session.execute(
                            "INSERT OVERWRITE DIRECTORY '%s/%s/treesMetadata' USING parquet SELECT 0 AS treeID, to_json(map('class', 'Tree', 'uid', '%2$s')) AS metadata, %sD AS weights"
                                    .formatted(folder, save.substring(0, 1), save.substring(2)));
                    return Pairs.only(Listing.of(folder.resolve(save.substring(0, 1))));
                })
                .toList();

        assertThat(saved.subList(1, 3))
                .map(other -> Pairs.of(session, saved.get(0), other, Rules.DEFAULT)
                        .comparison()
                        .differingColumns())
                .containsExactly(List.of(), List.of("weights"));
    }

    @Test
    void partitionFoldersAreText() throws IOException {
        assertThat(Pairs.of(
                                session,
                                written("a", "id=007/part-@.txt", "a"),
                                written("b", "id=7/part-@.txt", "a"),
                                Rules.DEFAULT)
                        .comparison()
                        .matches())
                .isFalse();
    }

    @ParameterizedTest
    @Tag("long-running")
    @CsvSource(delimiter = '|', textBlock = """
            parquet OPTIONS (compression snappy) | parquet OPTIONS (compression zstd) | codec is snappy on the reference and zstd
            orc OPTIONS (compression snappy)     | orc OPTIONS (compression zstd)     | codec is snappy on the reference and zstd
            avro OPTIONS (compression deflate)   | avro OPTIONS (compression uncompressed) | codec is deflate on the reference and uncompressed
            json                                 | json OPTIONS (compression gzip)    | codec is uncompressed on the reference and gz
            json | json OPTIONS (ignoreNullFields false) | null keys written in "note" is 0 on the reference and 1
            parquet                              | orc                                | format is Parquet on the reference and ORC
            csv                                  | parquet                            | format is CSV on the reference and Parquet
            parquet                              | json                               | format is Parquet on the reference and JSON
            parquet                              | parquet PARTITIONED BY (id)        | partitioning is absent on the reference and by id
            """)
    void theSameRowsStoredDifferentlyAreNamedHereAndOnAServer(String one, String other, String change) {
        for (String side : List.of("a", "b")) {
            session.execute("CREATE TABLE stored_" + side + " USING "
                    + (side.equals("a") ? one : other).replaceAll("compression (\\w+)", "compression '$1'")
                    + " LOCATION " + Sql.literal(folder.resolve(side).toString())
                    + " AS SELECT id, IF(id = 1, NULL, 'ok') AS note FROM range(0, 3, 1, 1)");
            session.execute("DROP TABLE stored_" + side);
        }
        for (Function<Path, Listing> lister :
                List.<Function<Path, Listing>>of(Listing::of, path -> Listing.onServer(session, path.toString()))) {
            Pairing paired = Pairs.of(
                    session,
                    Pairs.only(lister.apply(folder.resolve("a"))),
                    Pairs.only(lister.apply(folder.resolve("b"))),
                    Rules.DEFAULT);

            assertThat(paired.comparison().matches())
                    .as(paired.comparison().toString())
                    .isTrue();
            assertThat(paired.storageChanges())
                    .map(Finding::summary)
                    .singleElement()
                    .asString()
                    .contains(change);
        }
    }

    @Test
    @Tag("long-running")
    void aServerFindsADeltaLogAndAMarkerAndReadsCsvAsThisMachineDoes() throws IOException {
        Contents local = written("a b", "part-@.csv", "id;code/1;007+id;code/2;\"\"");
        Files.createFile(folder.resolve("a b/_SUCCESS"));
        Pairing paired =
                Pairs.of(session, local, Pairs.only(Listing.onServer(session, folder + "/a b")), Rules.DEFAULT);

        assertThat(paired.results().candidate().columnNames()).containsExactly("id", "code");
        assertThat(paired.comparison().matches()).isTrue();
        assertThat(paired.storageChanges())
                .map(Finding::summary)
                .singleElement()
                .asString()
                .contains("not written on the reference and written on the candidate");

        Files.writeString(
                Files.createDirectory(folder.resolve("a b/_delta_log")).resolve("0.json"), "{}");
        assertThat(Pairs.only(Listing.onServer(session, folder + "/a b"))).isInstanceOf(LakeTable.class);
    }

    private Pairing pair(String name, String one, String other, Rules rules) throws IOException {
        return Pairs.of(session, written("a", name, one), written("b", name, other), rules);
    }

    /** In Latin-1, so that an accent is a byte that is not UTF-8. */
    private Contents written(String side, String name, String texts) throws IOException {
        String[] files = texts.split("\\+", -1);
        for (int i = 0; i < files.length; i++) {
            Path file = folder.resolve(side).resolve(name.replace("@", String.valueOf(i)));
            Files.createDirectories(file.getParent());
            Files.writeString(file, files[i].replace('/', '\n').replace('~', '\r') + "\n", StandardCharsets.ISO_8859_1);
        }
        return Pairs.only(Listing.of(folder.resolve(side)));
    }
}
