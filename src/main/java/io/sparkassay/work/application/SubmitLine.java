package io.sparkassay.work.application;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.CommandWords;
import io.sparkassay.config.Nearest;
import io.sparkassay.config.Secrets;
import io.sparkassay.config.TextFile;
import io.sparkassay.data.notebook.Notebook;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of spark-submit, read as it reads them.
 *
 * @param options those that are no Spark setting, such as --class. A flag has an empty value
 * @param settings from --conf, --properties-file and the options that stand for a setting
 * @param resource the jar or the script
 * @param function the one to call in the script, if it is named as in etl.py:main
 * @param arguments the job's own
 */
record SubmitLine(
        Map<String, String> options,
        Map<String, String> settings,
        String resource,
        @Nullable String function,
        List<String> arguments) {
    static final String JARS = "spark.jars";
    static final String PACKAGES = "spark.jars.packages";
    static final String PY_FILES = "spark.submit.pyFiles";
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]*)}");
    private static final Pattern URL = Pattern.compile("[a-zA-Z][\\w+.-]+:.*");
    private static final List<String> FLAGS = List.of("--verbose", "-v");
    private static final List<String> VALUED = List.of(
            "--class",
            "--name",
            "--conf",
            "-c",
            "--properties-file",
            "--exclude-packages",
            "--repositories",
            "--proxy-user",
            "--principal",
            "--keytab");
    private static final Map<String, String> SETTINGS = Map.ofEntries(
            Map.entry("--jars", JARS),
            Map.entry("--packages", PACKAGES),
            Map.entry("--py-files", PY_FILES),
            Map.entry("--files", "spark.files"),
            Map.entry("--archives", "spark.archives"),
            Map.entry("--master", "spark.master"),
            Map.entry("--remote", "spark.remote"),
            Map.entry("--deploy-mode", "spark.submit.deployMode"),
            Map.entry("--queue", "spark.yarn.queue"),
            Map.entry("--driver-memory", "spark.driver.memory"),
            Map.entry("--driver-cores", "spark.driver.cores"),
            Map.entry("--driver-class-path", "spark.driver.extraClassPath"),
            Map.entry("--driver-java-options", "spark.driver.extraJavaOptions"),
            Map.entry("--driver-library-path", "spark.driver.extraLibraryPath"),
            Map.entry("--executor-memory", "spark.executor.memory"),
            Map.entry("--executor-cores", "spark.executor.cores"),
            Map.entry("--num-executors", "spark.executor.instances"),
            Map.entry("--total-executor-cores", "spark.cores.max"));

    /** Variables are filled in after the line is split, so a value stays one word whatever it holds. */
    static SubmitLine parse(String line, Map<String, String> variables) {
        Deque<String> words = CommandWords.split(line).stream()
                .map(word -> filled(word, variables))
                .collect(Collectors.toCollection(ArrayDeque::new));
        if ("spark-submit".equals(words.peek())) {
            words.remove();
        }
        Map<String, String> options = new LinkedHashMap<>();
        Map<String, String> conf = new TreeMap<>();
        Map<String, String> named = new TreeMap<>();
        while (!words.isEmpty() && words.element().startsWith("-")) {
            String[] option = words.remove().split("=", 2);
            String name = known(option[0]);
            String value = FLAGS.contains(name) ? "" : option.length == 2 ? option[1] : words.poll();
            if (value == null) {
                throw AssayException.badInput(name + " needs a value.");
            } else if (name.equals("--conf") || name.equals("-c")) {
                conf.putAll(setting(value));
            } else if (SETTINGS.containsKey(name)) {
                named.put(SETTINGS.get(name), value);
            } else {
                options.put(name, value);
            }
        }
        if (words.isEmpty()) {
            throw AssayException.badInput(
                    "Name the jar or the Python file to submit, as in \"--class com.example.Etl etl.jar ${output}\".");
        }
        Map<String, String> settings = new TreeMap<>(inFile(options.remove("--properties-file")));
        settings.putAll(conf);
        settings.putAll(named);
        Secrets.rememberAmong(settings);
        refuseAnotherPlace(settings);
        String[] program = words.remove().split("(?<=\\.py):(?=\\w+$)", 2);
        return new SubmitLine(
                options, settings, program[0], program.length > 1 ? program[1] : null, List.copyOf(words));
    }

    boolean isPython() {
        return resource.endsWith(".py") || Notebook.is(script());
    }

    /** The jar or the script as a file of this machine. One at a URL counts as being in the working directory. */
    Path script() {
        String file = resource.replaceFirst("^file:/+", "/");
        return Path.of(URL.matcher(file).matches() ? file.substring(file.lastIndexOf('/') + 1) : file);
    }

    /** The items of a setting that has commas between them. */
    List<String> listed(String key) {
        return Pattern.compile(",")
                .splitAsStream(settings.getOrDefault(key, ""))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** The files of this machine that it names for SparkSubmit. Globs are left to Spark. */
    List<Path> files() {
        Stream<String> more = Stream.of(JARS, PY_FILES, "spark.files", "spark.archives")
                .flatMap(key -> listed(key).stream())
                .map(file -> file.replaceFirst("#.*", ""));
        return Stream.concat(Stream.of(resource), more)
                .map(file -> file.replaceFirst("^file:/+", "/"))
                .filter(file -> !URL.matcher(file).matches() && !file.matches(".*[*?{\\[].*"))
                .map(Path::of)
                .toList();
    }

    void requireFiles() {
        files().stream().filter(file -> !Files.exists(file)).findFirst().ifPresent(file -> {
            throw AssayException.badInput(
                    file + " does not exist. Paths start from " + Path.of("").toAbsolutePath() + ".");
        });
    }

    /** The line for SparkSubmit, whose settings go in a file, where other users of the machine cannot read them. */
    List<String> words(String program) {
        List<String> words = new ArrayList<>();
        options.forEach((name, value) -> words.addAll(FLAGS.contains(name) ? List.of(name) : List.of(name, value)));
        words.add(program);
        words.addAll(arguments);
        return words;
    }

    static String filled(String word, Map<String, String> variables) {
        return VARIABLE.matcher(word).replaceAll(found -> {
            String value = variables.get(found.group(1));
            if (value == null) {
                throw AssayException.badInput(found.group() + " has no value. The variables are "
                        + String.join(", ", new TreeSet<>(variables.keySet())) + "."
                        + Nearest.hint(found.group(1), variables.keySet()));
            }
            return Matcher.quoteReplacement(value);
        });
    }

    private static String known(String option) {
        List<String> all = Stream.of(FLAGS, VALUED, SETTINGS.keySet())
                .flatMap(Collection::stream)
                .sorted()
                .toList();
        if (!all.contains(option)) {
            throw AssayException.badInput(option
                    + " is not an option of spark-submit that a scenario can use. The job's own arguments go after its file."
                    + Nearest.hint(option, all));
        }
        return option;
    }

    private static Map<String, String> setting(String pair) {
        String[] parts = pair.split("=", 2);
        if (parts.length < 2 || parts[0].isEmpty()) {
            throw AssayException.badInput("--conf takes key=value, not \"" + pair + "\".");
        }
        return Map.of(parts[0], parts[1]);
    }

    private static Map<String, String> inFile(@Nullable String file) {
        Properties read = new Properties();
        try {
            read.load(new StringReader(file == null ? "" : TextFile.read(Path.of(file))));
        } catch (IOException | IllegalArgumentException e) {
            throw AssayException.badInput(file + " is not a properties file: " + e.getMessage());
        }
        return read.stringPropertyNames().stream()
                .collect(Collectors.toMap(
                        key -> key, key -> read.getProperty(key).strip()));
    }

    /** A line that was pasted from production must not reach production. */
    private static void refuseAnotherPlace(Map<String, String> settings) {
        Map<String, String> usual = Map.of("spark.master", "", "spark.remote", "", "spark.submit.deployMode", "client");
        usual.forEach((key, allowed) -> {
            if (settings.containsKey(key) && !settings.get(key).equals(allowed)) {
                throw AssayException.badInput("The arguments set " + key + " to " + settings.get(key)
                        + ", but each side decides where the job runs."
                        + " Leave out --master, --remote and --deploy-mode, and choose a target in assay.yaml.");
            }
        });
    }
}
