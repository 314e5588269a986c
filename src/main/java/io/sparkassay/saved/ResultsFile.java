package io.sparkassay.saved;

import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Words;
import io.sparkassay.verdict.Claims;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import io.sparkassay.verdict.Verdict;
import java.io.IOException;
import java.io.Reader;
import java.lang.reflect.RecordComponent;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** results.json. docs/report.md defines the format: keys may be added within a version, and none changes. */
public final class ResultsFile {
    public static final String NAME = "results.json";

    private static final int FORMAT_VERSION = 1;
    private static final long MAX_BYTES = 256L << 20;

    private ResultsFile() {}

    /** Reads a results.json, or the one in a run's folder. */
    public static RunResult read(Path path) {
        Path file = Files.isDirectory(path) ? path.resolve(NAME) : path;
        JsonNode tree = parse(file);
        JsonNode version = tree.path("formatVersion");
        if (!version.isInt()) {
            throw notResults(file, "it has no formatVersion");
        }
        if (version.intValue() != FORMAT_VERSION) {
            throw AssayException.badInput(file + " has format version " + version
                    + ", and this Spark Assay reads version " + FORMAT_VERSION + ". Use the release that wrote it.");
        }
        try {
            RunResult result = Json.MAPPER.treeToValue(tree, RunResult.class);
            requireWhole(result, "", file);
            requireUsableIds(result, file);
            return result;
        } catch (JsonMappingException e) {
            String place = e.getPath().stream()
                    .map(step -> "/" + Objects.requireNonNullElse(step.getFieldName(), String.valueOf(step.getIndex())))
                    .collect(Collectors.joining());
            throw notResults(file, place + " is missing or not valid");
        } catch (JsonProcessingException | ReflectiveOperationException e) {
            throw AssayException.infrastructure("Cannot read " + file, e);
        }
    }

    public static byte[] bytes(RunResult result, Verdict verdict) {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (Status status : Status.values()) {
            counts.put(Words.lower(status), result.count(status));
        }
        return Json.bytes(new Stored(
                FORMAT_VERSION, verdict.recommendation(), verdict.headline(), Claims.ranOnGpu(result), counts, result));
    }

    private static JsonNode parse(Path file) {
        if (!Files.isRegularFile(file)) {
            throw AssayException.badInput("There is no file " + file + ".");
        }
        if (file.toFile().length() > MAX_BYTES) {
            throw AssayException.badInput(file + " is larger than the limit of 256 MiB for a results file.");
        }
        try (Reader text = TextFile.open(file)) {
            return Json.MAPPER
                    .reader()
                    .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(text);
        } catch (JsonProcessingException e) {
            String line =
                    e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
            throw notResults(file, "its JSON is cut short, malformed or nested too deeply" + line);
        } catch (CharacterCodingException e) {
            throw TextFile.undecodable(file);
        } catch (IOException e) {
            throw AssayException.badInput("Cannot read " + file + ": " + e);
        }
    }

    /** Whether a record that was read has all that its type requires. */
    public static boolean isWhole(Object read) {
        try {
            requireWhole(read, "", Path.of(""));
            return true;
        } catch (AssayException | ReflectiveOperationException lacking) {
            return false;
        }
    }

    /** Jackson leaves a missing key null, so hold the file to the records' own nullability. */
    private static void requireWhole(@Nullable Object value, String place, Path file)
            throws ReflectiveOperationException {
        if (value == null) {
            throw notResults(file, place + " is missing");
        }
        if (value instanceof List<?> items) {
            for (int i = 0; i < items.size(); i++) {
                requireWhole(items.get(i), place + "/" + i, file);
            }
        } else if (value instanceof Record && !(value instanceof Evidence)) {
            for (RecordComponent part : value.getClass().getRecordComponents()) {
                part.getAccessor().setAccessible(true);
                Object held = part.getAccessor().invoke(value);
                if (held != null || !part.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                    requireWhole(held, place + "/" + part.getName(), file);
                }
            }
        }
    }

    /** An id becomes a file name inside the page, where Allure does not escape it. */
    private static void requireUsableIds(RunResult result, Path file) {
        Set<String> seen = new HashSet<>();
        for (ScenarioResult scenario : result.scenarios()) {
            if (!scenario.id().matches("[\\w-]+") || !seen.add(scenario.id())) {
                throw notResults(file, "the id of \"" + scenario.name() + "\" is repeated or not valid");
            }
        }
    }

    private static AssayException notResults(Path file, String cause) {
        return AssayException.badInput(file + " is not a results.json from assay run: " + cause + ".");
    }

    /** The result, under a summary that is worked out from it and never read back. */
    @JsonPropertyOrder({"formatVersion", "recommendation", "headline", "ranOnGpu", "counts"})
    record Stored(
            int formatVersion,
            Verdict.Recommendation recommendation,
            String headline,
            boolean ranOnGpu,
            Map<String, Long> counts,
            @JsonUnwrapped RunResult result) {}
}
