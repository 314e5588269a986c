package io.sparkassay.chart;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.config.TextFile;
import io.sparkassay.config.Yaml;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A chart on disk, with values on top of its own.
 *
 * @param values the overrides, as a values file would give them
 */
public record Chart(Path folder, ObjectNode values) {
    private static final String RELEASE = "assay";

    /** What {@code helm lint --strict} said. */
    public record Linted(boolean passed, List<String> messages) {}

    public static Chart at(Path folder, String variant) {
        if (!Files.isRegularFile(folder.resolve("Chart.yaml"))) {
            throw AssayException.badInput(folder + " is not a Helm chart: it has no Chart.yaml.");
        }
        return new Chart(folder, new ObjectMapper().createObjectNode().put("variant", variant));
    }

    public Chart with(String yaml) {
        return new Chart(folder, merged(values, Yaml.parse(yaml, "The chart's values"), false));
    }

    public String variant() {
        return values.path("variant").asText();
    }

    public String sparkVersion() {
        return read("Chart.yaml").path("appVersion").asText();
    }

    public Linted lint() {
        return onCopy(copy -> {
            // helm-java's lint takes no values, so they go into the copy's own.
            write(copy.resolve("values.yaml"), merged(read("values.yaml"), values, true));
            LintResult result = new Helm(copy).lint().strict().call();
            return new Linted(
                    !result.isFailed(),
                    result.getMessages().stream()
                            .map(message -> message.replace(copy.toString(), folder.toString()))
                            .toList());
        });
    }

    public Release render() {
        return onCopy(copy -> {
            Path overrides = write(copy.resolveSibling("overrides.json"), values);
            try {
                return Release.parse(new Helm(copy)
                        .template()
                        .withName(RELEASE)
                        .withNamespace(RELEASE)
                        .withValuesFile(overrides)
                        .call());
            } catch (IllegalStateException e) {
                throw AssayException.badInput("Helm cannot render " + this + ": " + e.getMessage());
            }
        });
    }

    @Override
    public String toString() {
        return folder + " (" + variant() + ")";
    }

    private JsonNode read(String name) {
        Path file = folder.resolve(name);
        return Yaml.parse(TextFile.read(file), file.toString());
    }

    /** As Helm merges: maps key by key, and anything else whole. At the last step a null removes its key. */
    private static ObjectNode merged(JsonNode base, JsonNode overrides, boolean last) {
        ObjectNode result = base.deepCopy();
        overrides.properties().forEach(entry -> {
            JsonNode old = result.path(entry.getKey());
            JsonNode value = entry.getValue();
            if (last && value.isNull()) {
                result.remove(entry.getKey());
            } else {
                result.set(entry.getKey(), old.isObject() && value.isObject() ? merged(old, value, last) : value);
            }
        });
        return result;
    }

    /** The copy has no links, each of which Helm would announce on the console. */
    private <T> T onCopy(Function<Path, T> work) {
        try {
            Path scratch = Files.createTempDirectory("assay-chart");
            try (Stream<Path> tree = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
                Path copy = scratch.resolve("chart");
                for (Path path : tree.toList()) {
                    Files.copy(path, copy.resolve(folder.relativize(path).toString()));
                }
                return SignalHandlers.keptThrough(() -> work.apply(copy));
            } finally {
                Folders.delete(scratch);
            }
        } catch (IOException | UncheckedIOException e) {
            throw AssayException.infrastructure("Cannot copy the chart " + folder, e);
        }
    }

    private static Path write(Path file, JsonNode values) {
        try {
            return Files.writeString(file, values.toString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
