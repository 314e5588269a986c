package io.sparkassay.work;

import io.sparkassay.compare.Result;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.CrossCheck;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Findings that show a query and what it returned. */
public final class QueryFindings {
    private static final int SHOWN_ROWS = 20;

    private QueryFindings() {}

    /** A query that has not run, did not finish, or has no result. */
    public static Finding asked(Role role, String sql) {
        return titled("The " + role + "'s query.", role, sql);
    }

    /** The query that another's answer is checked against. */
    public static Finding independent(String sql) {
        return titled("The independent query.", Role.REFERENCE, sql).with(CrossCheck.MARK);
    }

    public static Finding titled(String summary, Role role, String sql) {
        return Finding.note(Topic.QUERY, summary, new QueryEvidence(role, sql)).showing(new Block.Code("SQL", sql));
    }

    public static Finding answered(Role role, Result result) {
        List<List<String>> rows = result.firstRowsAsText(SHOWN_ROWS);
        List<Block> blocks = new ArrayList<>(List.of(new Block.Code("SQL", result.sql())));
        String title = (rows.size() < result.rows() ? "The first rows of the " : "The ") + role + "'s result";
        if (!rows.isEmpty() || result.rows() == 0) {
            blocks.add(new Block.Table(title, result.columnNames(), rows));
        }
        return titled("The " + role + " returned " + Words.rows(result.rows()) + ".", role, result.sql())
                .with(new QueryEvidence.Answer(
                        result.rows(),
                        result.seconds(),
                        result.columnNames(),
                        result.columnTypes(),
                        result.checksum(),
                        result.approximate(),
                        rows))
                .showing(blocks);
    }

    /** The work as it was asked for, and its rows if it has any. */
    public static List<Finding> of(Role role, WorkRecord record) {
        boolean answerShowsIt = record.result()
                .filter(result -> result.sql().equals(record.text()))
                .isPresent();
        return Stream.concat(
                        answerShowsIt ? Stream.empty() : Stream.of(asked(role, record.text())),
                        record.result().map(result -> answered(role, result)).stream())
                .toList();
    }
}
