package io.sparkassay.data.notebook;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A notebook's code, with that of the notebooks that it runs in their place.
 *
 * @param included the notebooks that it runs
 */
public record Notebook(Path file, boolean ofDatabricks, List<Cell> cells, List<Path> included) {
    private static final Pattern EXPORT = Pattern.compile("\\W{0,6}(#|--|//) Databricks notebook source");
    private static final Pattern SQL_CELL =
            Pattern.compile("\\A-- Databricks notebook source|(?m)^-- (COMMAND -{5,}[ \\t]*$|MAGIC %)");
    private static final String DATABRICKS = "application/vnd.databricks.v1+notebook";
    private static final Pattern DATABRICKS_MAGIC = Pattern.compile(
            "\\s*%(python|py|sql|scala|r|sh|fs|run|md|md-sandbox|skip)(?![\\w-])", Pattern.CASE_INSENSITIVE);

    /** Those of Sparkmagic, Synapse and Fabric. */
    private static final Pattern JUPYTER_MAGIC = Pattern.compile("\\s*%%(sql|sparksql|pyspark)[ \\t]*(?=\\R)");

    private static final Pattern RUN = Pattern.compile("\\s*(?:\"([^\"]+)\"|'([^']+)'|(\\S+))");
    private static final Pattern ARGUMENT = Pattern.compile("\\$(\\w+)\\s*=\\s*(?:\"([^\"]*)\"|'([^']*)'|(\\S+))");
    private static final int MOST_CELLS = 10_000;

    /** Whether it is a Jupyter notebook, or has the marks of a Databricks export. */
    public static boolean is(Path file) {
        if (isJupyter(file)) {
            return true;
        }
        if (isSql(file) && Files.isRegularFile(file)) {
            return SQL_CELL.matcher(TextFile.read(file)).find();
        }
        try (InputStream bytes = Files.newInputStream(file)) {
            // An editor may have saved it as UTF-16.
            return EXPORT.matcher(new String(bytes.readNBytes(100), StandardCharsets.UTF_8).replace("\0", ""))
                    .lookingAt();
        } catch (IOException unreadable) {
            return false;
        }
    }

    public static Notebook read(Path file) {
        return read(file, List.of());
    }

    private static Notebook read(Path file, List<Path> callers) {
        Notebook written = isJupyter(file) ? ofJupyter(file) : ofExport(file);
        List<Path> chain = Stream.concat(
                        callers.stream(), Stream.of(file.toAbsolutePath().normalize()))
                .toList();
        Notebook whole = new Notebook(file, written.ofDatabricks, new ArrayList<>(), new ArrayList<>());
        for (Cell cell : written.cells) {
            Matcher run = RUN.matcher(cell.source());
            // Where a path in the workspace leads cannot be known, so that cell stays as one that is not run.
            if (cell.language().equals("run")
                    && run.lookingAt()
                    && !firstGroup(run, 1).startsWith("/")) {
                whole.include(cell, firstGroup(run, 1), chain);
            } else if (!cell.source().isBlank() && !cell.language().matches("md.*|skip")) {
                whole.cells.add(cell);
            }
        }
        return whole;
    }

    private void include(Cell run, String path, List<Path> chain) {
        Path other = Stream.of("", ".py", ".sql", ".ipynb", ".scala", ".r")
                .map(ending ->
                        file.toAbsolutePath().resolveSibling(path + ending).normalize())
                .filter(each -> Files.isRegularFile(each) && is(each))
                .findFirst()
                .orElseThrow(() -> AssayException.badInput(
                        file + " runs " + path + " in " + run.name() + ", and there is no such notebook beside it."));
        if (chain.contains(other) || cells.size() > MOST_CELLS) {
            throw AssayException.badInput(file + " runs " + path + " in " + run.name() + ", which "
                    + (chain.contains(other) ? "is already running." : "makes over " + MOST_CELLS + " cells."));
        }
        Notebook inner = read(other, chain);
        Map<String, String> given = new HashMap<>();
        for (Matcher argument = ARGUMENT.matcher(run.source()); argument.find(); ) {
            given.put(argument.group(1), firstGroup(argument, 2));
        }
        for (Cell cell : inner.cells) {
            Map<String, String> widgets = new HashMap<>(given);
            widgets.putAll(cell.widgets());
            String name = cell.name().contains(" of ") ? cell.name() : cell.name() + " of " + other.getFileName();
            cells.add(new Cell(name, cell.language(), cell.source(), cell.traits(), widgets));
        }
        included.add(other);
        included.addAll(inner.included);
    }

