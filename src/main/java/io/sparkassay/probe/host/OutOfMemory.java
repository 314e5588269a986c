package io.sparkassay.probe.host;

import io.sparkassay.accelerator.Accelerator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** The ways in which the JVM, Spark, accelerators and cluster managers say that memory ran out. */
public final class OutOfMemory {
    private static final int LONGEST_SIGN = 240;

    private static final List<String> OF_SPARK = List.of(
            "\\b(?:[a-z]\\w*\\.)+(?:Spark)?OutOf(?:Direct)?MemoryError\\b.*",
            "\\[(?:UNABLE_TO_ACQUIRE_MEMORY|SPILL_OUT_OF_MEMORY|POINTER_ARRAY_OUT_OF_MEMORY)].*",
            "Not enough memory to build and broadcast.*",
            "\\bOOMKilled\\b.*",
            "Container killed .*exceeding .*memory limits.*",
            "(?:[Ee]xited with (?:exit )?code|[Ee]xit code:?) 52\\b.*");
    private static final Pattern SIGN = Pattern.compile(Stream.concat(
                    OF_SPARK.stream(), Accelerator.all().stream().flatMap(each -> each.outOfMemorySigns().stream()))
            .collect(Collectors.joining("|")));

    private static final Pattern FAILURE = Pattern.compile(Stream.concat(
                    Stream.of(SIGN.pattern()),
                    Accelerator.all().stream().flatMap(each -> each.outOfMemoryFailures().stream()))
            .collect(Collectors.joining("|")));

    private OutOfMemory() {}

    /** Each different sign in an error's message or a log. */
    public static List<String> signsIn(String text) {
        return found(SIGN, text);
    }

    /** Each different sign in an error that is known to have failed a task, a job or an executor. */
    public static List<String> signsInFailure(String error) {
        return found(FAILURE, error);
    }

    public static String advice(String sign) {
        return Accelerator.all().stream()
                .flatMap(each -> each.adviceOnMemory(sign).stream())
                .findFirst()
                .orElse("Give the process more memory, or each task less to hold by using more partitions.");
    }

    private static List<String> found(Pattern signs, String text) {
        return text.lines()
                .map(signs::matcher)
                .filter(Matcher::find)
                .map(sign -> StringUtils.abbreviate(sign.group().strip(), LONGEST_SIGN))
                .distinct()
                .toList();
    }
}
