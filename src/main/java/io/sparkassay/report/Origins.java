package io.sparkassay.report;

import io.cucumber.messages.types.Envelope;
import io.cucumber.messages.types.Examples;
import io.cucumber.messages.types.Feature;
import io.cucumber.messages.types.Scenario;
import io.cucumber.messages.types.TableCell;
import io.cucumber.messages.types.TableRow;
import io.sparkassay.verdict.ScenarioResult.Origin;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where each scenario is written. It is read from the parsed features, so a scenario that never ran has one too. */
final class Origins {
    private final Map<Place, Origin> known = new ConcurrentHashMap<>();

    /** The line of a scenario, or of its row of examples. */
    record Place(URI feature, int line) {}

    void read(Envelope message) {
        message.getGherkinDocument()
                .ifPresent(document -> document.getFeature()
                        .ifPresent(feature -> read(URI.create(document.getUri().orElseThrow()), feature)));
    }

    Origin of(Place place, List<String> tags) {
        Origin origin = Objects.requireNonNull(known.get(place), () -> "No scenario was parsed at " + place);
        return new Origin(
                origin.feature(),
                origin.rule(),
                origin.file(),
                origin.line(),
                origin.description(),
                tags,
                origin.examples());
    }

    private void read(URI uri, Feature feature) {
        feature.getChildren().forEach(child -> {
            child.getScenario().ifPresent(scenario -> read(uri, feature, null, scenario));
            child.getRule()
                    .ifPresent(rule -> rule.getChildren().stream()
                            .flatMap(part -> part.getScenario().stream())
                            .forEach(scenario ->
                                    read(uri, feature, rule.getName().isEmpty() ? null : rule.getName(), scenario)));
        });
    }

    private void read(URI uri, Feature feature, @Nullable String rule, Scenario scenario) {
        String file = file(uri);
        String name = feature.getName().isEmpty() ? file : feature.getName();
        String description = Stream.of(feature.getDescription(), scenario.getDescription())
                .flatMap(String::lines)
                .map(String::strip)
                .collect(Collectors.joining("\n"));
        rowsByLine(scenario)
                .forEach((line, row) -> known.put(
                        new Place(uri, line), new Origin(name, rule, file, line, description, List.of(), row)));
    }

    private static Map<Integer, Map<String, String>> rowsByLine(Scenario scenario) {
        Map<Integer, Map<String, String>> rows = new LinkedHashMap<>();
        rows.put(scenario.getLocation().getLine().intValue(), Map.of());
        for (Examples examples : scenario.getExamples()) {
            List<TableCell> header =
                    examples.getTableHeader().map(TableRow::getCells).orElse(List.of());
            for (TableRow row : examples.getTableBody()) {
                Map<String, String> cells = new LinkedHashMap<>();
                for (int i = 0; i < header.size(); i++) {
                    cells.put(header.get(i).getValue(), row.getCells().get(i).getValue());
                }
                rows.put(row.getLocation().getLine().intValue(), cells);
            }
        }
        return rows;
    }

    private static String file(URI uri) {
        if (!"file".equals(uri.getScheme()) || uri.isOpaque()) {
            return uri.getSchemeSpecificPart();
        }
        Path here = Path.of("").toAbsolutePath();
        Path file = Path.of(uri).normalize();
        return (file.startsWith(here) ? here.relativize(file) : file).toString().replace(File.separatorChar, '/');
    }
}
