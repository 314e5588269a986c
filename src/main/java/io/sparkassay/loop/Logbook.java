package io.sparkassay.loop;

import io.sparkassay.config.Cache;
import io.sparkassay.config.Progress;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Shard;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One run's share of the work, and its memory: what the last run in its folder finished, and what it finishes itself. */
public final class Logbook {
    private final RunOptions options;
    private final Instant startedAt;
    private final BooleanSupplier isStopping;
    private final Journal journal;
    private final List<ScenarioText> selected = new ArrayList<>();
    private final Map<String, Integer> places = new HashMap<>();
    private final Map<Path, String> code = new HashMap<>();
    private @Nullable Map<String, Journal.Kept> earlier;

    /** Once the JVM is stopping, work breaks because its servers are gone, and none of that is kept. */
    public Logbook(RunOptions options, Instant startedAt, BooleanSupplier isStopping) {
        this.options = options;
        this.startedAt = startedAt;
        this.isStopping = isStopping;
        this.journal = new Journal(options.out());
    }

    public synchronized void expect(Collection<ScenarioText> texts) {
        selected.addAll(texts);
        selected.sort(Comparator.comparing(ScenarioText::file).thenComparingInt(ScenarioText::line));
        places.clear();
        selected.forEach(this::isOurs);
    }

    /** The glue is where the code of its steps is. */
    public synchronized ScenarioLedger open(String id, ScenarioText written, Collection<Path> glue) {
        begin();
        boolean ours = isOurs(written);
        if (!ours) {
            keep(new Journal.Elsewhere(id, written.place()));
        }
        return new ScenarioLedger(
                this,
                id,
                written,
                ours,
                glue.stream()
                        .map(place ->
                                code.computeIfAbsent(place, unused -> new Stamps(options.out()).ofContents(place)))
                        .sorted()
                        .collect(Collectors.joining()));
    }

    /** Every shard runs a scenario that has a folder, on its own share of the files. The others are dealt out in turn. */
    public synchronized boolean isOurs(ScenarioText written) {
        Shard shard = options.shard();
        return shard == null
                || written.hasAFolder()
                || shard.has(places.computeIfAbsent(written.place(), unused -> places.size()));
    }

    /** Makes the journal this run's, if no scenario has yet. */
    public synchronized void begin() {
        if (earlier != null) {
            return;
        }
        List<Journal.Entry> last = options.failed() ? journal.read() : List.of();
        if (options.failed() && last.isEmpty()) {
            Progress.say("No earlier run left its results in " + options.out() + ", so everything runs");
        }
        earlier = Journal.passed(last);
        String selection = selected.stream()
                .map(written -> written.place()
                        + written.steps().stream().map(ScenarioText.Step::words).toList())
                .collect(Collectors.joining("\n"));
        journal.begin(earlier.values(), new Journal.Start(startedAt, Cache.digest(selection), options));
    }

    RunOptions options() {
        return options;
    }

    Instant startedAt() {
        return startedAt;
    }

    synchronized <T extends Journal.Kept> Optional<T> passedBefore(Class<T> type, String key, String fingerprint) {
        return Optional.ofNullable(Objects.requireNonNull(earlier).get(key))
                .filter(kept -> type.isInstance(kept) && kept.fingerprint().equals(fingerprint))
                .map(type::cast);
    }

    /** Returns whether it counts. */
    boolean keep(Journal.Entry entry) {
        if (isStopping.getAsBoolean()) {
            return false;
        }
        journal.add(entry);
        return true;
    }
}
