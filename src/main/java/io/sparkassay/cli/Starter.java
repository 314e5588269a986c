package io.sparkassay.cli;

import static io.sparkassay.cli.FeatureText.quoted;

import io.sparkassay.config.AssayException;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.data.notebook.Cell;
import io.sparkassay.data.notebook.Notebook;
import io.sparkassay.work.dbt.ProjectFiles;
import io.sparkassay.work.eventlog.LoggedRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A first feature for work that the user already has. Paths in it start from the project's folder.
 *
 * @param unfilled what the user must still supply, a line for each
 */
record Starter(String feature, List<String> unfilled) {
    /** For one file, a folder of SQL, or two event logs. */
    static Starter of(List<Path> from, Path project) {
        if (from.size() == 2) {
            from.forEach(logs -> LoggedRuns.read(logs.toString()));
            return ofLogs(from.get(0), from.get(1), project);
        }
        Path work = from.get(0);
        if (!Files.exists(work)) {
            throw AssayException.badInput("There is no file or folder " + work + ".");
        }
        if (isPython(work)) {
            Path folder = work.toAbsolutePath().resolveSibling(".").normalize();
            return ofPython(work, Repository.ownCodeOf(work), folder, project);
        }
        if (hasEnding(work, ".jar")) {
            return ofJar(work, project);
        }
        if (hasEnding(work, ".sql") || Files.isDirectory(work)) {
            return ofSql(work, project);
        }
        throw AssayException.badInput(work + " is not SQL, a .py script, a notebook or a .jar."
                + " For event logs give two paths, the reference's first.");
    }

    /** Whether the file runs in Python: a script, or a notebook that is more than SQL. */
    static boolean isPython(Path file) {
        return Files.isRegularFile(file)
                && (hasEnding(file, ".py")
                        || hasEnding(file, ".ipynb")
                        || (Notebook.is(file)
                                && !Notebook.read(file).cells().stream().allMatch(Cell::isSql)));
    }

    static Starter ofDbt(Path folder, Path project) {
        FeatureText text = new FeatureText(project);
        new ProjectFiles(folder).sourcesWithoutSeeds().forEach(text::lackingTable);
        String path = quoted(text.path(folder));
        String name = String.valueOf(folder.toAbsolutePath().normalize().getFileName());
        text.upgrade(
                name + " builds the same on a new Spark",
                "When both build the dbt project " + path + "\nThen the outputs match\n");
        text.gpu(name + " is ready for the GPU", "Then every query in " + path + " is planned entirely on the GPU\n");
        return text.titled("The dbt project " + name);
    }

    /**
     * @param code the job's own, with that of the modules that it imports
     * @param top the folder of its repository
     */
    static Starter ofPython(Path job, String code, Path top, Path project) {
        FeatureText text = new FeatureText(project);
        PythonSurvey survey = new PythonSurvey(Repository.ownCodeOf(job), code);
        Stream.of("Given Delta Lake").filter(step -> survey.usesDeltaLake()).forEach(text::given);
        Stream.of("Given Hive").filter(step -> survey.usesHive()).forEach(text::given);
        text.lackingVariables(survey.widgets());
        giveEnvironment(text, survey.environment());
        survey.tables().forEach(text::lackingTable);
        List<Path> bases = List.of(top.toAbsolutePath(), job.toAbsolutePath().resolveSibling("."));
        survey.remotePaths().forEach(path -> giveSample(text, path, bases));
        List<String> words = new ArrayList<>();
        if (Notebook.is(job)) {
            words.add(text.path(job));
        } else {
            // A script runs in the project's folder, and was written for its repository's or its own.
            List<Path> sent = survey.sparkFiles(bases);
            survey.relativePaths(bases).forEach((written, real) -> {
                if (!Files.exists(project.toAbsolutePath().resolve(written).normalize()) && !sent.contains(real)) {
                    text.given("Given the path " + quoted(written) + " is " + quoted(text.path(real)));
                }
            });
            if (!sent.isEmpty()) {
                words.addAll(List.of("--files", sent.stream().map(text::path).collect(Collectors.joining(","))));
            }
            words.add(text.path(job));
            words.addAll(survey.arguments(text.unfilled()));
        }
        return submitted(text, job, words);
    }

