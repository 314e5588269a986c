package io.sparkassay.compare.explain;

import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.Types;
import java.util.ArrayList;
import java.util.List;

/** How the candidate's columns differ from the reference's, as sentences. */
public final class SchemaChanges {
    private SchemaChanges() {}

    public static List<String> between(List<Column> reference, List<Column> candidate) {
        List<String> changes = new ArrayList<>();
        List<Column> lost = new ArrayList<>();
        List<Column> added = new ArrayList<>(candidate);
        for (Column column : reference) {
            int namesake = names(added).indexOf(column.name());
            if (namesake < 0) {
                lost.add(column);
                continue;
            }
            String type = Types.name(added.remove(namesake).type());
            if (!type.equals(Types.name(column.type()))) {
                changes.add("The column \"" + column.name() + "\" is " + Types.name(column.type())
                        + " on the reference and " + type + " on the candidate.");
            }
        }
        if (lost.isEmpty() && added.isEmpty() && !names(reference).equals(names(candidate))) {
            changes.add("The columns are in another order: " + String.join(", ", names(reference))
                    + " on the reference and " + String.join(", ", names(candidate)) + " on the candidate.");
        }
        lost.forEach(column -> changes.add("Only the reference has the column " + describe(column) + "."));
        added.forEach(column -> changes.add("Only the candidate has the column " + describe(column) + "."));
        return changes;
    }

    private static List<String> names(List<Column> columns) {
        return columns.stream().map(Column::name).toList();
    }

    private static String describe(Column column) {
        return "\"" + column.name() + "\" (" + Types.name(column.type()) + ")";
    }
}
