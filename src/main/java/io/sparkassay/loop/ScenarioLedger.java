package io.sparkassay.loop;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Settings;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.Carried;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.FolderClaim;
import io.sparkassay.finding.Screening;
import io.sparkassay.saved.Json;
import io.sparkassay.scenario.Ledger;
import io.sparkassay.scenario.Ledger.FileResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One scenario's part of the logbook. A result is carried over only under the fingerprint of all that it rests on. */
public final class ScenarioLedger implements Ledger {
    private final Logbook logbook;
    private final String id;
    private final ScenarioText written;
    private final boolean ours;
    private final String code;
    private final Stamps stamps;
    private final List<Screening> folders = new ArrayList<>();
    private String ofTheSetting = "";
    private String ofTheWhole = "";
    private @Nullable ScenarioResult carried;

    ScenarioLedger(Logbook logbook, String id, ScenarioText written, boolean ours, String code) {
        this.logbook = logbook;
        this.id = id;
        this.written = written;
        this.ours = ours;
        this.code = code;
        this.stamps = new Stamps(logbook.options().out());
    }

    @Override
    public Optional<String> begin(Settings settings) {
        RunOptions options = logbook.options();
        if (!ours) {
            return Optional.of("It is left to another shard than " + options.shard() + ".");
        }
        takeFingerprints(settings, options);
        carried = logbook.passedBefore(Journal.OfScenario.class, id, ofTheWhole)
                .map(Journal.OfScenario::result)
                .filter(earlier -> !isAShareOfIt()
                        && earlier.evidence(Accepted.class)
                                .flatMap(each -> each.accepted().stream())
                                .noneMatch(Accepted.Entry::hasEnded))
                .orElse(null);
        return Optional.ofNullable(carried)
                .map(earlier -> Carried.from(earlier.startedAt()).sentence());
    }

    /** A file's result does not rest on the other files of its folder, nor on acceptances that it did not use. */
    private void takeFingerprints(Settings settings, RunOptions options) {
        List<ScenarioText.Step> steps =
                written.steps().stream().filter(step -> !step.accepts()).toList();
        JsonNode given = Json.MAPPER.valueToTree(settings);
        List<String> texts = new ArrayList<>();
        steps.stream().filter(step -> step.folder().isEmpty()).forEach(step -> {
            texts.add(step.text());
            texts.addAll(step.arguments());
        });
        addValues(given.path("taxi"), texts);
        addValues(given.path("spark"), texts);
        given.path("targets").findValues("settings").forEach(values -> addValues(values, texts));
        ofTheSetting = Cache.digest(String.join(
                "\n",
                code,
                given.toString(),
                options.strict() + " " + options.requireGpu(),
                steps.stream().map(ScenarioText.Step::words).toList().toString(),
                stamps.ofNamedIn(texts)));
        ofTheWhole = Cache.digest(String.join(
                "\n",
                ofTheSetting,
                written.steps().stream().map(ScenarioText.Step::words).toList().toString(),
                steps.stream()
                        .flatMap(step -> step.folder().stream())
                        .map(this::ofFolder)
                        .toList()
                        .toString()));
    }

    private String ofFolder(String pattern) {
        try {
            return stamps.of(
                    SqlFiles.read(pattern).stream().map(SqlFiles.SqlFile::path).toList());
        } catch (AssayException | IllegalArgumentException unreadable) {
            // The step says what is wrong when it runs.
            return UUID.randomUUID().toString();
        }
    }

    private static void addValues(JsonNode node, List<String> texts) {
        if (node.isTextual()) {
            texts.add(node.asText());
        }
        node.forEach(child -> addValues(child, texts));
    }

    @Override
    public Folder open(int line, FolderClaim claim, List<SqlFiles.SqlFile> files, String surroundings) {
        List<ScenarioText.Step> before =
                written.steps().stream().takeWhile(each -> each.line() != line).toList();
        int step = before.size();
        int check =
                (int) before.stream().filter(each -> each.folder().isPresent()).count();
        String contents = files.stream()
                .map(file -> file.name() + " " + stamps.ofContents(file.path()))
                .collect(Collectors.joining("\n"));
        logbook.keep(new Journal.Folder(id, step, claim, files.size(), Cache.digest(contents)));
        String shared = Cache.digest(ofTheSetting + surroundings);
        Screening finished = claim.screening();
        synchronized (folders) {
            folders.add(finished);
        }
        return new Folder() {
            @Override
            public Optional<FileResult> passedBefore(int place, Predicate<FileResult> stillHolds) {
                return logbook.passedBefore(
                                Journal.OfFile.class,
                                Journal.OfFile.keyOf(id, check, files.get(place).name()),
                                fingerprint(place))
                        .filter(earlier -> stillHolds.test(earlier.result()))
                        .map(earlier -> keep(place, earlier.ranAt(), earlier.result()));
            }

            @Override
            public void keep(int place, FileResult result) {
                keep(place, logbook.startedAt(), result);
            }

            private FileResult keep(int place, Instant ranAt, FileResult result) {
                Journal.OfFile entry = new Journal.OfFile(
                        id, step, check, place, files.get(place).name(), fingerprint(place), ranAt, result);
                Screening.Part part = entry.partIn(logbook.startedAt());
                if (logbook.keep(entry)) {
                    synchronized (folders) {
                        finished.add(part);
                    }
                }
                return new FileResult(result.hasSql(), part, result.notes());
            }

            private String fingerprint(int place) {
                return Cache.digest(shared + stamps.of(List.of(files.get(place).path())));
            }
        };
    }

    /** What goes into the report for the scenario as it ended here. Empty if another shard has it. */
    public Optional<ScenarioResult> finish(ScenarioResult result) {
        if (!ours) {
            return Optional.empty();
        }
        ScenarioResult earlier = carried;
        if (earlier != null && !result.status().isRed()) {
            List<Finding> marked = earlier.findings().stream()
                    .map(found -> found.has(Screening.Query.class)
                                    && found.topic() != Topic.CAUSE
                                    && !found.has(Carried.class)
                            ? Carried.from(earlier.startedAt()).marking(found)
                            : found)
                    .collect(Collectors.toCollection(ArrayList::new));
            marked.add(0, Carried.from(earlier.startedAt()).note());
            logbook.keep(new Journal.OfScenario(id, ofTheWhole, earlier));
            return Optional.of(new ScenarioResult(
                    id,
                    result.name(),
                    result.origin(),
                    earlier.status(),
                    null,
                    earlier.startedAt(),
                    earlier.seconds(),
                    earlier.steps(),
                    marked));
        }
        boolean whole = result.status() == Status.PASSED
                && !isAShareOfIt()
                && !ofTheWhole.isEmpty()
                && result.findings().stream().noneMatch(found -> found.outcome() == Outcome.NOT_VERIFIED);
        logbook.keep(new Journal.OfScenario(id, ofTheWhole, whole ? result : null));
        return Optional.of(result);
    }

    /** The results of the files that were finished, for a scenario that never handed over its own. */
    public List<Finding> finishedFiles() {
        synchronized (folders) {
            List<Finding> found = folders.stream()
                    .flatMap(folder -> folder.unfinished().stream())
                    .toList();
            return isAShareOfIt() ? FolderClaim.OfAShard.all(found) : found;
        }
    }

    private boolean isAShareOfIt() {
        return logbook.options().shard() != null && written.hasAFolder();
    }
}
