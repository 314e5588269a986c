package io.sparkassay.stored;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.Session;
import io.sparkassay.testing.TestSpark;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded random rows, options and numbers of files. {@code -Dseeds=200} runs more, from {@code -DfirstSeed} on. */
@Tag("spark")
@Tag("long-running")
class StoredPropertyTest {
    private static final List<String> FORMATS = List.of("csv", "json", "parquet", "csv", "json", "orc");
    private static final List<String> PIECES = List.of(
            "a", "B", "7", "007", " ", ",", ";", "|", "\t", "\"", "\\", "'", "\n", "\r\n", "\r", "#", "é", "日", "😀",
            "null", "{", "]", ":", "${x}");
    private static final StructType COLUMNS =
            StructType.fromDDL("note STRING, n BIGINT, ratio DOUBLE, price DECIMAL(20, 4), tail STRING");

    @TempDir
    Path folder;

    static IntStream seeds() {
        int first = Integer.getInteger("firstSeed", 0);
        return IntStream.range(first, first + Integer.getInteger("seeds", 24));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void equalRowsMatchAndOneChangedValueDoesNot(int seed) {
        Random random = new Random(seed * 7919L + 1);
        String format = FORMATS.get(seed % FORMATS.size());
        Map<String, String> options = options(format, random);
        List<Row> rows = IntStream.range(0, 1 + random.nextInt(40))
                .mapToObj(i -> RowFactory.create(IntStream.range(0, COLUMNS.length())
                        .mapToObj(column -> value(column, random))
                        .toArray()))
                .toList();
        List<Row> changed = new ArrayList<>(rows);
        int at = random.nextInt(rows.size());
        changed.set(at, changed(rows.get(at), options, random));

        try (Session session = TestSpark.session(System.getProperty("release", "4.1.1"))) {
            Writer writer = new Writer(session, format, options, random.nextBoolean(), random);
            Contents reference = writer.write(rows, folder.resolve("reference"));
            Pairing same = Pairs.of(session, reference, writer.write(rows, folder.resolve("same")), Rules.DEFAULT);
            Pairing other = Pairs.of(session, reference, writer.write(changed, folder.resolve("other")), Rules.DEFAULT);

            assertThat(same.comparison().matches())
                    .as("%s: %s", writer, same.comparison())
                    .isTrue();
            assertThat(other.comparison().matches())
                    .as("%s: %s against %s", writer, rows.get(at), changed.get(at))
                    .isFalse();
        }
    }

    /** @param seen whether the reader is told of the write, or has to guess */
    private record Writer(Session session, String format, Map<String, String> options, boolean seen, Random random) {
        Contents write(List<Row> rows, Path place) {
            List<Row> shuffled = new ArrayList<>(rows);
            Collections.shuffle(shuffled, random);
            session.perform(
                    "writing",
                    () -> session.spark()
                            .createDataFrame(shuffled, COLUMNS)
                            .repartition(1 + random.nextInt(5))
                            .write()
                            .format(format)
                            .options(options)
                            .save(place.toString()));
            return Pairs.only(Listing.of(place))
                    .writtenBy(path -> Optional.of(new Write(options, COLUMNS)).filter(write -> seen));
        }
    }

    private static Map<String, String> options(String format, Random random) {
        Map<String, List<String>> choices = switch (format) {
            case "csv" ->
                Map.of(
                        "header", List.of("true", "false"),
                        "sep", List.of(",", ";", "\t", "|"),
                        "escape", List.of("\\", "\""),
                        "quoteAll", List.of("false", "false", "true"),
                        "lineSep", List.of("\n", "\n", "\r\n"),
                        "nullValue", List.of("", "", "NULL"),
                        "compression", List.of("none", "gzip", "bzip2"),
                        // Spark would otherwise not store a change of the space around a value.
                        "ignoreLeadingWhiteSpace", List.of("false"),
                        "ignoreTrailingWhiteSpace", List.of("false"));
            case "json" ->
                Map.of("ignoreNullFields", List.of("true", "false"), "compression", List.of("none", "gzip", "deflate"));
            default -> Map.of("compression", List.of("none", "snappy", "zstd"));
        };
        Map<String, String> options = new HashMap<>();
        choices.keySet().stream().sorted().forEach(key -> options.put(key, pick(choices.get(key), random)));
        return options;
    }

    private static Object value(int column, Random random) {
        if (random.nextInt(6) == 0) {
            return null;
        }
        return switch (column) {
            case 1 -> random.nextLong() >> random.nextInt(64);
            case 2 -> random.nextGaussian() * Math.pow(10, random.nextInt(12) - 3);
            case 3 -> BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), 4);
            default ->
                IntStream.range(0, random.nextInt(5))
                        .mapToObj(i -> pick(PIECES, random))
                        .collect(Collectors.joining());
        };
    }

    /** By as little as is stored and counts. With quoteAll, Spark stores a null and an empty string alike. */
    private static Row changed(Row row, Map<String, String> options, Random random) {
        Object[] cells = IntStream.range(0, row.size()).mapToObj(row::get).toArray();
        int column = random.nextInt(cells.length);
        Object old = cells[column];
        if (old instanceof String text) {
            cells[column] = text + pick(PIECES, random);
        } else if (old instanceof Long number) {
            cells[column] = number ^ 1;
        } else if (old instanceof Double number) {
            cells[column] = number * 1.000001 + Math.copySign(1e-9, number);
        } else if (old instanceof BigDecimal number) {
            cells[column] = number.add(number.ulp());
        } else {
            String text = "true".equals(options.get("quoteAll")) ? " " : "";
            cells[column] = List.of(text, 0L, 0.0, BigDecimal.ZERO, text).get(column);
        }
        return RowFactory.create(cells);
    }

    private static String pick(List<String> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
