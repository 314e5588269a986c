package io.sparkassay.report;

import io.sparkassay.compare.Result;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Findings that show a query and what it returned. */
public final class QueryFindings {
    private static final int SHOWN_ROWS = 20;

    private QueryFindings() {}

    /** A query that has not run, or did not finish. */
    public static Finding asked(Role role, String sql) {
        return new Finding(
                Finding.Topic.QUERY,
                Finding.Outcome.NOTE,
                "The " + role + "'s query.",
                Map.of("role", role.toString(), "sql", sql),
                List.of(new Block.Code("SQL", sql)));
    }

    /** The query that another's answer is checked against. */
    public static Finding independent(String sql) {
        return new Finding(
                Finding.Topic.QUERY,
                Finding.Outcome.NOTE,
                "The independent query.",
                Map.of("role", Role.REFERENCE.toString(), "sql", sql, "crossCheck", true),
                List.of(new Block.Code("SQL", sql)));
    }

    public static Finding answered(Role role, Result result) {
        List<List<String>> rows = result.firstRowsAsText(SHOWN_ROWS);
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("role", role.toString());
        data.put("sql", result.sql());
        data.put("rowCount", result.rows());
        data.put("seconds", result.seconds());
        data.put("columns", result.columnNames());
        data.put("types", result.columnTypes());
        data.put("checksum", result.checksum());
        data.put("approximate", result.approximate());
        data.put("rows", rows);
        List<Block> blocks = new ArrayList<>(List.of(new Block.Code("SQL", result.sql())));
        String title = (rows.size() < result.rows() ? "The first rows of the " : "The ") + role + "'s result";
        if (!rows.isEmpty() || result.rows() == 0) {
            blocks.add(new Block.Table(title, result.columnNames(), rows));
        }
        return new Finding(
                Finding.Topic.QUERY,
                Finding.Outcome.NOTE,
                "The " + role + " returned " + DifferenceBlocks.rows(result.rows()) + ".",
                data,
                blocks);
    }
}
