package io.sparkassay.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a PySpark script or a notebook needs from outside, as far as its text tells.
 *
 * @param own the job's code
 * @param all that, and the code of the project's modules that it imports
 */
record PythonSurvey(String own, String all) {
    static final String OUTPUT = "${output}";
    private static final Pattern DESTINATION =
            Pattern.compile("(?i)-*(to|out|output|dest|destination|target)([-_]?(dir|path|folder|file|uri))?");
    private static final String TEXT = "[\"']([^\"'\\n]+)[\"']";

    PythonSurvey {
        own = withoutRemarks(own);
        all = withoutRemarks(all);
    }

    /** Those that it is seen to take. Where one cannot be filled in, its name is added to the list. */
    List<String> arguments(List<String> unfilled) {
        List<String> words = new ArrayList<>();
        boolean inPlace = true;
        for (MatchResult declared : found(
                        own, "add_argument\\(\\s*(?:[\"']-\\w[\"'],\\s*)?" + TEXT + "((?:[^()]|\\([^()]*\\)){0,500}+)")
                .toList()) {
            String name = declared.group(1);
            boolean isOption = name.startsWith("-");
            if (isDestination(name) && !words.contains(OUTPUT) && (isOption || inPlace)) {
                words.addAll(isOption ? List.of(name, OUTPUT) : List.of(OUTPUT));
            } else if (isOption
                    ? declared.group(2).matches("(?s).*required\\s*=\\s*True.*")
                    : !declared.group(2).contains("nargs")) {
                inPlace &= isOption;
                unfilled.add("the job's argument " + name);
            }
        }
        if (own.contains("sys.argv[") && !own.contains("add_argument")) {
            if (takesOnlyADestination()) {
                words.add(OUTPUT);
            } else {
                unfilled.add("the job's own arguments, where " + OUTPUT + " is a folder to write to");
            }
        }
        return words;
    }

    /** The variables of the environment without which it stops. */
    List<String> environment() {
        return names(all, "environ\\[" + TEXT + "](?!\\s*=[^=])")
                .filter(name -> !name.matches("(PY)?SPARK_.*|PATH|HOME|USER|PWD"))
                .toList();
    }

    /** The widgets that it reads and gives no default. */
    List<String> widgets() {
        List<String> declared = names(
                        all, "widgets\\.(?:text|dropdown|combobox|multiselect)\\(\\s*(?:name\\s*=\\s*)?" + TEXT)
                .toList();
        return names(all, "widgets\\.get\\(\\s*" + TEXT)
                .filter(name -> !declared.contains(name))
                .toList();
    }

    /** The tables that it reads by name and does not make. */
    List<String> tables() {
        return names(all, "(?:spark|read)\\.table\\(\\s*[\"']([\\w.]+)[\"']")
                .filter(name -> found(
                                all,
                                "(?i)(saveAsTable|TempView|writeTo|TempTable)\\(\\s*[\"']" + Pattern.quote(name)
                                        + "|(TABLE|VIEW|EXISTS)\\s+" + Pattern.quote(name))
                        .findAny()
                        .isEmpty())
                .toList();
    }

    /** The places in buckets and clusters that it names. */
    List<String> remotePaths() {
        return names(
                        all,
                        "[\"'`]((?:(?:s3[an]?|gs|abfss?|wasbs?|hdfs)://|dbfs:/|/(?:mnt|FileStore|Volumes|databricks-datasets)/)[^\"'`\\s{*$]+)")
                .toList();
    }

    boolean usesDeltaLake() {
        return !all.contains("iceberg")
                && !all.contains("hudi")
                && found(
                                all,
                                "(?im)format\\(\\s*[\"']delta|USING\\s+delta\\b|\\bdelta\\.(`|tables)"
                                        + "|^\\s*(MERGE\\s+INTO|CREATE\\s+OR\\s+REPLACE\\s+TABLE|DESCRIBE\\s+HISTORY)\\b")
                        .findAny()
                        .isPresent();
    }

    boolean usesHive() {
        return all.contains("enableHiveSupport");
    }

    /** A job finds these only if spark-submit's --files has sent them. */
    List<Path> sparkFiles(List<Path> bases) {
        return all.contains("SparkFiles")
                ? existing(own, bases).values().stream()
                        .filter(Files::isRegularFile)
                        .toList()
                : List.of();
    }

    /** Each relative path that it names, with the file or folder that it leads to from the first base that has one. */
    Map<String, Path> relativePaths(List<Path> bases) {
        return existing(all, bases);
    }

    static boolean isDestination(String name) {
        return DESTINATION.matcher(name).matches();
    }

    private boolean takesOnlyADestination() {
        return names(own, "sys\\.argv\\[([^]]*)]").allMatch(List.of("0", "1")::contains)
                && (names(own, "(\\w+)\\s*(?::\\s*str\\s*)?=\\s*sys\\.argv\\[1]")
                                .anyMatch(PythonSurvey::isDestination)
                        || found(own, "\\.(write|save).*sys\\.argv\\[1]")
                                .findAny()
                                .isPresent());
    }

    private static Map<String, Path> existing(String code, List<Path> bases) {
        Map<String, Path> paths = new TreeMap<>();
        names(code, "[\"']((?:\\./|\\.\\./)*\\w[\\w .=*/-]*)[\"']")
                .filter(text -> text.contains("/") || text.contains("."))
                .map(text -> text.replaceFirst("/?[^/]*\\*.*|/$", "").replaceFirst("^\\./", ""))
                .filter(text -> text.matches(".*\\w.*"))
                .forEach(text -> firstThatHas(bases, text).ifPresent(path -> paths.put(text, path)));
        paths.keySet().removeIf(text -> paths.keySet().stream().anyMatch(outer -> text.startsWith(outer + "/")));
        return paths;
    }

    private static Optional<Path> firstThatHas(List<Path> bases, String path) {
        return bases.stream()
                .map(base -> base.resolve(path).normalize())
                .filter(Files::exists)
                .findFirst();
    }

    /** A docstring or a comment often shows how to call the job, with paths that it never reads. */
    private static String withoutRemarks(String code) {
        return code.replaceAll("(?m)^\\s*#.*", "").replaceAll("(?s)(\\A\\s*|:[ \\t]*\\R\\s*)\"\"\".*?\"\"\"", "$1");
    }

    private static Stream<String> names(String code, String regex) {
        return found(code, regex).map(match -> match.group(1)).distinct();
    }

    private static Stream<MatchResult> found(String code, String regex) {
        return Pattern.compile(regex).matcher(code).results();
    }
}
