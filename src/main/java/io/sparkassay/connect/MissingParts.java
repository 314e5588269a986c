package io.sparkassay.connect;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The step that gives a side what an error says that it lacks. */
final class MissingParts {
    private static final List<Map.Entry<Pattern, String>> STEPS = List.of(
            step(
                    "WITHOUT_HIVE_SUPPORT|Hive support is required|NO_HANDLER_FOR_UDAF|No handler for UDAF|only supported with Hive support|not supported for datasource tables",
                    "Given Hive"),
            step("(?i)find (the )?data source: iceberg|(load|find) .*org\\.apache\\.iceberg", "Given Iceberg"),
            step(
                    "(?i)find (the )?data source: delta|unsupported data source type for direct query on files: delta",
                    "Given Delta Lake"),
            step(
                    "CANNOT_LOAD_FUNCTION_CLASS|DATA_SOURCE_NOT_FOUND|Cannot find catalog plugin class",
                    "Given the jar \"path/to/yours.jar\""));

    private MissingParts() {}

    /** A sentence to follow Spark's words, or nothing. */
    static String advice(String sparksWords) {
        return STEPS.stream()
                .filter(step ->
                        step.getKey().matcher(Echo.beforeContext(sparksWords)).find())
                .findFirst()
                .map(step -> "\nIf the scenario lacks it, add the step: " + step.getValue())
                .orElse("");
    }

    private static Map.Entry<Pattern, String> step(String sign, String step) {
        return Map.entry(Pattern.compile(sign), step);
    }
}
