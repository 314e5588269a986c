package io.sparkassay.stored;

import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;

/**
 * Reads JSON objects as a column for each key, which holds the value as it is written. Spark's own reader would merge
 * keys that differ in case, round numbers, and make 1 and "1" alike.
 */
final class JsonMembers {
    static final String STRING = "\"(?:[^\"\\\\]++|\\\\.)*+\"";

    private static final int MOST_KEYS = 1000;
    private static final int DEEPEST = 16;

    /** Below this depth, the order of keys and the space between them count. */
    private static final int DEEPEST_SORTED = 4;

    private static final String KEY = STRING + "\\s*+:\\s*+";
    private static final String VALUE = "(?:" + STRING + "|" + nested(DEEPEST) + "|[^\\s,:\\[\\]{}\"]++)";
    private static final String MEMBER = "\\G\\s*+[{,]\\s*+(" + STRING + ")\\s*+:\\s*+(" + VALUE + ")";
    private static final String PART = "(?:" + KEY + ")?+" + VALUE;
    private static final String OBJECT = "\\A\\s*+\\{\\s*+" + listOf(KEY + VALUE, "}") + "\\s*+\\z";
    private static final String CONTAINER = "\\A[\\[{]\\s*+" + listOf(PART, "[\\]}]") + "\\z";

    /** Stands for a line that is not one object with distinct keys. A real key has its quotes. */
    private static final String MALFORMED = "";

    private final FileSet.View members;
    private final Map<String, Key> keys = new TreeMap<>();

    /** @param nulls how often it is written as null, or holds a key that is */
    private record Key(boolean nested, long nulls) {}

    /** Reads every line once, for the keys. */
    JsonMembers(FileSet files, Session session) {
        FileSet.View lines = TextLines.of(files, session);
        FileSet.View text = wrapped(lines, List.of(TextLines.TEXT + " AS assay_text"));
        FileSet.View split = wrapped(
                text,
                List.of(
                        "assay_text RLIKE " + Sql.literal(OBJECT) + " AS assay_whole",
                        "regexp_extract_all(assay_text, " + Sql.literal(MEMBER) + ", 1) AS assay_keys",
                        "regexp_extract_all(assay_text, " + Sql.literal(MEMBER) + ", 2) AS assay_values"));
        members = wrapped(
                split,
                List.of("IF(assay_whole AND size(array_distinct(assay_keys)) = size(assay_keys),"
                        + " map_from_arrays(assay_keys, assay_values), map('', '')) AS assay_members"));
        for (Row key : session.execute("SELECT key, bool_or(left(value, 1) IN ('{', '[')),"
                + " sum(IF(value = 'null', 1, IF(left(value, 1) IN ('{', '['), regexp_count(value, "
                + Sql.literal("\"\\s*:\\s*null") + "), 0))) FROM (SELECT explode(assay_members) FROM " + members.name()
                + ") GROUP BY key LIMIT " + (MOST_KEYS + 1))) {
            keys.put(key.getString(0), new Key(key.getBoolean(1), key.getLong(2)));
        }
    }

    /** Empty if either is not made of objects with a limited number of keys. */
    static Optional<Pairing.Joint> jointly(JsonMembers reference, JsonMembers candidate) {
        BothSides<JsonMembers> both = new BothSides<>(reference, candidate);
        List<String> all = Stream.of(reference, candidate)
                .flatMap(side -> side.keys.keySet().stream())
                .distinct()
                .sorted()
                .toList();
        if (all.isEmpty() || all.size() > MOST_KEYS || all.contains(MALFORMED)) {
            return Optional.empty();
        }
        List<String> cells = new ArrayList<>();
        BothSides<Storage> nulls = both.map(side -> new Storage());
        for (String key : all) {
            BothSides<Key> seen = both.map(side -> side.keys.getOrDefault(key, new Key(false, 0)));
            String cell = "assay_members[" + Sql.literal(key) + "]";
            // A null and a missing key are taken for the same only where that is then reported.
            boolean lenient = seen.reference().nulls() != seen.candidate().nulls();
            if (lenient) {
                String fact = "number of null keys written in " + key;
                nulls.reference().with(fact, String.valueOf(seen.reference().nulls()));
                nulls.candidate().with(fact, String.valueOf(seen.candidate().nulls()));
            }
            String value = seen.reference().nested() || seen.candidate().nested()
                    ? bound(cell, "v0", sorted("v0", 1, lenient))
                    : cell;
            cells.add((lenient ? "IF(" + cell + " = 'null', NULL, " + value + ")" : value) + " AS "
                    + Sql.identifier(key.substring(1, key.length() - 1)));
        }
        return Optional.of(new Pairing.Joint(() -> both.map(side -> side.members.select(cells)), nulls));
    }

    /** Whether it has no key beside these. */
    boolean hasOnly(List<String> names) {
        return keys.keySet().stream()
                .allMatch(key -> !key.equals(MALFORMED) && names.contains(key.substring(1, key.length() - 1)));
    }

    /** The value with each object's keys in order. A map's order differs between releases, and means nothing. */
    private static String sorted(String value, int depth, boolean withoutNulls) {
        if (depth > DEEPEST_SORTED) {
            return value;
        }
        String part = "p" + depth;
        String inner = "v" + depth;
        String list = "l" + depth;
        String parts =
                "regexp_extract_all(%s, %s, 1)".formatted(value, Sql.literal("\\G\\s*+[\\[{,]\\s*+(" + PART + ")"));
        if (withoutNulls) {
            parts = "filter(%s, n%d -> n%2$d NOT RLIKE %s)"
                    .formatted(parts, depth, Sql.literal("\\A" + KEY + "null\\z"));
        }
        String each = "concat(regexp_extract(%s, %s, 1), %s)"
                .formatted(
                        part,
                        Sql.literal("\\A(" + STRING + "\\s*+:)"),
                        bound(
                                "regexp_replace(" + part + ", " + Sql.literal("\\A" + KEY) + ", '')",
                                inner,
                                sorted(inner, depth + 1, withoutNulls)));
        String joined =
                "concat(left(%1$s, 1), array_join(IF(left(%1$s, 1) = '{', array_sort(%2$s), %2$s), ','), right(%1$s, 1))"
                        .formatted(value, list);
        return "IF(%s RLIKE %s, %s, %1$s)"
                .formatted(
                        value,
                        Sql.literal(CONTAINER),
                        bound("transform(" + parts + ", " + part + " -> " + each + ")", list, joined));
    }

    /** SQL has no other way to name a value inside an expression. */
    private static String bound(String value, String name, String body) {
        return "transform(array(" + value + "), " + name + " -> " + body + ")[0]";
    }

    private static FileSet.View wrapped(FileSet.View view, List<String> expressions) {
        return new FileSet.View("(" + view.select(expressions) + ")", view.partitions());
    }

    private static String nested(int depth) {
        return "[\\[{](?:" + STRING + "|[^\\[\\]{}\"]++" + (depth == 1 ? "" : "|" + nested(depth - 1)) + ")*+[\\]}]";
    }

    private static String listOf(String item, String end) {
        return "(?:" + item + "\\s*+(?:,\\s*+|(?=" + end + ")))*+" + end;
    }
}
