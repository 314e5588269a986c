package io.sparkassay.lint;

import io.sparkassay.config.Secrets;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * One thing that is wrong with a configuration.
 *
 * @param rule the rule's lasting name, such as {@code trailing-comment}
 * @param key the setting to look at, or empty for the file as a whole
 */
public record Problem(Severity severity, String rule, String key, String message, Fix fix) {
    /** The rules whose problem exists only on some versions of Spark. */
    static final Set<String> OF_ONE_VERSION = Set.of("shuffle-manager", "scala-version");

    /** An error stops Spark, or makes a setting do nothing. A warning wastes resources or depends on the cluster. */
    public enum Severity {
        ERROR,
        WARNING;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** One line, and the fix indented below it. */
    public String text() {
        return Secrets.hide("%s: %s [%s]".formatted(severity, message, rule)
                + fix.lines().stream().map(line -> "\n    " + line).collect(Collectors.joining()));
    }

    public static Problem error(String rule, String key, String message, Fix fix) {
        return new Problem(Severity.ERROR, rule, key, message, fix);
    }

    public static Problem warning(String rule, String key, String message, Fix fix) {
        return new Problem(Severity.WARNING, rule, key, message, fix);
    }

    /** Whether it is an error about a key that does not exist. */
    public boolean isMisspelling() {
        return rule.equals("unknown-key") && severity == Severity.ERROR;
    }
}
