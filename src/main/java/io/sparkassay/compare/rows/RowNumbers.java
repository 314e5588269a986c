package io.sparkassay.compare.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.types.DataTypes;

/** A comparison in order is one in any order, of rows that carry their place as a key. */
public final class RowNumbers {
    public static final Column POSITION = Column.key("(row)", DataTypes.LongType);

    private RowNumbers() {}

    public static long positionOf(RowPair pair) {
        return (Long) Objects.requireNonNull(pair.reference()).get(0);
    }

    public static List<Column> numbered(List<Column> columns) {
        List<Column> all = new ArrayList<>(List.of(POSITION));
        columns.forEach(column -> all.add(
                new Column(column.name(), column.type(), column.ofFloat(), column.ofDouble(), false, column.leeway())));
        return all;
    }

    public static List<List<Object>> numberedRows(List<List<Object>> rows) {
        List<List<Object>> numbered = new ArrayList<>(rows.size());
        for (List<Object> row : rows) {
            List<Object> cells = new ArrayList<>(List.of(numbered.size() + 1L));
            cells.addAll(row);
            numbered.add(cells);
        }
        return numbered;
    }
}
