package io.sparkassay.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A feature that is being written for a project, and what its user must still supply. */
final class FeatureText {
    private static final String UPGRADE = "Given the reference is Spark 3.5.7\nAnd the candidate is Spark 4.1.1\n";
    private static final String GPU = "Given the candidate is Spark 4.1.1 with RAPIDS optimized\n";

    private final Path project;
    private final StringBuilder background = new StringBuilder();
    private final StringBuilder scenarios = new StringBuilder();
    private final List<String> unfilled = new ArrayList<>();

    FeatureText(Path project) {
        this.project = project.toAbsolutePath().normalize();
    }

    static String quoted(String text) {
        return "\"" + text.replace("\"", "\\\"") + "\"";
    }

    /** The path as it is written from the project's folder. */
    String path(Path path) {
        Path whole = path.toAbsolutePath().normalize();
        Path relative = project.relativize(whole);
        return relative.startsWith("../../..")
                ? whole.toString()
                : relative.toString().isEmpty() ? "." : relative.toString();
    }

    List<String> unfilled() {
        return unfilled;
    }

    void given(String lines) {
        background.append(lines).append('\n');
    }

    /** A line that stays a comment until the user has supplied the thing. */
    void lacking(String thing, String line) {
        given(line);
        unfilled.add(thing);
    }

    void lackingTable(String table) {
        lacking(
                "the table " + table,
                table.matches("\\w+(\\.\\w+)?")
                        ? "# Given the table " + quoted(table) + " from "
                                + quoted("data/" + table.replaceFirst(".*\\.", "") + ".csv")
                        : "# Create " + table + " in a file, and add: Given the tables defined in \"schema.sql\"");
    }

    void lackingVariables(Iterable<String> names) {
        if (names.iterator().hasNext()) {
            given("Given the variables:\n  | name | value |");
        }
        names.forEach(name -> lacking("the variable " + name, "  # | " + name + " | ... |"));
    }

    void scenario(String heading, String steps) {
        scenarios.append(section(heading, steps));
    }

    void upgrade(String name, String steps) {
        scenario("@upgrade\nScenario: " + name, UPGRADE + steps);
    }

    void gpu(String name, String steps) {
        scenario("@gpu\nScenario: " + name, GPU + steps);
    }

    Starter titled(String title) {
        return new Starter(
                "Feature: " + title + "\n" + (background.isEmpty() ? "" : section("Background:", background.toString()))
                        + scenarios,
                List.copyOf(unfilled));
    }

    private static String section(String heading, String steps) {
        return "\n" + heading.indent(2) + steps.indent(4);
    }
}
