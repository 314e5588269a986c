package io.sparkassay.cause;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.Accelerator.Part;
import io.sparkassay.config.Secrets;
import io.sparkassay.connect.Configuration;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.SettingScope;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The changes that might restore a match, in groups from the likeliest and cheapest on. All of them come from what the two
 * builds declare.
 *
 * @param expressions the group that turns off an accelerator's expressions
 */
public record Suspects(List<List<Change>> groups, List<Change> expressions) {
    private static final String ANSI = "spark.sql.ansi.enabled";

    /** Every operator has these, so turning one off says nothing about it. */
    private static final Set<String> STRUCTURAL =
            Set.of("Alias", "AttributeReference", "BoundReference", "Literal", "SortOrder", "AggregateExpression");

    /** The keys are all that the candidate's build reads. */
    public static Suspects of(Session reference, Session candidate, Accelerator accelerator, Set<String> keys) {
        Set<String> given = new TreeSet<>(reference.settings().keySet());
        given.addAll(candidate.settings().keySet());
        Set<String> asked = new TreeSet<>(given);
        asked.addAll(keys);
        asked.removeIf(
                key -> !key.startsWith("spark.sql.") || !SettingScope.isSession(key) || Secrets.isSecretKey(key));
        Set<String> open = new Configuration(candidate).modifiable(asked);
        Set<String> shared = new Configuration(reference).modifiable(open);
        Map<String, String> wanted = new Configuration(reference).values(shared);
        Map<String, String> present = new Configuration(candidate).values(open);
        List<Change> differing = shared.stream()
                .filter(key -> !valueOf(key, wanted).equalsIgnoreCase(valueOf(key, present)))
                .map(key ->
                        new Change(key, valueOf(key, wanted), "The candidate then has the reference's value of it."))
                .toList();
        List<Change> added = open.stream()
                .filter(key -> !shared.contains(key))
                .flatMap(key -> opposite(valueOf(key, present))
                        .map(value -> new Change(
                                key, value, "The reference's Spark has no such switch, and a later Spark may drop it."))
                        .stream())
                .toList();
        Map<Part, List<Change>> parts = new EnumMap<>(Part.class);
        accelerator
                .switches()
                .forEach((part, pattern) -> parts.put(part, switchesOf(accelerator, part, pattern, keys)));

        List<List<Change>> groups = new ArrayList<>();
        groups.add(differing.stream()
                .sorted(Comparator.comparing(change -> !given.contains(change.key())))
                .toList());
        groups.add(added.stream().filter(Suspects::isLegacy).toList());
        groups.addAll(parts.values());
        groups.add(added.stream()
                .filter(change -> !isLegacy(change) && !change.value().equals("true"))
                .toList());
        groups.add(added.stream()
                .filter(change -> !isLegacy(change) && change.value().equals("true"))
                .toList());
        return new Suspects(
                groups.stream().filter(group -> !group.isEmpty()).toList(),
                parts.getOrDefault(Part.EXPRESSION, List.of()));
    }

    /** The groups, after the changes that these errors name and ANSI mode, which is behind most differences of an upgrade. */
    public List<List<Change>> likeliestFirst(String errors) {
        List<Change> likeliest = groups.stream()
                .flatMap(List::stream)
                .filter(change -> errors.contains(change.key()) || change.key().equals(ANSI))
                .toList();
        return Stream.concat(Stream.of(likeliest), groups.stream())
                .filter(group -> !group.isEmpty())
                .toList();
    }

    public int count() {
        return groups.stream().mapToInt(List::size).sum();
    }

    static List<Change> switchesOf(Accelerator accelerator, Part part, Pattern pattern, Set<String> keys) {
        return keys.stream()
                .sorted()
                .map(pattern::matcher)
                .filter(Matcher::matches)
                .filter(key -> !STRUCTURAL.contains(key.group(1)))
                .map(key -> new Change(
                        key.group(),
                        "false",
                        switch (part) {
                            case EXPRESSION ->
                                "Every operator that uses " + key.group(1) + " then leaves "
                                        + accelerator.devicePhrase() + " for Spark's own engine.";
                            case OPERATOR ->
                                "The operator " + key.group(1) + " then leaves " + accelerator.devicePhrase()
                                        + " for Spark's own engine.";
                            case SCAN ->
                                "Spark's own engine then reads the files, and may keep the operators above the scan too.";
                        }))
                .toList();
    }

    private static boolean isLegacy(Change change) {
        return change.key().contains(".legacy.");
    }

    private static String valueOf(String key, Map<String, String> values) {
        return values.getOrDefault(key, Configuration.UNSET);
    }

    private static Optional<String> opposite(String value) {
        return Optional.ofNullable(
                Map.of("true", "false", "false", "true", "corrected", "LEGACY", "exception", "LEGACY")
                        .get(value.toLowerCase(Locale.ROOT)));
    }
}
