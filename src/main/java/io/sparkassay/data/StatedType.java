package io.sparkassay.data;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** A type that the user gave a column. It is refused where a value would be lost or rounded. */
record StatedType(String sql) {
    void requireFit(Session session, FileGroup part, StructField field) {
        if (field.dataType().sql().equals(sql) || field.dataType().equals(DataTypes.NullType) || sql.equals("STRING")) {
            return;
        }
        String column = Sql.identifier(field.name());
        String cast = "try_cast(" + column + " AS " + sql + ")";
        String exact = switch (sql) {
            case "DATE", "TIMESTAMP" -> "TIMESTAMP";
            case "BOOLEAN" -> "BOOLEAN";
            default -> "DECIMAL(38,18)";
        };
        // Through text, so that 0.1 stays 0.1, and a number is not taken for seconds since 1970.
        String changed = "%s IS NULL OR try_cast(string(%s) AS %s) IS DISTINCT FROM try_cast(string(%s) AS %s)"
                .formatted(cast, cast, exact, column, exact);
        List<Row> lost;
        try {
            lost = session.call(
                    "reading " + part.origin(),
                    () -> part.read(session)
                            .where(column + " IS NOT NULL AND (" + changed + ")")
                            .selectExpr("string(" + column + ")")
                            .limit(1)
                            .collectAsList());
        } catch (QueryError e) {
            throw AssayException.badInput(
                    field.name() + " in " + part.origin() + " cannot be " + sql + ": " + e.sparkMessage());
        }
        if (!lost.isEmpty()) {
            throw AssayException.badInput(
                    field.name() + " in " + part.origin() + " cannot be " + sql + ": that would lose or change \""
                            + StringUtils.abbreviate(lost.get(0).getString(0), 40) + "\".");
        }
    }
}
