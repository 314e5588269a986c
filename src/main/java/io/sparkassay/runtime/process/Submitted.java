package io.sparkassay.runtime.process;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.guard.Leash;
import io.sparkassay.guard.Witness;
import io.sparkassay.runtime.LogFile;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;

/** An application that SparkSubmit is running or has run. Closing it ends every process that it started. */
public final class Submitted implements AutoCloseable {
    public static final String PLANNER_LOG = "planner.log";
    static final String LOGGERS_LOG = "loggers.log";
    private static final String EVENTS = "events";
    private static final Duration POLL = Duration.ofMillis(10);
    private static final int POLLS_BETWEEN_LOOKS = 100;

    private final ChildJvm driver;
    private final Path folder;
    private final String family;
    private final String master;
    private final Function<LogFile, Optional<String>> trouble;
    private final Instant started = Instant.now();
    private final long startedNanos = System.nanoTime();

    /** How it ended, and the seconds from its launch to then. */
    public record Exit(int status, double seconds) {
        public boolean wasKilled() {
            return status == JvmHandle.KILLED_STATUS;
        }
    }

    public Submitted(
            ChildJvm driver, Path folder, String family, String master, Function<LogFile, Optional<String>> trouble) {
        this.driver = driver;
        this.folder = folder;
        this.family = family;
        this.master = master;
        this.trouble = trouble;
    }

    /**
     * The settings that keep an application's writes in its own folder, and out of the working directory that both
     * sides share.
     */
    public static Map<String, String> settingsFor(Path folder, Map<String, String> asked) {
        Map<String, String> own = new HashMap<>(OwnCatalog.HIVE);
        own.remove("spark.sql.catalogImplementation");
        own.keySet().removeAll(asked.keySet());
        own.put("spark.sql.warehouse.dir", folder.resolve(Launch.WAREHOUSE).toString());
        own.put("spark.eventLog.enabled", "true");
        own.put("spark.eventLog.dir", folder.resolve(EVENTS).toUri().toString());
        String iceberg = OwnCatalog.SESSION_CATALOG + ".warehouse";
        String relative = OwnCatalog.ICEBERG.getOrDefault(iceberg, "");
        if (relative.equals(asked.get(iceberg))) {
            own.put(iceberg, folder.resolve(relative).toString());
        }
        return own;
    }

    /** Waits for its end. {@code patience} is run meanwhile, and throws to stop the wait. */
    public Exit await(Runnable patience) {
        for (long poll = 1; driver.isAlive(); poll++) {
            patience.run();
            if (poll % POLLS_BETWEEN_LOOKS == 0) {
                trouble.apply(log()).ifPresent(cause -> {
                    throw AssayException.infrastructure("The application was stopped. " + cause);
                });
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
        return new Exit(driver.exitStatus(), (System.nanoTime() - startedNanos) / 1e9);
    }

    public Instant started() {
        return started;
    }

    /** The spark.master that it was given, where "local" stands for any number of threads. */
    public String master() {
        return master;
    }

    public long pid() {
        return driver.pid();
    }

    /** What the job and Spark printed. */
    public LogFile log() {
        return driver.log();
    }

    /** Its standard output alone. */
    public Path printed() {
        return folder.resolve(Witness.PRINTED);
    }

    /** What the driver gave to Log4j, a line for each message, which opens with the logger's name. */
    public Path loggersLog() {
        return folder.resolve(LOGGERS_LOG);
    }

    /** See {@link Witness#REFUSED}. */
    public LogFile refusals() {
        return new LogFile(folder.resolve(Witness.REFUSED));
    }

    /** The accelerator's explanations. Each opens with a record separator and a line that holds its time. */
    public Path plannerLog() {
        return folder.resolve(PLANNER_LOG);
    }

    public Path warehouse() {
        return folder.resolve(Launch.WAREHOUSE);
    }

    /** The application's event logs, one for each SparkContext that it made. */
    public List<Path> eventLogs() {
        return Folders.list(folder.resolve(EVENTS)).stream()
                .filter(log -> !log.getFileName().toString().startsWith("."))
                .toList();
    }

    @Override
    public void close() {
        driver.close();
        Leash.endFamily(family);
    }
}
