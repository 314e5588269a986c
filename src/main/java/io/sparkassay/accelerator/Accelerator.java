package io.sparkassay.accelerator;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Nearest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A plugin that takes operators away from Spark's own engine. Implementations are listed in META-INF/services. A package
 * that needs more than is named here declares an interface, and finds those who implement it with {@link #allWith}.
 */
public interface Accelerator {
    /** Plain Spark. */
    @SuppressWarnings("ClassInitializationDeadlock") // Nothing else names that class, so it is never initialised first.
    Accelerator NONE = new NoAccelerator();

    /** The settings that list plugins. */
    List<String> PLUGIN_LISTS = List.of("spark.plugins", "spark.plugins.defaultList");

    /** Every accelerator on the class path, which leaves out {@link #NONE}. */
    static List<Accelerator> all() {
        return Installed.ALL;
    }

    static <T> List<T> allWith(Class<T> capability) {
        return all().stream()
                .filter(capability::isInstance)
                .map(capability::cast)
                .toList();
    }

    /** The accelerator that these Spark settings load, or {@link #NONE}. */
    static Accelerator loadedBy(Map<String, String> settings) {
        return all().stream()
                .filter(each -> each.isLoadedBy(settings))
                .findFirst()
                .orElse(NONE);
    }

    /** The accelerator that reads this setting, or {@link #NONE}. */
    static Accelerator owning(String key) {
        return all().stream().filter(each -> each.ownsKey(key)).findFirst().orElse(NONE);
    }

    /** The accelerator whose {@link #devicePhrase} a step uses. */
    static Accelerator onDevice(String words) {
        List<String> known = all().stream().map(Accelerator::devicePhrase).toList();
        if (!known.contains(words)) {
            throw AssayException.badInput("Work runs on " + String.join(" or on ", known) + ", not on \"" + words
                    + "\"." + Nearest.hint(words, known));
        }
        return all().get(known.indexOf(words));
    }

    /** Whether a plan's operator only hands data between rows, columns and engines, for Spark or any accelerator. */
    static boolean converts(String operator) {
        return NONE.plans().converts(operator)
                || all().stream().anyMatch(each -> each.plans().converts(operator));
    }

    /** The word after "Spark 4.1.1 with", which is also its {@code toString}. */
    String name();

    /** Where its operators run, as results.json stores it. */
    default String device() {
        return name();
    }

    /** Where its operators run, in the words that follow "on" in a sentence. */
    default String devicePhrase() {
        return device();
    }

    /** Whether it executes on a GPU. On a machine without one, such an accelerator can only plan. */
    default boolean needsGpu() {
        return false;
    }

    /** Its entry in spark.plugins. */
    String pluginClass();

    /** The session setting that turns it on or off. */
    Map<String, String> switched(boolean on);

    PlanDialect plans();

    boolean ownsKey(String key);

    /** Whether this is one of its keys that a session can change. */
    boolean isSessionKey(String key);

    /** Whether a class that a setting names is one of its own. */
    boolean ownsClass(String className);

    boolean ownsJar(String fileName);

    /** A part of a plan that can be left to Spark's own engine. The cheapest to give up come first. */
    enum Part {
        EXPRESSION,
        OPERATOR,
        SCAN
    }

    /** For each kind of part, the pattern of the keys that turn one on or off. Its first group names the part. */
    Map<Part, Pattern> switches();

    /** How to keep operators of ours on the CPU, where they would take the device's time and memory from the user's. */
    default Optional<Declined> declined() {
        return Optional.empty();
    }

    /** The session settings under which a server that only plans shows its operators. */
    default Map<String, String> planning() {
        return switched(true);
    }

    /** Why it may not work behind Spark Connect on this version of Spark. */
    default Optional<String> connectCaveat(String sparkVersion) {
        return Optional.empty();
    }

    /** Whether these Spark settings name its plugin. Spark joins two lists, so that a vendor can keep one to itself. */
    default boolean isLoadedBy(Map<String, String> settings) {
        return PLUGIN_LISTS.stream()
                .anyMatch(key -> settings.getOrDefault(key, "").contains(pluginClass()));
    }

    /** The settings that load it. They are empty if the charts' variants hold them. */
    default Map<String, String> settings() {
        return Map.of();
    }

    /** What a server of ours starts with, when it was asked for these settings. */
    default Map<String, String> launchSettings(Map<String, String> asked, boolean plannerOnly) {
        return asked;
    }

    /** The settings under which its planner explains each query and leaves it to Spark, if it can do that. */
    default Optional<Map<String, String>> screeningSettings() {
        return Optional.empty();
    }

    /** Whether a server with these settings plans for it and executes nothing on it. */
    default boolean onlyPlansUnder(Map<String, String> settings) {
        return false;
    }

    /** A sentence for each way in which these settings make it run on a Spark that it was not built for. */
    default List<String> substitutionsIn(Map<String, String> settings) {
        return List.of();
    }

    /** Why it ended the process that wrote this log, if it did. */
    default Optional<String> causeOfDeathIn(String log) {
        return Optional.empty();
    }

    /** Regular expressions for the lines in which it says that memory ran out. */
    default List<String> outOfMemorySigns() {
        return List.of();
    }

    /** Regular expressions for memory errors that it usually gets over, which count only where one has failed a task. */
    default List<String> outOfMemoryFailures() {
        return List.of();
    }

    /** What to change after this out-of-memory message, if the memory that ran out is the accelerator's. */
    default Optional<String> adviceOnMemory(String sign) {
        return Optional.empty();
    }
}
