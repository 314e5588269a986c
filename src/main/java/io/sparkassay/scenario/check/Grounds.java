package io.sparkassay.scenario.check;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.SelectedNames;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.Tokens;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.RowsRead;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.RowFlow;
import io.sparkassay.work.Execution;
import io.sparkassay.work.WorkRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows that a match rests on, from the metrics of the work's own executions.
 *
 * @param read the most rows that one execution read from each table
 * @param dry what passed no row on
 */
record Grounds(Map<String, Long> read, List<String> dry) {
    private static final String ADVICE =
            " Give the work rows that get through it, or write: Then the results match on edge cases";

    /** Spark's own operators count their rows most surely, so a side without an accelerator is asked first. */
    static Grounds of(WorkRecord reference, WorkRecord candidate) {
        WorkRecord counted = isPlain(reference) || !isPlain(candidate) ? reference : candidate;
        Map<String, Long> read = new LinkedHashMap<>();
        List<String> dry = new ArrayList<>();
        for (Execution execution : counted.executions()) {
            boolean isSql = !counted.statements().isEmpty();
            List<String> sources = isSql ? sourcesOf(execution.statement()) : List.of();
            boolean inParts = !isSql || !hasUnion(execution.statement());
            for (RowFlow flow : execution.flows(inParts)) {
                flow.read().forEach((table, rows) -> read.merge(named(table, flow, sources), rows, Math::max));
                dry.addAll(flow.dry());
            }
        }
        return new Grounds(read, dry.stream().distinct().toList());
    }

    /** The match, with the rows that were read. */
    Finding shownIn(Finding match) {
        if (read.isEmpty()) {
            return match;
        }
        Block table = Block.Table.of("What the match rests on", "table", "rows read", read);
        return match.with(new RowsRead(read))
                .showing(
                        Stream.concat(match.blocks().stream(), Stream.of(table)).toList());
    }

    /** An empty table explains every empty operator above it, so those are not listed too. */
    Optional<Finding> starvation() {
        List<String> empty = new RowFlow(read, dry).emptyTables();
        return Optional.of(
                        empty.isEmpty()
                                ? "No row got through " + Words.list(dry)
                                : "No row was read from " + Words.list(empty))
                .filter(unused -> !empty.isEmpty() || !dry.isEmpty())
                .map(why -> Doubt.finding(
                        Topic.RESULTS,
                        Doubt.Kind.UNEXERCISED,
                        why + ", so the work after it was not tested." + ADVICE));
    }

    /** The doubt about columns that the SQL computes, and that hold nothing but null. */
    static Optional<Finding> nullColumns(Result result, String sql, Rules rules) {
        List<String> names = result.columnNames();
        List<String> hollow = IntStream.range(0, names.size())
                .filter(column ->
                        !result.head().isEmpty() && result.head().stream().allMatch(row -> row.get(column) == null))
                .mapToObj(names::get)
                .filter(name -> rules.ignored().stream().noneMatch(name::equalsIgnoreCase))
                .filter(name -> SelectedNames.isComputed(name, sql))
                .filter(name -> result.head().size() == result.rows() || hasNoValue(result, name))
                .toList();
        return Optional.of(hollow)
                .filter(some -> !some.isEmpty())
                .map(some -> Doubt.finding(
                        Topic.RESULTS,
                        Doubt.Kind.UNEXERCISED,
                        (some.size() == 1 ? "The column " : "The columns ") + Words.list(some)
                                + (some.size() == 1 ? " is" : " are")
                                + " null in every row, so no computed value was compared." + ADVICE));
    }

    /** Only the first rows of a large result are at hand. */
    private static boolean hasNoValue(Result result, String column) {
        return Collections.frequency(result.columnNames(), column) == 1
                && Statement.of(result.sql()).isQuery()
                && result.source()
                        .session()
                        .execute("SELECT 1 FROM (" + result.sql() + "\n) WHERE " + Sql.identifier(column)
                                + " IS NOT NULL LIMIT 1")
                        .isEmpty();
    }

    private static boolean isPlain(WorkRecord record) {
        return record.engine().accelerator().equals(Accelerator.NONE);
    }

    private static List<String> sourcesOf(String sql) {
        return Sql.statements(sql).stream()
                .flatMap(statement -> Statement.of(statement).sources().stream())
                .map(name -> name.replace("`", ""))
                .toList();
    }

    private static boolean hasUnion(String sql) {
        Tokens tokens = Tokens.of(sql);
        return IntStream.range(0, tokens.size()).anyMatch(i -> tokens.has(i, "UNION"));
    }

    /** The scan of a view over files has no name. It stands for the names in the SQL that no other scan has. */
    private static String named(String table, RowFlow flow, List<String> sources) {
        if (!table.endsWith(RowFlow.FILES)) {
            return table;
        }
        List<String> unnamed = sources.stream()
                .filter(source -> flow.read().keySet().stream()
                        .noneMatch(other -> lastPart(other).equals(lastPart(source))))
                .toList();
        boolean alone = flow.read().keySet().stream()
                        .filter(other -> other.endsWith(RowFlow.FILES))
                        .count()
                == 1;
        if (unnamed.isEmpty()) {
            return table;
        }
        return alone ? Words.list(unnamed) : "the " + table + " of " + String.join(" or ", unnamed);
    }

    private static String lastPart(String name) {
        return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }
}