    private static Notebook ofExport(Path file) {
        String text = TextFile.read(file);
        Matcher header = EXPORT.matcher(text);
        boolean hasHeader = header.lookingAt();
        String comment = hasHeader ? header.group(1) : "--";
        String ending = file.toString().replaceFirst(".*\\.", "").toLowerCase(Locale.ROOT);
        String language =
                comment.equals("--") ? "sql" : comment.equals("//") ? "scala" : ending.equals("r") ? "r" : "python";
        List<Cell> cells = new ArrayList<>();
        int count = 0;
        for (String written :
                text.substring(hasHeader ? header.end() : 0).split("(?m)^" + comment + " COMMAND -{5,}[ \\t]*$", -1)) {
            String source = written.replaceAll("(?m)^" + comment + " DBTITLE .*\\R?", "");
            // Code that was added beside a magic cell's lines is a cell too, and must not be lost as part of a %md one.
            Matcher runs =
                    Pattern.compile("(?m)(?:^" + comment + " MAGIC.*+\\R*+)++").matcher(source);
            int number = ++count;
            int from = 0;
            while (runs.find()) {
                cells.add(cell(number, language, source.substring(from, runs.start()), DATABRICKS_MAGIC, Set.of()));
                cells.add(cell(
                        number,
                        language,
                        runs.group().replaceAll("(?m)^" + comment + " MAGIC ?", ""),
                        DATABRICKS_MAGIC,
                        Set.of()));
                from = runs.end();
            }
            cells.add(cell(number, language, source.substring(from), DATABRICKS_MAGIC, Set.of()));
        }
        return new Notebook(file, true, cells, List.of());
    }

    private static Notebook ofJupyter(Path file) {
        JsonNode json = json(file);
        JsonNode metadata = json.path("metadata");
        boolean ofDatabricks = metadata.has(DATABRICKS);
        String language = Stream.of(
                        metadata.path(DATABRICKS).path("language"),
                        metadata.at("/kernelspec/language"),
                        metadata.at("/language_info/name"))
                .map(name -> name.asText("").toLowerCase(Locale.ROOT))
                .filter(name -> !name.isEmpty())
                .findFirst()
                .filter(name -> !name.contains("py"))
                .orElse("python");
        List<Cell> cells = new ArrayList<>();
        for (JsonNode cell : json.path("cells")) {
            JsonNode lines = cell.path("source");
            String source = lines.isArray()
                    ? lines.valueStream().map(JsonNode::asText).collect(Collectors.joining())
                    : lines.asText("");
            boolean isCode = cell.path("cell_type").asText().equals("code");
            cells.add(cell(
                    cells.size() + 1,
                    language,
                    isCode ? source : "",
                    ofDatabricks ? DATABRICKS_MAGIC : JUPYTER_MAGIC,
                    traitsOf(cell)));
        }
        return new Notebook(file, ofDatabricks, cells, List.of());
    }

    private static Set<Cell.Trait> traitsOf(JsonNode cell) {
        List<String> tags =
                cell.at("/metadata/tags").valueStream().map(JsonNode::asText).toList();
        Set<Cell.Trait> traits = EnumSet.noneOf(Cell.Trait.class);
        if (tags.contains("raises-exception")) {
            traits.add(Cell.Trait.MAY_FAIL);
        }
        if (cell.path("outputs")
                .valueStream()
                .anyMatch(saved -> saved.path("output_type").asText().equals("error"))) {
            traits.add(Cell.Trait.FAILED_WHEN_SAVED);
        }
        if (tags.contains("parameters")) {
            traits.add(Cell.Trait.PARAMETERS);
        }
        return traits;
    }

    private static Cell cell(int number, String usual, String source, Pattern magics, Set<Cell.Trait> traits) {
        Matcher magic = magics.matcher(source);
        boolean named = magic.lookingAt();
        String language = named ? magic.group(1).toLowerCase(Locale.ROOT) : usual;
        if (language.startsWith("py") || (!named && source.strip().startsWith("%"))) {
            // Any other magic is IPython's, in a notebook of any language.
            language = "python";
        }
        String code = named ? source.substring(magic.end()).replaceFirst("^[ \\t]+", "") : source;
        return new Cell(
                "cell " + number,
                language.replace("sparksql", "sql"),
                code.replaceFirst("^\\s*\\R", "").stripTrailing(),
                traits,
                Map.of());
    }

    private static JsonNode json(Path file) {
        try {
            JsonNode json = new ObjectMapper().readTree(TextFile.read(file));
            if (!json.path("cells").isArray()) {
                throw AssayException.badInput(file + " has no cells. It must be a Jupyter notebook of format 4.");
            }
            return json;
        } catch (JsonProcessingException e) {
            throw AssayException.badInput(file + " is not a Jupyter notebook, because it is not JSON"
                    + (e.getLocation() == null
                            ? "."
                            : " at line " + e.getLocation().getLineNr() + "."));
        }
    }

    private static boolean isSql(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".sql");
    }

    private static boolean isJupyter(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".ipynb");
    }

    /** Whichever of a value's three spellings matched. */
    private static String firstGroup(Matcher found, int from) {
        return Stream.of(from, from + 1, from + 2)
                .flatMap(group -> Stream.ofNullable(found.group(group)))
                .findFirst()
                .orElse("");
    }
}
