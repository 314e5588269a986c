package io.sparkassay.compare;

import static io.sparkassay.compare.Sessions.NEW;
import static io.sparkassay.compare.Sessions.OLD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.rows.Rules;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.connect.proto.Expression;
import org.apache.spark.sql.connect.ConnectConversions$;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The types that random tables leave out, and values that Spark's own client or hashes would take for equal. */
@Tag("spark")
class EveryTypeTest {
    @AutoClose
    private static final Sessions SPARK = new Sessions();

    /** Two spellings of one value, and a different value. */
    private record Values(String value, String same, String other) {
        Values(String value, String other) {
            this(value, value, other);
        }
    }

    @Test
    void intervalsBrokenTextAndRepeatedFieldNamesCompareAcrossVersions() {
        assertOnlyTheOthersDiffer(
                OLD,
                new Values("INTERVAL '1-2' YEAR TO MONTH", "INTERVAL '1-3' YEAR TO MONTH"),
                new Values("INTERVAL '1.000001' SECOND", "INTERVAL '1.000002' SECOND"),
                new Values("array(make_interval(0, 1))", "array(make_interval(0, 0, 0, 30))"),
                new Values("STRING(X'FE')", "STRING(X'FF')"),
                new Values("named_struct('a', 1, 'a', 2)", "named_struct('a', 1, 'a', 3)"),
                new Values("array(NULL)", "array(NULL, NULL)"),
                new Values("named_struct('a', INT(NULL))", "CAST(NULL AS STRUCT<a: INT>)"),
                new Values("array(array(1), array(2, 3))", "array(array(1, 2), array(3))"),
                new Values(
                        "map(array(1), 1, array(2), 2)",
                        "map(array(2), 2, array(1), 1)",
                        "map(array(1), 2, array(2), 1)"));
    }

    @Test
    void theTypesThatSpark4AddedCompare() {
        SPARK.on(NEW).set("spark.sql.timeType.enabled", "true");
        assertOnlyTheOthersDiffer(
                NEW,
                new Values(
                        "parse_json('{\"a\":1,\"b\":2}')",
                        "parse_json('{\"b\":2, \"a\":1}')",
                        "parse_json('{\"a\":1}')"),
                new Values("CAST(DATE'2024-01-01' AS VARIANT)", "CAST('2024-01-01' AS VARIANT)"),
                new Values("parse_json('null')", "CAST(NULL AS VARIANT)"),
                new Values(
                        "map(1, array(named_struct('v', parse_json('1'))))",
                        "map(1, array(named_struct('v', parse_json('2'))))"),
                new Values("'a' COLLATE UTF8_LCASE", "'A' COLLATE UTF8_LCASE"),
                new Values("TIME'10:00:00.000001'", "TIME'10:00:00.000002'"));
    }

    @Test
    void aTypeThatCannotBeComparedIsNamedAndCanBeIgnored() {
        SPARK.on(NEW).set("spark.sql.geospatial.enabled", "true");
        Result shapes = SPARK.run(
                NEW,
                "SELECT 1 AS id, st_geomfromwkb(X'0101000000000000000000F03F0000000000000040') AS place",
                Route.ON_CLIENT);

        assertThatThrownBy(() -> Comparer.compare(shapes, shapes, Rules.DEFAULT))
                .hasMessageStartingWith("The column \"place\" cannot be compared: its type is GEOMETRY");
        assertThat(Comparer.compare(shapes, shapes, Rules.DEFAULT.ignoring(List.of("place")))
                        .matches())
                .isTrue();
    }

    @Test
    void machineLearningVectorsCompareByTheirValues() {
        // Spark keeps array_to_vector out of SQL, so it is called as Spark ML's own client calls it.
        Expression.Builder values = Expression.newBuilder();
        values.getExpressionStringBuilder().setExpression("array(1D, pow(1.000001D, id))");
        Expression.Builder vector = Expression.newBuilder();
        vector.getUnresolvedFunctionBuilder()
                .setFunctionName("array_to_vector")
                .setIsInternal(true)
                .addArguments(values);
        SPARK.on(NEW)
                .query("SELECT id FROM range(2)")
                .withColumn("v", ConnectConversions$.MODULE$.column(vector.build()))
                .createOrReplaceTempView("vectors");
        Result first = SPARK.run(NEW, "SELECT v FROM vectors WHERE id = 0", Route.ON_CLIENT);
        Result second = SPARK.run(NEW, "SELECT v FROM vectors WHERE id = 1", Route.IN_SPARK);
        Result nested = SPARK.run(NEW, "SELECT array(v) AS vs FROM vectors", Route.ON_CLIENT);

        assertThat(Comparer.compare(first, second, Rules.DEFAULT)
                        .difference()
                        .largest()
                        .candidate())
                .isEqualTo("1.000001");
        assertThatThrownBy(() -> Comparer.compare(nested, nested, Rules.DEFAULT))
                .hasMessageContaining("VectorUDT inside an array");
    }

    /** Row n of the last result has the other value in column n alone, so each of its rows must be told apart. */
    private static void assertOnlyTheOthersDiffer(String version, Values... columns) {
        String values = select(columns, "%2$s");
        String same = select(columns, "%3$s");
        String others = select(columns, "IF(id = %1$s, %4$s, %2$s)");
        String checksum = SPARK.run(NEW, others, Route.IN_SPARK).checksum();
        assertThat(SPARK.run(NEW, others, Route.ON_CLIENT).checksum()).isEqualTo(checksum);
        for (Route route : List.of(Route.ON_CLIENT, Route.IN_SPARK)) {
            Result reference = SPARK.run(version, values, route);

            assertThat(SPARK.run(NEW, same, route).checksum()).isEqualTo(reference.checksum());
            Difference found = Comparer.compare(reference, SPARK.run(NEW, others, route), Rules.DEFAULT)
                    .difference();
            assertThat(found.count().rows()).isEqualTo(columns.length);
            assertThat(found.columns())
                    .hasSize(columns.length)
                    .allSatisfy((column, rows) -> assertThat(rows).isOne());
        }
    }

    private static String select(Values[] columns, String format) {
        return IntStream.range(0, columns.length)
                .mapToObj(i ->
                        format.formatted(i, columns[i].value(), columns[i].same(), columns[i].other()) + " AS v" + i)
                .collect(Collectors.joining(", ", "SELECT id, ", " FROM range(" + columns.length + ")"));
    }
}
