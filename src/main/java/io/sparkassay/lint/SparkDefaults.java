package io.sparkassay.lint;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Secrets;
import io.sparkassay.config.TextFile;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A spark-defaults.conf, read as spark-submit reads it: as Java properties, trimmed, and only the spark.* keys.
 *
 * @param lines the line on which each key's last value starts
 * @param problems what is wrong with the file itself, as opposed to its settings
 */
public record SparkDefaults(
        Path file, Map<String, String> settings, Map<String, Integer> lines, List<Problem> problems) {
    /** Spark keeps a line end at either edge of a value, since only an escape can have put it there. */
    private static final Pattern PADDING = Pattern.compile("\\A[\\x00-\\x20&&[^\\r\\n]]+|[\\x00-\\x20&&[^\\r\\n]]+\\z");

    private static final Pattern COMMENT = Pattern.compile("(?s)[ \\t\\f]*[#!].*");
    private static final Pattern EMBEDDED_SETTING =
            Pattern.compile("(?i)(spark\\.[\\w.-]+)[\\s\\h=:]+[\"']?([^\"']*?)[\"'\\s]*$");

    public static SparkDefaults read(Path file) {
        String text = TextFile.read(file);
        SparkDefaults defaults = new SparkDefaults(file, new LinkedHashMap<>(), new HashMap<>(), new ArrayList<>());
        List<String> physical = text.lines().toList();
        int next = 0;
        while (next < physical.size()) {
            int first = next++;
            if (!COMMENT.matcher(physical.get(first)).matches()) {
                while (next < physical.size() && continues(physical.get(next - 1))) {
                    next++;
                }
                defaults.take(String.join("\n", physical.subList(first, next)), first + 1);
            }
        }
        defaults.checkEncoding();
        if (defaults.settings.isEmpty() && defaults.problems.isEmpty()) {
            throw AssayException.badInput(file + " holds no Spark settings. A line looks like: spark.executor.cores 4");
        }
        Secrets.rememberAmong(defaults.settings);
        return new SparkDefaults(
                file,
                Collections.unmodifiableMap(defaults.settings),
                Map.copyOf(defaults.lines),
                List.copyOf(defaults.problems));
    }

    /** This file under other values, as {@code --conf} would give them. */
    public SparkDefaults with(Map<String, String> overrides) {
        Secrets.rememberAmong(overrides);
        Map<String, String> changed = new LinkedHashMap<>(settings);
        changed.putAll(overrides);
        Map<String, Integer> kept = new HashMap<>(lines);
        kept.keySet().removeIf(key -> !Objects.equals(changed.get(key), settings.get(key)));
        return new SparkDefaults(file, Collections.unmodifiableMap(changed), kept, problems);
    }

    private static boolean continues(String line) {
        int backslashes = 0;
        while (backslashes < line.length() && line.charAt(line.length() - 1 - backslashes) == '\\') {
            backslashes++;
        }
        return backslashes % 2 == 1;
    }

    private void take(String logicalLine, int number) {
        Properties parsed = parse(logicalLine, number);
        for (String key : parsed.stringPropertyNames()) {
            String value = trimmed(parsed, key);
            if (!key.startsWith("spark.") || key.chars().anyMatch(Character::isSpaceChar)) {
                problems.add(ignored(logicalLine, number));
                continue;
            }
            String earlier = settings.put(key, value);
            Integer earlierLine = lines.put(key, number);
            if (earlier != null && !earlier.equals(value)) {
                problems.add(Problem.warning(
                        "repeated-key",
                        key,
                        "%s is also set on line %s, to another value. Spark uses the last.".formatted(key, earlierLine),
                        Fix.write(key, value).withAdvice("Keep one line:")));
            }
        }
    }

    private static Problem ignored(String line, int number) {
        Matcher meant = EMBEDDED_SETTING.matcher(line);
        String start = "Spark ignores line " + number;
        if (!meant.find()) {
            return Problem.warning(
                    "ignored-line",
                    "",
                    start + ", because it does not start with \"spark.\".",
                    Fix.advice("Delete line " + number + ", or start it with #."));
        }
        String key = "spark." + meant.group(1).substring("spark.".length());
        return Problem.error(
                "ignored-line",
                "",
                start + ", so " + key + " is not set. A line must start with the key, followed by a plain space or =.",
                Fix.write(key, meant.group(2)).withAdvice("In place of line " + number + ":"));
    }

    /** We can read any encoding, but Spark takes the bytes for UTF-8 and keeps a byte-order mark. */
    private void checkEncoding() {
        Properties asSparkSees;
        try {
            asSparkSees = parse(new String(Files.readAllBytes(file), StandardCharsets.UTF_8), 1);
        } catch (IOException e) {
            throw AssayException.badInput("Cannot read " + file + ": " + e);
        }
        List<String> misread = settings.keySet().stream()
                .filter(key -> !asSparkSees.containsKey(key)
                        || !trimmed(asSparkSees, key).equals(settings.get(key)))
                .toList();
        if (!misread.isEmpty()) {
            String others = misread.size() == 1 ? "" : " and " + (misread.size() - 1) + " more";
            problems.add(Problem.error(
                    "encoding",
                    misread.get(0),
                    "The file is not plain UTF-8, so Spark loses or misreads " + misread.get(0) + others + ".",
                    Fix.advice("Save " + file.getFileName() + " as UTF-8 without a byte-order mark (BOM).")));
        }
    }

    private static String trimmed(Properties properties, String key) {
        return PADDING.matcher(Objects.requireNonNull(properties.getProperty(key)))
                .replaceAll("");
    }

    private Properties parse(String text, int line) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(text));
        } catch (IllegalArgumentException | IOException e) {
            throw AssayException.badInput(file + ":" + line + ": Spark cannot read this file, because \\u starts a "
                    + "Unicode escape here. Write each backslash as \\\\, or use / in paths.");
        }
        return properties;
    }
}
