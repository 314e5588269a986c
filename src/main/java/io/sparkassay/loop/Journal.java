package io.sparkassay.loop;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.DeserializationFeature;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.config.RunOptions;
import io.sparkassay.finding.Carried;
import io.sparkassay.finding.FolderClaim;
import io.sparkassay.finding.Screening;
import io.sparkassay.saved.Json;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.scenario.Ledger.FileResult;
import io.sparkassay.verdict.ScenarioResult;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * The results of a run as they come, one JSON object to a line, so that a run which is killed has lost nothing.
 * The lines before its start are what it kept of earlier runs.
 */
final class Journal {
    static final String NAME = "assay-journal.jsonl";
    private static final int VERSION = 1;

    private final Path file;
    private boolean broken;

    /** One line. */
    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "entry")
    @JsonSubTypes({
        @JsonSubTypes.Type(value = Start.class, name = "start"),
        @JsonSubTypes.Type(value = Elsewhere.class, name = "elsewhere"),
        @JsonSubTypes.Type(value = Folder.class, name = "folder"),
        @JsonSubTypes.Type(value = OfFile.class, name = "file"),
        @JsonSubTypes.Type(value = OfScenario.class, name = "scenario")
    })
    sealed interface Entry {}

    /** A result that a later run may carry over, while it has the same fingerprint. */
    sealed interface Kept extends Entry {
        String key();

        String fingerprint();

        boolean passed();
    }

    /** The selection is a digest of the scenarios that all the shards of this run share out. */
    record Start(int version, Instant startedAt, String selection, boolean requireGpu, boolean strict)
            implements Entry {
        Start(Instant startedAt, String selection, RunOptions options) {
            this(VERSION, startedAt, selection, options.requireGpu(), options.strict());
        }
    }

    /** A scenario that is left to another shard. */
    record Elsewhere(String scenario, String place) implements Entry {}

    /** A step that began on a folder. The contents are a digest of all its files, whichever shard has them. */
    record Folder(String scenario, int step, FolderClaim claim, int files, String contents) implements Entry {}

    /** The check is the number of its step among those of the scenario that judge a folder. */
    record OfFile(
            String scenario,
            int step,
            int check,
            int place,
            String name,
            String fingerprint,
            Instant ranAt,
            FileResult result)
            implements Kept {
        @Override
        public String key() {
            return keyOf(scenario, check, name);
        }

        static String keyOf(String scenario, int check, String name) {
            return scenario + " " + check + " " + name;
        }

        @Override
        public boolean passed() {
            return result.part().passed();
        }

        /** Its queries, marked if they are not of the run that started then. */
        Screening.Part partIn(Instant run) {
            return ranAt.equals(run) ? result.part() : result.part().withEachQuery(Carried.from(ranAt)::marking);
        }
    }

    /** Only one that passed has its result. */
    record OfScenario(
            String key, String fingerprint, @Nullable ScenarioResult result) implements Kept {
        @Override
        public boolean passed() {
            return result != null;
        }
    }

    Journal(Path out) {
        file = out.resolve(NAME);
    }

    /** A line that cannot be read, such as the one that a kill cut short, is a result that was not saved. */
    List<Entry> read() {
        List<Entry> entries = new ArrayList<>();
        if (!Files.isRegularFile(file)) {
            return entries;
        }
        try (BufferedReader lines =
                new BufferedReader(new InputStreamReader(Files.newInputStream(file), StandardCharsets.UTF_8))) {
            lines.lines().forEach(line -> parse(line).ifPresent(entries::add));
        } catch (IOException | UncheckedIOException e) {
            throw AssayException.infrastructure("Cannot read " + file, e);
        }
        return entries.stream().anyMatch(entry -> entry instanceof Start start && start.version() != VERSION)
                ? List.of()
                : entries;
    }

    /** What passed when it last ran, by its key. */
    static Map<String, Kept> passed(List<Entry> entries) {
        Map<String, Kept> latest = new LinkedHashMap<>();
        all(entries, Kept.class).forEach(kept -> latest.put(kept.key(), kept));
        latest.values().removeIf(kept -> !kept.passed());
        return latest;
    }

    static <T extends Entry> Stream<T> all(List<Entry> entries, Class<T> type) {
        return entries.stream().filter(type::isInstance).map(type::cast);
    }

    /** The earlier journal stays until the new one is whole. */
    synchronized void begin(Collection<? extends Kept> kept, Start start) {
        write(() -> {
            Files.createDirectories(file.toAbsolutePath().getParent());
            Path draft = file.resolveSibling(
                    "." + NAME + "." + ProcessHandle.current().pid());
            try {
                try (Writer lines = Files.newBufferedWriter(draft)) {
                    for (Entry entry : kept) {
                        lines.write(lineOf(entry));
                    }
                    lines.write(lineOf(start));
                }
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        });
    }

    synchronized void add(Entry entry) {
        write(() -> Files.writeString(file, lineOf(entry), StandardOpenOption.APPEND));
    }

    private interface Writing {
        void run() throws IOException;
    }

    /** The run is worth more than its journal. What is left of that goes, lest it vouch for what has since failed. */
    private void write(Writing writing) {
        try {
            if (!broken) {
                writing.run();
            }
        } catch (IOException e) {
            broken = true;
            FileUtils.deleteQuietly(Files.isRegularFile(file) ? file.toFile() : null);
            Progress.say("Results cannot be saved as they come, so --failed will run everything: " + e);
        }
    }

    private static String lineOf(Entry entry) throws IOException {
        return new String(Json.MAPPER.writerFor(Entry.class).writeValueAsBytes(entry), StandardCharsets.UTF_8) + "\n";
    }

    private static Optional<Entry> parse(String line) {
        try {
            return Optional.ofNullable(Json.MAPPER
                            .readerFor(Entry.class)
                            .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                            .<Entry>readValue(line))
                    .filter(ResultsFile::isWhole);
        } catch (IOException | RuntimeException damaged) {
            return Optional.empty();
        }
    }
}
