package io.sparkassay.connect;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;

/** What DESCRIBE EXTENDED tells, such as "Location" or "Provider". Each name is given as SQL. */
public final class Details {
    private Details() {}

    /** Only what follows the columns, which may have the same names. Nothing for a temporary view. */
    public static Map<String, String> ofTable(Session session, String name) {
        List<Row> rows = session.execute("DESCRIBE TABLE EXTENDED " + name);
        return byName(rows.stream().dropWhile(row -> !row.getString(0).startsWith("# Detailed")));
    }

    public static Map<String, String> ofDatabase(Session session, String name) {
        return byName(session.execute("DESCRIBE DATABASE EXTENDED " + name).stream());
    }

    private static Map<String, String> byName(Stream<Row> rows) {
        return rows.filter(row -> !row.isNullAt(1))
                .collect(Collectors.toMap(row -> row.getString(0), row -> row.getString(1), (first, later) -> first));
    }
}
