package io.sparkassay.steps;

import io.cucumber.datatable.DataTable;
import io.sparkassay.config.AssayException;
import io.sparkassay.runtime.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads the tables under steps. */
final class StepTables {
    private StepTables() {}

    /** Cucumber gives null for an empty cell. */
    static List<List<String>> cells(DataTable table) {
        return table.cells().stream()
                .map(row -> row.stream()
                        .map(cell -> Objects.requireNonNullElse(cell, ""))
                        .toList())
                .toList();
    }

    static Map<String, String> settings(DataTable table) {
        Map<String, String> settings = new LinkedHashMap<>();
        for (Map.Entry<String, String> row : settingRows(table)) {
            String earlier = settings.put(row.getKey(), row.getValue());
            if (earlier != null && !earlier.equals(row.getValue())) {
                throw AssayException.badInput(
                        "The table gives " + row.getKey() + " two values: " + earlier + " and " + row.getValue() + ".");
            }
        }
        return settings;
    }

    /** Two columns, under an optional header. A key may come with several values. */
    static List<Map.Entry<String, String>> settingRows(DataTable table) {
        List<Map.Entry<String, String>> settings = new ArrayList<>();
        List<List<String>> rows = cells(table);
        for (int i = 0; i < rows.size(); i++) {
            List<String> row = rows.get(i);
            if (row.size() != 2 || row.contains("")) {
                throw AssayException.badInput("Row " + (i + 1)
                        + " of the settings needs a key and a value: | spark.sql.ansi.enabled | false |");
            }
            if (row.get(0).startsWith("spark.")) {
                settings.add(Map.entry(row.get(0), row.get(1)));
            } else if (i > 0 || !row.get(1).equalsIgnoreCase("value")) {
                throw AssayException.badInput("\"" + row.get(0) + "\" is not a Spark setting; those start with spark.");
            }
        }
        return settings;
    }

    /** Two columns, under an optional header. A value may be empty. */
    static Map<String, String> variables(DataTable table) {
        Map<String, String> variables = new LinkedHashMap<>();
        List<List<String>> rows = cells(table);
        for (List<String> row : rows.subList(rows.get(0).equals(List.of("name", "value")) ? 1 : 0, rows.size())) {
            if (row.size() != 2 || !row.get(0).matches("[\\w.-]+")) {
                throw AssayException.badInput(
                        "Each variable needs a bare name and a value, as in | run_date | 2024-01-15 |, and not " + row
                                + ".");
            }
            String earlier = variables.put(row.get(0), row.get(1));
            if (earlier != null && !earlier.equals(row.get(1))) {
                throw AssayException.badInput(
                        "The table gives " + row.get(0) + " two values: " + earlier + " and " + row.get(1) + ".");
            }
        }
        return variables;
    }

    static Limits limits(DataTable table) {
        Limits limits = Limits.NONE;
        for (List<String> row : cells(table)) {
            if (row.size() != 2 || row.contains("")) {
                throw AssayException.badInput("Each limit needs a name and a value: | driver memory | 512 MB |");
            }
            limits = limits.with(row.get(0), row.get(1));
        }
        return limits;
    }
}