    static Starter ofSql(Path files, Path project) {
        FeatureText text = new FeatureText(project);
        SqlSurvey sql = new SqlSurvey(SqlFiles.read(files.toString()));
        text.lackingVariables(sql.variables());
        sql.missingTables().forEach(text::lackingTable);
        sql.schemas().forEach(schema -> text.given("Given the tables defined in " + quoted(text.path(schema.path()))));
        sql.unreadable().forEach(problem -> text.unfilled().add("a file that cannot be used: " + problem));
        String path = quoted(text.path(files));
        text.upgrade(
                "It gives the same results on a new Spark",
                sql.buildOnEachOther()
                        ? "When both run the scripts in " + path
                                + "\nThen the outputs match\nAnd the outputs match on edge cases\n"
                        : "Then every query in " + path + " has matching results\nAnd every query in " + path
                                + " has matching results on edge cases\n");
        text.gpu(
                "It is ready for the GPU",
                sql.buildOnEachOther()
                        ? "When the candidate plans the scripts in " + path + "\nThen the plan is entirely on the GPU\n"
                        : "Then every query in " + path + " is planned entirely on the GPU\n");
        return text.titled("Our SQL");
    }

    private static Starter ofLogs(Path reference, Path candidate, Path project) {
        FeatureText text = new FeatureText(project);
        text.given("Given the reference is the event log " + quoted(text.path(reference)));
        text.given("And the candidate is the event log " + quoted(text.path(candidate)));
        text.scenario("Scenario: The candidate ran on the GPU", "Then the candidate ran entirely on the GPU\n");
        text.scenario("Scenario: The candidate had enough memory", "Then the candidate did not run out of memory\n");
        text.scenario("Scenario: The candidate is no slower", "Then the candidate is at most 10% slower\n");
        return text.titled("Two runs, by their event logs");
    }

    private static Starter ofJar(Path jar, Path project) {
        FeatureText text = new FeatureText(project);
        List<String> words = new ArrayList<>(List.of(text.path(jar)));
        if (!namesItsMainClass(jar)) {
            words.addAll(0, List.of("--class", "com.example.Main"));
            text.unfilled().add("the main class, which the jar's manifest does not name");
        }
        text.unfilled().add("the job's own arguments, where " + PythonSurvey.OUTPUT + " is a folder to write to");
        text.lacking("any table that it reads", "# Given the table \"orders\" from \"data/orders.parquet\"");
        return submitted(text, jar, words);
    }

    private static Starter submitted(FeatureText text, Path job, List<String> words) {
        String arguments = quoted(words.stream()
                .map(word ->
                        word.matches("[^\\s'\"]+") ? word : word.contains("'") ? "\"" + word + "\"" : "'" + word + "'")
                .collect(Collectors.joining(" ")));
        String name = String.valueOf(job.getFileName());
        text.upgrade(
                name + " gives the same on a new Spark",
                "When both submit " + arguments + "\nThen the outputs match\n");
        text.gpu(
                name + " is ready for the GPU",
                "When the candidate screens " + arguments + "\nThen the plan is entirely on the GPU\n");
        return text.titled(name);
    }

    /** A repository often keeps a copy of the file that its job reads from elsewhere. */
    private static void giveSample(FeatureText text, String path, List<Path> bases) {
        String name = path.replaceFirst(".*/(?=.)", "");
        String step = "Given the path " + quoted(path) + " is ";
        bases.stream()
                .flatMap(base ->
                        Stream.of(base.resolve(name), base.resolve("data").resolve(name)))
                .filter(Files::isRegularFile)
                .findFirst()
                .ifPresentOrElse(
                        copy -> text.given(step + quoted(text.path(copy))),
                        () -> text.lacking(
                                "a sample for " + path + ", or else the job looks for the real one",
                                "# " + step + quoted("data/" + name)));
    }

    private static void giveEnvironment(FeatureText text, List<String> names) {
        if (!names.isEmpty()) {
            text.given("Given the environment:\n  | name | value |");
        }
        for (String name : names) {
            if (PythonSurvey.isDestination(name)) {
                text.given("  | " + name + " | " + PythonSurvey.OUTPUT + " |");
            } else {
                text.lacking("the environment's " + name, "  # | " + name + " | ... |");
            }
        }
    }

    private static boolean hasEnding(Path file, String ending) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(ending);
    }

    private static boolean namesItsMainClass(Path jar) {
        try (JarFile contents = new JarFile(jar.toFile())) {
            return contents.getManifest() != null
                    && contents.getManifest().getMainAttributes().getValue("Main-Class") != null;
        } catch (IOException e) {
            throw AssayException.badInput(jar + " is not a jar: " + e.getMessage());
        }
    }
}
