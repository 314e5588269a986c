package io.sparkassay.stored;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a saved Spark ML model without the time, the release and the random ids that every save has anew. */
final class SavedModel {
    private static final String ID = "(?<=\\w)_\\p{XDigit}{12}(?!\\p{Alnum})";
    private static final Pattern STAGE = Pattern.compile("((?:^|/)stages/\\d+_\\w+?)" + ID);
    private static final List<String> OF_THE_SAVE = List.of("timestamp", "sparkVersion", "uid");
    private static final String DEFAULTS = "defaultParamMap";

    private SavedModel() {}

    /** A pipeline names the folder of each stage by its id. */
    static String withoutIds(String path) {
        return STAGE.matcher(path).replaceAll("$1");
    }

    /** A query with a row for each entry, if the files are a model's metadata. Defaults are in {@link #describe}. */
    static Optional<String> metadata(FileSet files, Session session) {
        return entries(files, session)
                .map(entries -> entries.entrySet().stream()
                        .filter(entry -> !entry.getKey().startsWith(DEFAULTS))
                        .map(entry -> "(" + Sql.literal(entry.getKey()) + ", " + Sql.literal(entry.getValue()) + ")")
                        .collect(Collectors.joining(", ", "SELECT * FROM VALUES ", " AS metadata(entry, value)")));
    }

    /** A release may add a parameter, so only the defaults that both sides have are compared. */
    static void describe(FileSet files, Session session, Storage storage) {
        entries(files, session)
                .ifPresent(entries -> entries.forEach((key, value) -> {
                    if (key.startsWith(DEFAULTS + ".")) {
                        storage.with("default of " + key.substring(DEFAULTS.length() + 1), value);
                    }
                }));
    }

    /** An ensemble keeps the metadata of each tree in the second of three columns, whose names differ between releases. */
    static Optional<String> trees(FileSet files, Session session, String view) {
        return Optional.of(view)
                .filter(unused -> files.parts().root().endsWith("/treesMetadata"))
                .map(name -> List.of(session.schema("SELECT * FROM " + name).fieldNames()))
                .filter(columns -> columns.size() == 3)
                .map(columns -> columns.stream().map(Sql::identifier).toList())
                .map(columns -> "SELECT %s, coalesce(get_json_object(%s, '$.class'), %2$s) AS %2$s, %s FROM %s"
                        .formatted(columns.get(0), columns.get(1), columns.get(2), view));
    }

    private static Optional<Map<String, String>> entries(FileSet files, Session session) {
        boolean oneSmallPart = files.parts().root().endsWith("/metadata")
                && files.parts().files().stream()
                                .filter(file -> file.size() > 0)
                                .count()
                        == 1;
        List<String> lines = oneSmallPart ? TextLines.sample(files, session) : List.of();
        JsonNode saved;
        try {
            saved = new ObjectMapper().readTree(lines.size() == 1 ? lines.get(0).replaceAll(ID, "") : "{}");
        } catch (JsonProcessingException notAModel) {
            return Optional.empty();
        }
        if (!Stream.concat(OF_THE_SAVE.stream(), Stream.of("class", "paramMap")).allMatch(saved::has)) {
            return Optional.empty();
        }
        Map<String, String> entries = new TreeMap<>();
        flatten("", saved, entries);
        entries.keySet().removeAll(OF_THE_SAVE);
        return Optional.of(entries);
    }

    private static void flatten(String path, JsonNode node, Map<String, String> entries) {
        if (node.isObject()) {
            node.properties()
                    .forEach(member ->
                            flatten((path.isEmpty() ? "" : path + ".") + member.getKey(), member.getValue(), entries));
        } else {
            entries.put(path, node.toString());
        }
    }
}
