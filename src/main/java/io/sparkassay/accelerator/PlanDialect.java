package io.sparkassay.accelerator;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** How an accelerator shows in a physical plan and in the driver's log. Operators go by the names that a plan prints. */
public interface PlanDialect {
    /**
     * Why an operator, or an expression in it, was left to Spark.
     *
     * @param bridged only the expression was, and the operator is the accelerator's
     */
    record Reason(String operator, boolean bridged, String text) {}

    /**
     * What its planner says of one operator of a plan that it does not run.
     *
     * @param line its line in the explanation, from 0
     * @param depth greater than that of the operator which takes its output
     */
    record Ruling(String operator, int line, int depth, boolean taken, List<Reason> reasons) {}

    /** The rulings in one message of the accelerator's {@link #logger}, from the top of the plan down. */
    default List<Ruling> rulingsIn(String explanation) {
        return List.of();
    }

    /** The name without the accelerator's mark. That of any other operator is returned as it is. */
    String plainName(String operator);

    /**
     * Whether the operator is the accelerator's own.
     *
     * @param consumer the operator that takes its output, or "" if there is none
     */
    default boolean runs(String operator, String consumer) {
        return !plainName(operator).equals(operator);
    }

    /** Whether the operator only changes the form of the data, or hands it from one engine to the other. */
    default boolean converts(String operator) {
        return plainName(operator).matches("ColumnarToRow|RowToColumnar");
    }

    /** The setting that turns its native scan on, if it has one. Such a scan opens files without Hadoop. */
    default Optional<String> nativeScanSwitch() {
        return Optional.empty();
    }

    default boolean scansNatively(String operator) {
        return false;
    }

    /** Whether it has a writer for this file format, such as "parquet", that needs no further setting. */
    default boolean writes(String format) {
        return false;
    }

    /** Rewrites the line of an accelerated operator as Spark would print it, near enough to tell what it computes. */
    default String inSparksWords(String line) {
        return plainName(line);
    }

    /** The session settings under which the accelerator gives its reasons for each fallback. */
    default Map<String, String> explainSettings() {
        return Map.of();
    }

    /** The logger through which the accelerator explains its plans, or "none". */
    default String logger() {
        return "none";
    }

    /** The reasons in a driver's log, or in the notes that it adds to a plan. */
    default List<Reason> reasonsIn(String text) {
        return List.of();
    }

    /** Its way to hand an expression back to Spark from inside one of its own operators, if it has one. */
    default Optional<Bridge> bridge() {
        return Optional.empty();
    }

    /** Empty if its planner does not tell where its answers may differ. */
    default Optional<KnownDifference.Source> differences() {
        return Optional.empty();
    }

    /** The cure for a fallback with these reasons, of an operator with these arguments. */
    default Optional<String> fix(String reasons, String arguments) {
        if (reasons.contains("TimestampNTZ") || reasons.contains("TIMESTAMP_NTZ")) {
            return Optional.of(
                    "Read TIMESTAMP_NTZ columns as TIMESTAMP: set spark.sql.parquet.inferTimestampNTZ.enabled=false"
                            + " and spark.sql.session.timeZone=UTC on both sides.");
        }
        return settingNamedIn(reasons)
                .map(setting -> "Set " + setting + "=true, and check that the results still match.");
    }

    /** The key that a reason says to set to true. */
    static Optional<String> settingNamedIn(String reasons) {
        return Pattern.compile("(?i)\\bset '?(spark\\.[\\w.]+\\w)'?(?: to | ?= ?)'?true")
                .matcher(reasons)
                .results()
                .findFirst()
                .map(setting -> setting.group(1));
    }

    /** Spark's own code, run for an expression inside an accelerated operator. */
    interface Bridge {
        /** The name by which a scenario allows it. */
        String name();

        /** Whether an operator with these arguments, and this note of the accelerator's, appears to use it. */
        boolean shownBy(String arguments, String note);

        /** The session settings under which an operator that needs it is left to Spark as a whole. */
        Map<String, String> closed();

        /**
         * Whether a plan can use it without showing so.
         *
         * @param annotated the plan has the accelerator's notes
         * @param components the jars or artifacts that the server is known to have loaded
         */
        default boolean mayHide(boolean annotated, List<String> components) {
            return false;
        }

        /** Whether the arguments of an operator that was printed at this time, with these jars loaded, can hold it. */
        default boolean mayBeInArguments(List<String> components, Instant printed) {
            return false;
        }
    }
}
