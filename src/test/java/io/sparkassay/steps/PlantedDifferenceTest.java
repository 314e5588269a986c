package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Finding;
import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;

/** Random scenarios through the real steps, each with one difference that none of its rules excuses. */
@Tag("spark")
class PlantedDifferenceTest {
    private static final Map<String, String> COLUMNS = new TreeMap<>(Map.of(
            "bucket", "CAST(id % 7 AS INT)",
            "word", "concat('w', id % 13)",
            "fare", "id * 1.5D + 1",
            "pair", "array(id, id + 1)",
            "trip", "named_struct('miles', id / 4 + 1)",
            "h", "hour(timestamp_seconds(id * 3600))"));
    private static final Map<String, List<String>> OTHER_VALUE_AND_TYPE = Map.of(
            "bucket", List.of("7", "BIGINT"),
            "word", List.of("concat('W', id % 13)", "BINARY"),
            "fare", List.of("(id * 1.5D + 1) * 1.03", "FLOAT"),
            "pair", List.of("array(id + 1, id)", "ARRAY<INT>"),
            "trip", List.of("named_struct('miles', (id / 4 + 1) * 1.03)", "STRUCT<miles: FLOAT>"),
            "h", List.of("NULL", "SMALLINT"));
    private static final List<String> RULES = List.of(
            "the column \"spare\" is ignored", "the key column is \"id\"", "the column \"fare\" may differ by 2%");

    enum Planted {
        NOTHING,
        CELL,
        ROW,
        TYPE,
        ORDER,
        SETTING
    }

    @Property(seed = "12", generation = GenerationMode.EXHAUSTIVE, shrinking = ShrinkingMode.OFF)
    void onlyAScenarioWithNoDifferencePasses(
            @ForAll Planted planted, @ForAll boolean large, @ForAll @IntRange(max = 2) int round) {
        String steps = scenario(planted, new Random(Objects.hash(planted.ordinal(), large, round) * 7919L));

        Scenarios.Outcome outcome = Scenarios.run(steps, "assay.compare.collectRows=" + (large ? 1 : 1000));

        assertThat(outcome.status())
                .as(steps + outcome.message())
                .isEqualTo(planted == Planted.NOTHING ? "passed" : "failed");
        Finding compared = outcome.on(Finding.Topic.RESULTS).get(0);
        assertThat(StoredData.of(compared)).containsEntry("comparedIn", large ? "spark" : "client");
    }

    private static String scenario(Planted planted, Random random) {
        int rows = 3 + random.nextInt(200);
        int at = random.nextInt(rows - 1);
        String column = List.copyOf(COLUMNS.keySet()).get(random.nextInt(COLUMNS.size()));
        List<String> other = OTHER_VALUE_AND_TYPE.get(column);
        Map<String, String> columns = new TreeMap<>(COLUMNS);
        String whole = "range(" + rows + ")";
        String source = whole;
        String order = "id";
        switch (planted) {
            case CELL -> columns.put(column, "IF(id = " + at + ", " + other.get(0) + ", " + COLUMNS.get(column) + ")");
            case TYPE -> columns.put(column, "CAST(" + COLUMNS.get(column) + " AS " + other.get(1) + ")");
            case ROW ->
                source = "(FROM " + whole + " SELECT id "
                        + (random.nextBoolean() ? "WHERE id <> " : "UNION ALL SELECT ") + at + ")";
            case ORDER -> order = "IF(id = " + at + ", id + 1.5, id)";
            default -> {}
        }
        StringBuilder steps = new StringBuilder("Given Spark 4.1.1\n");
        if (planted == Planted.SETTING) {
            steps.append("And the candidate has the settings:\n| spark.sql.session.timeZone | +0"
                    + (1 + random.nextInt(9)) + ":00 |\n");
        }
        RULES.stream().filter(rule -> random.nextBoolean()).forEach(rule -> steps.append("And " + rule + "\n"));
        return steps + runs("reference", COLUMNS, whole, "id") + runs("candidate", columns, source, order)
                + "Then the results match" + (planted == Planted.ORDER || random.nextBoolean() ? " in order" : "")
                + (random.nextBoolean() ? " within 1%" : "") + "\n";
    }

    private static String runs(String role, Map<String, String> columns, String source, String order) {
        String list = columns.entrySet().stream()
                .map(column -> column.getValue() + " AS " + column.getKey())
                .collect(Collectors.joining(", "));
        return "When the " + role + " runs:\n'''\nSELECT id, -id AS spare, " + list + " FROM " + source + " ORDER BY "
                + order + "\n'''\n";
    }
}
