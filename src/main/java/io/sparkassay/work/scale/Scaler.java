package io.sparkassay.work.scale;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Min-max scaling of the customer records, and its inverse. The ranges go into the SQL as constants, so neither
 * direction needs a join, and only one row ever reaches the driver.
 */
public record Scaler(long rows, List<Range> ranges) {
    public static final String SCALED = "customers_scaled";
    public static final String RESTORED = "customers_restored";

    /** What fit learned of a column, in its smallest unit. */
    public record Range(Field field, long lowest, long highest, long wellFormed) {
        public BigDecimal low() {
            return BigDecimal.valueOf(lowest, field.notation().decimals());
        }

        public BigDecimal high() {
            return BigDecimal.valueOf(highest, field.notation().decimals());
        }

        /** A column with one value scales to 0. */
        private String span() {
            return Math.max(1, highest - lowest) + "D";
        }
    }

    public static String fitSql() {
        return "SELECT count(*),\n  "
                + Field.each(field -> "min(%1$s), max(%1$s), count(%1$s)".formatted(field.column()))
                + "\nFROM (SELECT\n  " + Field.each(field -> field.parsed() + " AS " + field.column()) + "\nFROM "
                + Customers.TABLE + ")";
    }

    /** The query for the six columns that the input and the restored table have in common. */
    public static String valuesOf(String table) {
        return "SELECT " + Field.each(Field::column) + " FROM " + table;
    }

    public static Scaler fit(Session session) {
        requireColumns(session.schema("SELECT * FROM " + Customers.TABLE));
        Row found = session.call(
                "the fit", () -> session.query(fitSql()).collectAsList().get(0));
        List<Range> ranges = new ArrayList<>();
        for (Field field : Field.ALL) {
            int at = 1 + 3 * field.position();
            if (found.isNullAt(at)) {
                throw AssayException.badInput("The column " + field.column() + " has no range to learn: none of its "
                        + found.getLong(0) + " values is " + field.expected() + ".");
            }
            ranges.add(new Range(field, found.getLong(at), found.getLong(at + 1), found.getLong(at + 2)));
        }
        return new Scaler(found.getLong(0), List.copyOf(ranges));
    }

    /** Each column as a DOUBLE from 0 to 1. A malformed value is NULL there, and is kept in a column of its own. */
    public String transformSql() {
        return "SELECT\n  " + eachRange(Scaler::scaled) + "\nFROM (SELECT *,\n  "
                + Field.each(field -> field.parsed() + " AS " + field.column() + "_units") + "\nFROM "
                + Customers.TABLE + ")";
    }

    /** Each column as it was, with whether it is valid and, if not, why. */
    public String inverseSql() {
        return "SELECT\n  " + eachRange(Scaler::restored) + "\nFROM " + SCALED;
    }

    public void transform(Session session, Place output) {
        write(session, "the transform", transformSql(), output, SCALED);
    }

    public void inverse(Session session, Place output) {
        write(session, "the inverse transform", inverseSql(), output, RESTORED);
    }

    private void write(Session session, String what, String sql, Place output, String table) {
        output.requireRoom(rows * Generator.LONGEST_ROW_BYTES, what);
        output.write(session, what, sql);
        output.register(session, table);
    }

    private String eachRange(Function<Range, String> expressions) {
        return ranges.stream().map(expressions).collect(Collectors.joining(",\n  "));
    }

    private static String scaled(Range range) {
        String column = range.field().column();
        return "(" + column + "_units - " + range.lowest() + ") / " + range.span() + " AS " + column + ",\n  if("
                + column + "_units IS NULL, " + column + ", NULL) AS " + column + "_malformed";
    }

    private static String restored(Range range) {
        Field field = range.field();
        String column = field.column();
        String inRange = column + " BETWEEN 0 AND 1";
        String units = "if(" + inRange + ", CAST(rint(" + column + " * " + range.span() + ") AS BIGINT) + "
                + range.lowest() + ", NULL)";
        return "coalesce(" + field.notation().write(units) + ", " + column + "_malformed) AS " + column
                + ",\n  coalesce(" + inRange + ", false) AS " + column + "_valid"
                + ",\n  CASE WHEN " + inRange + " THEN NULL WHEN " + column + " IS NOT NULL"
                + " THEN 'outside the fitted range' WHEN " + column + "_malformed IS NULL THEN 'missing' ELSE "
                + Sql.literal("not " + field.expected()) + " END AS " + column + "_error";
    }

    private static void requireColumns(StructType schema) {
        for (Field field : Field.ALL) {
            DataType wanted =
                    field.notation() instanceof NumberNotation.Whole ? DataTypes.IntegerType : DataTypes.StringType;
            boolean present = List.of(schema.fields()).stream()
                    .anyMatch(column -> column.name().equalsIgnoreCase(field.column())
                            && column.dataType().equals(wanted));
            if (!present) {
                throw AssayException.badInput("The table " + Customers.TABLE + " needs the column " + field.column()
                        + " " + wanted.sql() + ", but has " + schema.toDDL() + ".");
            }
        }
    }
}
