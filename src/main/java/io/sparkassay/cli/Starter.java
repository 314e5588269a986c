package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.work.eventlog.LoggedRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.jar.JarFile;
import java.util.regex.Pattern;

/**
 * A first feature for work that the user already has.
 *
 * @param unfilled what the user must still supply, a line for each
 */
record Starter(String feature, List<String> unfilled) {
    private static final String UPGRADE = "Given the reference is Spark 3.5.7\nAnd the candidate is Spark 4.1.1\n";
    private static final String GPU = "Given the candidate is Spark 4.1.1 with RAPIDS optimized\n";

    /** Paths in it start from the project's folder. */
    static Starter of(List<Path> from, Path project) {
        List<String> paths = from.stream().map(path -> seenFrom(project, path)).toList();
        if (from.size() == 2) {
            from.forEach(logs -> LoggedRuns.read(logs.toString()));
            return ofLogs(paths.get(0), paths.get(1));
        }
        if (!Files.exists(from.get(0))) {
            throw AssayException.badInput("There is no file or folder " + from.get(0) + ".");
        }
        String name = from.get(0).toString().toLowerCase(Locale.ROOT);
        if (name.endsWith(".py") || name.endsWith(".jar")) {
            return ofApplication(from.get(0), paths.get(0));
        }
        if (name.endsWith(".sql") || Files.isDirectory(from.get(0))) {
            return ofSql(new SqlSurvey(SqlFiles.read(from.get(0).toString())), paths.get(0), project);
        }
        throw AssayException.badInput(from.get(0)
                + " is not SQL, a .py script or a .jar. For event logs give two paths, the reference's first.");
    }

    private static Starter ofLogs(String reference, String candidate) {
        return new Starter(
                "Feature: Two runs, by their event logs\n"
                        + section(
                                "Background:",
                                "Given the reference is the event log " + quoted(reference)
                                        + "\nAnd the candidate is the event log " + quoted(candidate) + "\n")
                        + section(
                                "Scenario: The candidate ran on the GPU",
                                "Then the candidate ran entirely on the GPU\n")
                        + section(
                                "Scenario: The candidate had enough memory",
                                "Then the candidate did not run out of memory\n")
                        + section("Scenario: The candidate is no slower", "Then the candidate is at most 10% slower\n"),
                List.of());
    }

    private static Starter ofApplication(Path file, String path) {
        List<String> unfilled = new ArrayList<>(List.of(
                "the job's own arguments: it must write under ${output}, or to tables", "any table that it reads"));
        String mainClass = "";
        if (path.endsWith(".jar") && !namesItsMainClass(file)) {
            mainClass = "--class com.example.Main ";
            unfilled.add(0, "the main class, which the jar's manifest does not name");
        }
        String arguments = quoted(mainClass + (path.matches("[\\w./-]+") ? path : "'" + path + "'") + " "
                + outputOption(file) + "${output}");
        return new Starter(
                "Feature: " + file.getFileName() + "\n"
                        + section("Background:", "# Given the table \"orders\" from \"data/orders.parquet\"\n")
                        + section(
                                "@upgrade\nScenario: It writes the same on a new Spark",
                                UPGRADE + "When both submit " + arguments + "\nThen the outputs match\n")
                        + section(
                                "@gpu\nScenario: It is ready for the GPU",
                                GPU + "When the candidate screens " + arguments
                                        + "\nThen the plan is entirely on the GPU\n"),
                unfilled);
    }

    private static Starter ofSql(SqlSurvey sql, String path, Path project) {
        StringBuilder background = new StringBuilder();
        List<String> unfilled = new ArrayList<>();
        if (!sql.variables().isEmpty()) {
            background.append("Given the variables:\n  | name | value |\n");
        }
        for (String variable : sql.variables()) {
            background.append("  # | " + variable + " | ... |\n");
            unfilled.add("the variable " + variable);
        }
        for (String table : sql.missingTables()) {
            background.append(
                    table.matches("\\w+")
                            ? "# Given the table " + quoted(table) + " from " + quoted("data/" + table + ".csv") + "\n"
                            : "# Create " + table
                                    + " in a file, and add: Given the tables defined in \"schema.sql\"\n");
            unfilled.add("the table " + table);
        }
        sql.schemas()
                .forEach(schema -> background.append(
                        "Given the tables defined in " + quoted(seenFrom(project, schema.path())) + "\n"));
        sql.unreadable().forEach(problem -> unfilled.add("a file that cannot be used: " + problem));
        String compare = sql.buildOnEachOther()
                ? "When both run the scripts in " + quoted(path) + "\nThen the outputs match\n"
                : "Then every query in " + quoted(path) + " has matching results\n";
        String screen = sql.buildOnEachOther()
                ? "When the candidate plans the scripts in " + quoted(path) + "\nThen the plan is entirely on the GPU\n"
                : "Then every query in " + quoted(path) + " is planned entirely on the GPU\n";
        return new Starter(
                "Feature: Our SQL\n" + (background.isEmpty() ? "" : section("Background:", background.toString()))
                        + section("@upgrade\nScenario: It gives the same results on a new Spark", UPGRADE + compare)
                        + section("@gpu\nScenario: It is ready for the GPU", GPU + screen),
                unfilled);
    }

    /** The option by which a script seems to take its destination, with a space after it. */
    private static String outputOption(Path file) {
        return file.toString().endsWith(".py")
                ? Pattern.compile(
                                "add_argument\\(\\s*[\"'](--(?:to|out|output|dest|destination|target)(?:[-_](?:dir|path))?)[\"']")
                        .matcher(TextFile.read(file))
                        .results()
                        .findFirst()
                        .map(option -> option.group(1) + " ")
                        .orElse("")
                : "";
    }

    private static boolean namesItsMainClass(Path jar) {
        try (JarFile contents = new JarFile(jar.toFile())) {
            return contents.getManifest() != null
                    && contents.getManifest().getMainAttributes().getValue("Main-Class") != null;
        } catch (IOException e) {
            throw AssayException.badInput(jar + " is not a jar: " + e.getMessage());
        }
    }

    private static String seenFrom(Path project, Path path) {
        Path relative = project.toAbsolutePath()
                .normalize()
                .relativize(path.toAbsolutePath().normalize());
        return relative.startsWith("../../..")
                ? path.toAbsolutePath().normalize().toString()
                : relative.toString().isEmpty() ? "." : relative.toString();
    }

    private static String section(String heading, String steps) {
        return "\n" + heading.indent(2) + steps.indent(4);
    }

    private static String quoted(String text) {
        return "\"" + text.replace("\"", "\\\"") + "\"";
    }
}
