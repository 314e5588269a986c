package io.sparkassay.compare.rows;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.RandomTable;
import io.sparkassay.compare.RandomValues;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Random;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

class CellTextTest {
    private static final ExpectedRows READER = new ExpectedRows(ZoneId.of("America/New_York"));

    @Provide
    Arbitrary<DataType> types() {
        return RandomTable.types(2);
    }

    @Property(seed = "1", tries = 2000)
    void whatAMismatchShowsCanBePastedIntoATable(@ForAll("types") DataType type, @ForAll long seed) {
        Object value = new RandomValues(new Random(seed)).any(type);
        Column column = Column.plain("c", type);
        String shown = CellText.of(type, value);

        assertThat(ShapeAndFloats.ofCell(column, READER.value(type, shown))
                        .matches(ShapeAndFloats.ofCell(column, value)))
                .as(shown)
                .isTrue();
    }

    @Example
    void textThatCouldBeMisreadIsQuoted() {
        assertThat(CellText.of(DataTypes.StringType, "x y")).isEqualTo("x y");
        assertThat(CellText.of(DataTypes.StringType, "x ")).isEqualTo("\"x \"");
        assertThat(CellText.of(DataTypes.StringType, "NULL")).isEqualTo("\"NULL\"");
        assertThat(CellText.of(DataTypes.StringType, "a\u200Bb")).isEqualTo("\"a\\u200Bb\"");
    }

    @Example
    void aLongValueIsCutAroundItsFirstDifference() {
        String same = "x".repeat(5000);

        assertThat(CellText.cut(same + "A" + same, same + "B" + same))
                .isEqualTo("..." + "x".repeat(20) + "A" + "x".repeat(39) + "... (10,001 characters)");
    }

    @Example
    void aTimestampWithoutAnOffsetIsInTheSessionsZone() {
        assertThat(READER.value(DataTypes.TimestampType, "2024-01-01 00:00:00"))
                .isEqualTo(Instant.parse("2024-01-01T05:00:00Z"));
    }

    @Example
    void aCellOfTheWrongTypeIsNeverRoundedToFit() {
        assertThat(READER.value(DataTypes.LongType, "1.5")).isEqualTo("1.5");
        assertThat(READER.value(DataTypes.createDecimalType(9, 2), "1.004")).isEqualTo("1.004");
        assertThat(READER.value(DataTypes.BooleanType, "no")).isEqualTo("no");
    }
}
