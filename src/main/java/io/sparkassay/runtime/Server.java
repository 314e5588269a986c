package io.sparkassay.runtime;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Memo;
import io.sparkassay.connect.Session;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A Spark Connect server, wherever it runs. */
public interface Server extends Session.Host, AutoCloseable {
    /** Where it runs, for the report: "a local process". */
    String place();

    Software software();

    boolean isAlive();

    /** Where data that is prepared for it goes. */
    Cache cache();

    /** What has been worked out for it and for the servers that read the same files. */
    default Memo memo() {
        return new Memo();
    }

    /** Why it can no longer work although it lives, such as executors that keep exiting. Polled during queries. */
    default Optional<String> trouble() {
        return Optional.empty();
    }

    /** How long to wait for it to get executors, if someone else provides them. */
    default Optional<ExecutorWait> executorWait() {
        return Optional.empty();
    }

    /** Its web UI, which also serves the REST API. */
    default Optional<URI> ui() {
        return Optional.empty();
    }

    /** Its processes on this machine. */
    default List<Long> processIds() {
        return List.of();
    }

    default Optional<LogFile> log() {
        return Optional.empty();
    }

    /** The folder of its event log, if it writes one on this machine. */
    default Optional<Path> eventLogs() {
        return Optional.empty();
    }

    /** The folder that we made for its tables, if we started it. */
    default Optional<Path> warehouse() {
        return Optional.empty();
    }

    /** Whether its paths are this machine's. If not, we write only under {@link #remoteScratch()}. */
    default boolean seesLocalFiles() {
        return true;
    }

    default Optional<String> remoteScratch() {
        return Optional.empty();
    }

    default String requireRemoteScratch() {
        return remoteScratch()
                .orElseThrow(
                        () -> AssayException.badInput(
                                name() + " does not see this machine's files. Give its target "
                                        + "a scratch folder that it can write to, in assay.yaml: scratch: s3a://bucket/spark-assay"));
    }

    /** Ends our use of it: one that we started for this run stops. */
    @Override
    void close();

    /** Stops it if it is ours, even if it was to be kept for later runs. */
    default void discard() {
        close();
    }

    /**
     * What is loaded in a server.
     *
     * @param plannerOnly the accelerator can plan there but not execute
     * @param components the plugins and packages, with their versions
     * @param substitutions each place where something other than the exact artifact is used
     */
    record Software(
            Accelerator accelerator, boolean plannerOnly, List<String> components, List<String> substitutions) {}
}
