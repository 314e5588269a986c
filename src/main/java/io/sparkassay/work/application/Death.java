package io.sparkassay.work.application;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.guard.Leash;
import io.sparkassay.runtime.process.Submitted;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Why an application ended badly, from what it printed. */
final class Death {
    private static final String TRACEBACK = "Traceback (most recent call last):\n";
    private static final Pattern LOGGED = Pattern.compile("\\d\\d/\\d\\d/\\d\\d \\d\\d:\\d\\d:\\d\\d.*|\\{\"ts\": .*");
    private static final Pattern OF_SPARK_SUBMIT =
            Pattern.compile("(?m)^(Error: |Terminating due to java\\.lang\\.OutOfMemoryError).*");
    private static final Pattern FRAME = Pattern.compile("\\s+(at |\\.\\.\\. \\d+ more).*");
    private static final Pattern OWN_PYTHON_FRAME = Pattern.compile("\\s+File \"(?!.*/(pyspark|py4j)[./-]).*");
    private static final int LAST_LINES = 5;

    private Death() {}

    static String cause(Submitted.Exit exit, String log) {
        if (exit.wasKilled()) {
            return "The application was killed (signal 9), by a person or by the system for want of memory.";
        }
        // Java's account comes first: it may quote the traceback of a Python worker.
        return uncaught(log)
                .or(() -> OF_SPARK_SUBMIT
                        .matcher(log)
                        .results()
                        .map(MatchResult::group)
                        .filter(line -> line.contains("OutOfMemoryError"))
                        .findFirst())
                .or(() -> traceback(log))
                .or(() -> Accelerator.all().stream()
                        .flatMap(each -> each.causeOfDeathIn(log).stream())
                        .findFirst())
                .orElseGet(() ->
                        "The application exited with status " + exit.status() + ". Its log ends:\n" + lastLines(log));
    }

    /** Whether SparkSubmit itself refused the arguments, as it does for a class that the jar lacks. */
    static Optional<String> refusal(String log) {
        return OF_SPARK_SUBMIT
                .matcher(log)
                .results()
                .map(MatchResult::group)
                .filter(line -> line.matches("Error: (Failed to load|No main class|Cannot load main class).*"))
                .findFirst();
    }

    private static Optional<String> uncaught(String log) {
        int start = log.lastIndexOf(Leash.UNCAUGHT);
        return start < 0
                ? Optional.empty()
                : Optional.of(message(
                        log.substring(start + Leash.UNCAUGHT.length()).lines().toList()));
    }

    /** The last traceback is the innermost: that of a UDF stands inside the driver's message. */
    private static Optional<String> traceback(String log) {
        int start = log.lastIndexOf(TRACEBACK);
        if (start < 0) {
            return Optional.empty();
        }
        List<String> lines = log.substring(start + TRACEBACK.length()).lines().toList();
        List<String> frames = lines.stream()
                .takeWhile(line -> line.isEmpty() || line.startsWith(" "))
                .toList();
        String place = frames.stream()
                .filter(OWN_PYTHON_FRAME.asMatchPredicate())
                .reduce((outer, inner) -> inner)
                .map(frame -> "\n" + frame)
                .orElse("");
        return Optional.of(message(lines.subList(frames.size(), lines.size())) + place);
    }

    /** An exception's own words, and the first line of each of its causes that they do not already hold. */
    private static String message(List<String> lines) {
        List<String> account = lines.stream()
                .takeWhile(line -> !LOGGED.matcher(line).matches())
                .toList();
        String own = account.stream()
                .takeWhile(line -> !FRAME.matcher(line).matches())
                .collect(Collectors.joining("\n"))
                .strip();
        return own
                + account.stream()
                        .filter(line ->
                                line.startsWith("Caused by: ") && !own.contains(line.substring("Caused by: ".length())))
                        .distinct()
                        .map(line -> "\n" + line)
                        .collect(Collectors.joining());
    }

    private static String lastLines(String log) {
        List<String> lines = log.lines()
                .filter(line -> !line.isBlank() && !FRAME.matcher(line).matches())
                .toList();
        return String.join("\n", lines.subList(Math.max(0, lines.size() - LAST_LINES), lines.size()));
    }
}
