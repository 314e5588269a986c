package io.sparkassay.work.notebook;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Resources;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.notebook.Cell;
import io.sparkassay.data.notebook.Notebook;
import io.sparkassay.data.notebook.Widget;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Gap;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.work.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A notebook as a PySpark script: run_notebook.py, with the cells in a file beside it. */
public final class NotebookJob {
    private static final List<String> MODULES =
            List.of("run_notebook.py", "notebook_spark.py", "notebook_utilities.py");
    private static final Pattern NOT_RUN = Pattern.compile("(?m)^Spark Assay left out: (.*)");

    private final Notebook notebook;
    private final Map<String, String> variables;

    private NotebookJob(Notebook notebook, Map<String, String> variables) {
        this.variables = variables;
        this.notebook = notebook;
    }

    /** Empty for a file that is no notebook. */
    public static Optional<NotebookJob> of(Path file, List<String> arguments, Map<String, String> variables) {
        if (!Notebook.is(file)) {
            return Optional.empty();
        }
        Notebook notebook = Notebook.read(file);
        if (notebook.cells().isEmpty()) {
            throw AssayException.badInput(file + " has no cell with code in it.");
        }
        if (!arguments.isEmpty()
                && notebook.cells().stream().noneMatch(cell -> cell.source().matches("(?s).*(argv|argparse).*"))) {
            throw AssayException.badInput(file + " is a notebook that reads no arguments."
                    + " Give its widgets or parameters values under \"Given the variables:\".");
        }
        return Optional.of(new NotebookJob(notebook, variables));
    }

    /** A finding that leaves the scenario unverified for each cell that a run's log says was left out. */
    public static List<Finding> leftOut(String log) {
        return NOT_RUN.matcher(log)
                .results()
                .map(line -> new Gap(Gap.Reason.NOT_RUN, line.group(1)).finding(Finding.Topic.QUERY))
                .distinct()
                .toList();
    }

    /** What pip must install for it. */
    public List<String> packages() {
        return Stream.concat(
                        Stream.of("ipython"),
                        notebook.cells().stream().filter(Cell::isPython).flatMap(cell -> Installs.in(cell.source())))
                .distinct()
                .toList();
    }

    /**
     * Gives the script to submit, which works in the notebook's own folder as Jupyter and Databricks do.
     *
     * @param output what <code>${output}</code> stands for in a variable's value
     * @param keepsShown whether the rows that it shows are stored as outputs
     */
    public Path writeTo(Path folder, @Nullable ShadowFolder shadow, Path output, boolean keepsShown) {
        Path own = notebook.file().toAbsolutePath().resolveSibling(".").normalize();
        Map<String, String> values = new HashMap<>(variables);
        values.replaceAll((name, value) -> value.replace(Workspace.OUTPUT, output.toString()));
        Map<String, Object> all = Map.of(
                "name", String.valueOf(notebook.file().getFileName()),
                "databricks", notebook.ofDatabricks(),
                "folder", (shadow == null ? own : shadow.likenessOf(own)).toString(),
                "variables", values,
                "keeps_shown", keepsShown,
                "cells", notebook.cells().stream().map(NotebookJob::described).toList());
        try {
            Files.write(folder.resolve("notebook.json"), new ObjectMapper().writeValueAsBytes(all));
            for (String module : MODULES) {
                Files.writeString(folder.resolve(module), Resources.text("notebook/" + module));
            }
            return folder.resolve(MODULES.get(0));
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot write to " + folder, e);
        }
    }

    private static Map<String, Object> described(Cell cell) {
        return Map.of(
                "name", cell.name(),
                "language", cell.language(),
                "source", cell.isPython() ? Installs.without(cell.source()) : cell.source(),
                "traits", cell.traits(),
                "widgets", cell.widgets(),
                "statements",
                        (cell.isSql() ? cell.statements() : List.<Statement>of())
                                .stream()
                                        .filter(statement -> !Widget.isRemovedBy(statement))
                                        .map(statement -> Widget.declaredBy(statement)
                                                .map(widget -> Map.<String, Object>of(
                                                        "widget", widget.name(), "default", widget.otherwise()))
                                                .orElseGet(() -> Map.of(
                                                        "sql", statement.text(), "parameters", statement.parameters())))
                                        .toList());
    }
}
