package io.sparkassay.report;

import io.cucumber.plugin.event.DataTableArgument;
import io.cucumber.plugin.event.DocStringArgument;
import io.cucumber.plugin.event.Step;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.CommandWords;
import io.sparkassay.config.TextFile;
import io.sparkassay.connect.NamedValues;
import io.sparkassay.data.SqlFiles;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What a scenario's steps say, and what the files that they name hold. It is read before anything runs. */
final class StepTexts {
    /** A step's argument in either kind of quotes. "in" before it says that it names SQL files. */
    private static final Pattern QUOTED =
            Pattern.compile("(\\bin )?(?<!\\w)(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|'((?:[^'\\\\]++|\\\\.)*+)')");

    /** Steps whose table holds rows of data, where a first cell such as "token" is no name. */
    private static final Pattern HAS_ROWS = Pattern.compile("\\b(returns|rows)\\b");

    /** An option, a dictionary's entry or an assignment of text, in Python, Java or Scala. */
    private static final Pattern IN_SOURCE = Pattern.compile(
            "(?:\\b(?:option|config|set|put|setProperty)\\(\\s*['\"]([\\w.-]++)['\"]\\s*,|(?<![\\w.-])([\\w.-]++)['\"]?\\s*[:=])"
                    + "\\s*f?(['\"])(.*?)\\3");

    private static final long LARGEST_FILE_BYTES = 16L << 20;

    private final List<Map.Entry<String, String>> values = new ArrayList<>();

    private final List<String> scripts = new ArrayList<>();
    private final List<String> sources = new ArrayList<>();

    StepTexts(List<? extends Step> steps) {
        steps.forEach(this::read);
    }

    /** Each value with its name, which is empty where it has none. */
    List<Map.Entry<String, String>> values() {
        return values;
    }

    /** The doc strings and the SQL files, in the order of the steps. */
    List<String> scripts() {
        return scripts;
    }

    /** The code of the jobs that the steps name. */
    List<String> sources() {
        return sources;
    }

    private void read(Step step) {
        String text = step.getText();
        readCommandLine(text);
        QUOTED.matcher(text).results().forEach(quoted -> {
            String argument = quoted.group(2) != null
                    ? quoted.group(2).replace("\\\"", "\"")
                    : quoted.group(3).replace("\\'", "'");
            readCommandLine(argument);
            values.addAll(NamedValues.in(argument));
            if (quoted.group(1) != null || argument.endsWith(".sql")) {
                readScripts(argument);
            }
        });
        if (step.getArgument() instanceof DocStringArgument doc) {
            readScript(doc.getContent());
        } else if (step.getArgument() instanceof DataTableArgument table) {
            boolean hasNames = !HAS_ROWS.matcher(text).find();
            for (List<String> row : table.cells()) {
                String name = row.get(0).startsWith("spark.") || (hasNames && row.size() == 2) ? row.get(0) : "";
                values.add(Map.entry("", row.get(0)));
                row.stream().skip(1).forEach(cell -> values.add(Map.entry(name, cell)));
            }
        }
    }

    /** Reads {@code --name value}, {@code --name=value} and {@code name=value}, and the source files that are named. */
    private void readCommandLine(String line) {
        List<String> words;
        try {
            words = CommandWords.split(line);
        } catch (AssayException unclosedQuote) {
            words = List.of(line.split("[\\s\"']+"));
        }
        String option = "";
        for (String word : words) {
            String[] pair = word.split("=", 2);
            values.add(Map.entry(word.startsWith("--") ? "" : option, word));
            if (pair.length == 2 && pair[0].matches("[\\w.-]+")) {
                values.add(Map.entry(pair[0], pair[1]));
            }
            option = word.matches("--?[\\w.-]+") ? word : "";
            if (word.matches("\\S+\\.(py|java|scala)")) {
                readSource(word);
            }
        }
    }

    private void readScript(String sql) {
        scripts.add(sql);
        values.addAll(NamedValues.in(sql));
    }

    private void readSource(String file) {
        String code = textOf(file);
        sources.add(code);
        IN_SOURCE
                .matcher(code)
                .results()
                .forEach(found -> values.add(
                        Map.entry(found.group(1) != null ? found.group(1) : found.group(2), found.group(4))));
    }

    private void readScripts(String pattern) {
        try {
            SqlFiles.read(pattern).forEach(file -> readScript(textOf(file.path().toString())));
        } catch (AssayException | IllegalArgumentException unreadable) {
            // The step says what is wrong when it runs.
        }
    }

    /** Empty for a file that cannot be read, of which the step will complain, and for one too large to be code. */
    private static String textOf(String file) {
        try {
            Path path = Path.of(file);
            return Files.isRegularFile(path) && path.toFile().length() <= LARGEST_FILE_BYTES ? TextFile.read(path) : "";
        } catch (AssayException | InvalidPathException unreadable) {
            return "";
        }
    }
}
