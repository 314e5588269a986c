package io.sparkassay.connect;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Secrets;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.apache.spark.SparkThrowable;
import org.jspecify.annotations.Nullable;

/** Spark refused a query or failed while running it. The server itself is well. */
public final class QueryError extends AssayException {
    private static final long serialVersionUID = 1L;
    private static final Pattern CLASS_NAME = Pattern.compile("[A-Z][A-Z_0-9.]*");

    /** A class opens a message, or that of an exception which the message wraps. */
    private static final Pattern NAMED_CLASS = Pattern.compile(
            "(?:^|(?:Exception|Error|exception|failed|INTERNAL): )\\[([A-Z][A-Z_0-9]{3,}(?:\\.[A-Z_0-9]+)?)]");

    private static final Pattern TRACE = Pattern.compile("(?s)\\n(\\tat |\\s*JVM stacktrace:|Driver stacktrace:).*");
    private static final Pattern PLAN = Pattern.compile(";\\n['!~]?[A-Z]");
    private static final int LONGEST = 1500;

    private final String words;

    QueryError(String server, String message, @Nullable Throwable cause) {
        super(Kind.QUERY_ERROR, server + ": " + cut(words(message, cause)) + MissingParts.advice(message), cause);
        this.words = words(message, cause);
    }

    /** An error that a log tells of. */
    public static QueryError logged(String source, String message) {
        return new QueryError(source, Secrets.hide(message), null);
    }

    /** Without the stack trace and the plan, and with the place in the query if Spark gives it. */
    private static String words(String message, @Nullable Throwable cause) {
        String text = TRACE.matcher(message).replaceFirst("").strip();
        Matcher plan = PLAN.matcher(Echo.beforeContext(text));
        text = plan.find() ? text.substring(0, plan.start()) : text;
        return cause instanceof SparkException spark && spark.getQueryContext().length > 0 && !text.contains("\n== ")
                ? (text + "\n" + spark.getQueryContext()[0].summary()).strip()
                : text;
    }

    private static String cut(String text) {
        return text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text;
    }

    /** Such as DIVIDE_BY_ZERO. */
    public Optional<String> errorClass() {
        return Stream.concat(namedClasses(), reportedClasses()).findFirst();
    }

    /** A sentence that names the step which may be missing, or nothing. */
    public String advice() {
        return MissingParts.advice(words);
    }

    /** Whether a managed platform forbids what Spark itself allows, as serverless Databricks does most settings and all caching. */
    public boolean isRestriction() {
        return errorClass()
                .filter(name ->
                        name.startsWith("CONFIG_NOT_AVAILABLE") || name.startsWith("NOT_SUPPORTED_WITH_SERVERLESS"))
                .isPresent();
    }

    /** Spark's own words, without the stack trace. */
    public String sparkMessage() {
        return cut(words);
    }

    /**
     * Whether this is the expected error of the query: one of that class or of a subclass, or one with that text in
     * words that do not merely repeat the query.
     */
    public boolean says(String expected, String sql) {
        Echo echo = new Echo(sql);
        boolean raised = echo.raisesErrors()
                && reportedClasses().allMatch(name -> name.startsWith("USER_RAISED") || name.startsWith("_LEGACY"))
                && namedClasses().allMatch(name -> name.startsWith("USER_RAISED") || echo.hasClass(name));
        if (!CLASS_NAME.matcher(expected).matches() || errorClass().isEmpty()) {
            return raised ? Echo.beforeContext(words).contains(expected) : echo.isBeyond(expected, words);
        }
        // A class is not looked for in the message, which suggests the cures of other classes.
        return Stream.concat(reportedClasses(), namedClasses().filter(name -> !echo.hasClass(name)))
                        .anyMatch(name -> (name + ".").startsWith(expected + "."))
                || (raised
                        && Echo.beforeContext(words).replaceAll("\\[[^]]*]", "").contains(expected));
    }

    /** Spark 3.5 gives classes in no other way. */
    private Stream<String> namedClasses() {
        return NAMED_CLASS.matcher(Echo.beforeContext(words)).results().map(found -> found.group(1));
    }

    private Stream<String> reportedClasses() {
        return Stream.iterate(getCause(), Objects::nonNull, Throwable::getCause)
                .flatMap(cause ->
                        Stream.ofNullable(cause instanceof SparkThrowable spark ? spark.getCondition() : null));
    }
}
