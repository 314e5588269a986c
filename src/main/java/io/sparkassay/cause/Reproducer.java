package io.sparkassay.cause;

import io.sparkassay.config.Role;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.SettingScope;
import io.sparkassay.work.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A script that needs nothing but the two engines: settings, tables of literal rows, and a query.
 *
 * @param settings those that the work set for itself
 */
public record Reproducer(Map<String, String> settings, List<InputTable> tables, String query) {
    public Reproducer with(int table, List<String> rows) {
        List<InputTable> changed = new ArrayList<>(tables);
        changed.set(table, tables.get(table).with(rows));
        return new Reproducer(settings, changed, query);
    }

    /** This script, with only these columns in its result. */
    public Reproducer narrowed(List<String> columns) {
        return new Reproducer(settings, tables, narrow(query, columns));
    }

    public static String narrow(String query, List<String> columns) {
        return "SELECT " + columns.stream().map(Sql::identifier).collect(Collectors.joining(", ")) + " FROM (\n" + query
                + "\n)";
    }

    public long rows() {
        return tables.stream().mapToLong(table -> table.rows().size()).sum();
    }

    /** The rows go through Parquet, since an accelerator leaves literal rows to Spark. */
    public List<Statement> statements() {
        List<String> script = new ArrayList<>();
        new TreeMap<>(settings).forEach((key, value) -> script.add("SET " + key + "=" + value));
        String reading = query;
        for (InputTable table : tables) {
            String stored = Workspace.PLACEHOLDER + "." + Sql.identifier(table.name() + "_rows");
            script.add("DROP TABLE IF EXISTS " + stored);
            script.add("CREATE TABLE " + stored + " USING parquet AS\n" + table.query());
            script.add(
                    "CREATE OR REPLACE TEMPORARY VIEW " + Sql.identifier(table.name()) + " AS SELECT * FROM " + stored);
            reading = table.written().contains(".")
                    ? reading.replace(table.written(), Sql.identifier(table.name()))
                    : reading;
        }
        script.add(reading);
        return script.stream().map(Statement::of).toList();
    }

    /** Adds the two files to a finding about the cause. */
    public Finding attachedTo(Finding cause, Engine reference, Engine candidate) {
        String about = "The reproducer was run on both sides and shows the difference."
                + (tables.isEmpty()
                        ? ""
                        : " It holds " + Words.rows(rows())
                                + " of your data, so read it before you share it. causes.reproducer: false turns it off.");
        return cause.with(new Size(rows()))
                .showing(Stream.concat(
                                Stream.of(new Block.Text("Reproducer", about)),
                                files(script(), reference, candidate).stream())
                        .toList());
    }

    /** A script as a feature and as plain SQL. */
    public static List<Block> files(String script, Engine reference, Engine candidate) {
        return List.of(
                new Block.Attachment("reproducer.feature", feature(script, reference, candidate)),
                new Block.Attachment("reproducer.sql", plainSql(script, reference, candidate)));
    }

    record Size(long reproducerRows) implements Evidence {}

    private String script() {
        return statements().stream().map(Statement::text).collect(Collectors.joining(";\n"));
    }

    private static String feature(String script, Engine reference, Engine candidate) {
        String quotes = "\"\"\"";
        return "Feature: A reproducer\n\n  Scenario: The two sides differ\n"
                + (given(Role.REFERENCE, reference) + given(Role.CANDIDATE, candidate) + "When both run the job:\n"
                                + (quotes + "\n" + script.replace(quotes, "\\\"\\\"\\\"") + "\n" + quotes).indent(2)
                                + "Then the results match")
                        .indent(4);
    }

    private static String given(Role role, Engine engine) {
        Map<String, String> own = new TreeMap<>(engine.shared());
        own.putAll(engine.settings());
        // These come with a package, which the script's Parquet tables do not need.
        own.keySet().removeIf(key -> !engine.packages().isEmpty() && !SettingScope.isSession(key));
        return "Given the " + role + " is " + Objects.requireNonNullElse(engine.target(), engine.label()) + "\n"
                + (engine.packages().isEmpty() ? "" : "# It also had " + String.join(", ", engine.packages()) + ".\n")
                + (own.isEmpty() ? "" : "And the " + role + " has the settings:\n")
                + own.entrySet().stream()
                        .map(setting -> "  | " + setting.getKey() + " | " + setting.getValue() + " |\n")
                        .collect(Collectors.joining());
    }

    private static String plainSql(String script, Engine reference, Engine candidate) {
        String header = Stream.of(reference, candidate)
                .map(engine -> engine.label() + ", with:\n"
                        + engine.allSettings().entrySet().stream()
                                .map(setting -> "  --conf " + setting.getKey() + "=" + setting.getValue() + "\n")
                                .collect(Collectors.joining()))
                .collect(Collectors.joining("and ", "The last query differs between ", ""));
        return header.lines().map(line -> "-- " + line + "\n").collect(Collectors.joining())
                + script.replace(Workspace.PLACEHOLDER + ".", "") + ";\n";
    }
}
