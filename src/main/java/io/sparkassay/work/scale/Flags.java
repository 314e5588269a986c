package io.sparkassay.work.scale;

import io.sparkassay.connect.Session;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;

/** What the inverse transform flagged, beside what the generator planted. */
public record Flags(List<Count> counts) {
    /** Far more than the generator plants. A parser that is wrong about everything must not flood the driver. */
    private static final int MOST_VALUES = 200;

    /**
     * One value of one column. An empty {@code value} is NULL.
     *
     * @param flagged the rows where it is marked not valid and has an error
     * @param halfFlagged the rows with only one of the two
     */
    public record Count(
            Field field, Optional<String> value, long planted, long flagged, long halfFlagged, String error) {
        public boolean agrees() {
            return planted == flagged && halfFlagged == 0;
        }
    }

    public static Flags read(Session session, Customers customers) {
        List<Row> rows =
                session.call("counting the flags", () -> session.query(sql()).collectAsList());
        List<Count> counts = new ArrayList<>();
        for (Field field : Field.ALL) {
            Map<Optional<String>, Long> unseen = new HashMap<>(customers.planted(field));
            for (Row row : rows) {
                if (row.getInt(0) == field.position()) {
                    Optional<String> value = Optional.ofNullable(row.getString(1));
                    long planted = unseen.getOrDefault(value, 0L);
                    unseen.remove(value);
                    counts.add(new Count(field, value, planted, row.getLong(2), row.getLong(3), row.getString(4)));
                }
            }
            unseen.forEach((value, planted) -> counts.add(new Count(field, value, planted, 0, 0, "")));
        }
        counts.sort(Comparator.comparing(Count::field)
                .thenComparing(count -> count.value().orElse("~")));
        return new Flags(List.copyOf(counts));
    }

    private static String sql() {
        String suspect = Field.ALL.stream()
                .map(field -> field.column() + "_valid IS NOT TRUE OR " + field.column() + "_error IS NOT NULL")
                .collect(Collectors.joining(" OR "));
        String values = Field.each(field -> field.position() + ", CAST(" + field.column() + " AS STRING), "
                + field.column() + "_valid, " + field.column() + "_error");
        return "SELECT field, value, count_if(NOT valid AND error IS NOT NULL) AS flagged,"
                + " count_if(valid IS NOT FALSE OR error IS NULL), coalesce(min(error), '')"
                + " FROM (SELECT stack(" + Field.ALL.size() + ", " + values + ") AS (field, value, valid, error)"
                + " FROM " + Scaler.RESTORED + " WHERE " + suspect + ")"
                + " WHERE valid IS NOT TRUE OR error IS NOT NULL"
                + " GROUP BY field, value ORDER BY flagged DESC LIMIT " + MOST_VALUES;
    }
}
