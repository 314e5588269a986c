package io.sparkassay.config;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Layers the sources of {@link Settings} and explains what is wrong in them. */
final class SettingsReader {
    private static final String PREFIX = "assay.";
    private static final List<String> DEFAULTS = List.of("core", "compare", "timing", "probes", "kafka");
    private static final Set<String> RUN_OPTIONS = Set.of(
            "config",
            "out",
            "tags",
            "features",
            "require-gpu",
            "requireGpu",
            "strict",
            "keep-servers",
            "keepServers",
            "offline",
            "failed",
            "shard",
            "parallel");

    private SettingsReader() {}

    static Settings read(@Nullable Path file, Properties overrides) {
        ObjectNode tree = Yaml.MAPPER.createObjectNode();
        DEFAULTS.forEach(name -> merge(tree, Yaml.resource("config/defaults/" + name + ".yaml")));
        if (file != null) {
            merge(tree, Yaml.parse(TextFile.read(file), file.toString()));
        }
        Settings settings = bind(tree, String.valueOf(file));
        List<String> properties = overrides.stringPropertyNames().stream()
                .filter(property ->
                        property.startsWith(PREFIX) && !RUN_OPTIONS.contains(property.substring(PREFIX.length())))
                .sorted()
                .toList();
        // They are judged together, since one may be valid only beside another.
        properties.forEach(property -> override(tree, property, overrides.getProperty(property)));
        return properties.isEmpty() ? settings : bind(tree, "-D" + String.join(", -D", properties));
    }

    private static void merge(ObjectNode base, JsonNode layer) {
        for (Map.Entry<String, JsonNode> entry : layer.properties()) {
            JsonNode value = entry.getValue();
            if (base.get(entry.getKey()) instanceof ObjectNode section && value.isObject()) {
                merge(section, value);
            } else if (!value.isNull() || !base.has(entry.getKey())) {
                base.set(entry.getKey(), value);
            }
        }
    }

    private static void override(ObjectNode tree, String property, String value) {
        String key = property.substring(PREFIX.length());
        List<String> sections = Arrays.stream(Settings.class.getRecordComponents())
                .map(RecordComponent::getName)
                .toList();
        if (!key.contains(".") && !sections.contains(key)) {
            throw AssayException.badInput("-D" + property + " is not an option." + Nearest.hint(key, RUN_OPTIONS));
        }
        ObjectNode section = tree;
        boolean inSparkKeys = false;
        // Spark's keys have dots of their own.
        while (key.contains(".") && !inSparkKeys) {
            String name = key.substring(0, key.indexOf('.'));
            section = section.get(name) instanceof ObjectNode child ? child : section.putObject(name);
            key = key.substring(name.length() + 1);
            inSparkKeys = name.equals("settings");
        }
        section.put(key, value);
    }

    private static Settings bind(JsonNode tree, String source) {
        requireKnownKeys(tree, Settings.class, "", source);
        try {
            return Yaml.MAPPER.treeToValue(tree, Settings.class);
        } catch (MismatchedInputException e) {
            throw AssayException.badInput(source + ": \"" + keyOf(e) + "\" must be " + formOf(e.getTargetType()) + ".");
        } catch (JsonProcessingException e) {
            String cause = e.getCause() instanceof AssayException ours ? ours.getMessage() : e.getOriginalMessage();
            throw AssayException.badInput(source + ": " + cause);
        }
    }

    /** Before binding, because a record would first complain of the key that the misspelling left out. */
    private static void requireKnownKeys(JsonNode node, Type type, String path, String source) {
        for (Map.Entry<String, JsonNode> entry : node.properties()) {
            String key = path + entry.getKey();
            if (type instanceof ParameterizedType map && map.getRawType() == Map.class) {
                requireKnownKeys(entry.getValue(), map.getActualTypeArguments()[1], key + ".", source);
            } else if (type instanceof Class<?> section && section.isRecord()) {
                Map<String, Type> known = Arrays.stream(section.getRecordComponents())
                        .collect(Collectors.toMap(RecordComponent::getName, RecordComponent::getGenericType));
                Type expected = known.get(entry.getKey());
                if (expected == null) {
                    throw AssayException.badInput(
                            source + ": unknown key \"" + key + "\"." + Nearest.hint(entry.getKey(), known.keySet()));
                }
                requireKnownKeys(entry.getValue(), expected, key + ".", source);
            }
        }
    }

    private static String keyOf(JsonMappingException error) {
        return error.getPath().stream()
                .map(step -> step.getFieldName() == null ? String.valueOf(step.getIndex()) : step.getFieldName())
                .collect(Collectors.joining("."));
    }

    private static String formOf(@Nullable Class<?> type) {
        if (type == null || type == String.class) {
            return "a single value";
        }
        if (type == boolean.class || type == Boolean.class) {
            return "true or false";
        }
        if (type == double.class || type == Double.class) {
            return "a number";
        }
        if (type.isPrimitive() || Number.class.isAssignableFrom(type)) {
            return "a whole number";
        }
        if (type.isEnum()) {
            return "one of " + Arrays.toString(type.getEnumConstants());
        }
        return Collection.class.isAssignableFrom(type) ? "a list" : "a section of \"key: value\" lines";
    }
}
