package io.sparkassay.runtime.process;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Progress;
import io.sparkassay.runtime.TimingLock;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A class-data archive of one Spark, with which its servers start sooner. The first server lists the
 * classes that it loads, and the archive is made of them in the background.
 */
public final class ClassArchive {
    private static final String AREA = "classes";
    private static final String LIST = "classes.list";
    private static final String ARCHIVE = "spark.jsa";

    private final Cache cache;
    private final String classPath;
    private final String name;
    private volatile boolean runIsOver;

    /** @param classPath the start of the class path of every server that is to use it */
    ClassArchive(Cache cache, List<String> classPath) {
        this.cache = cache;
        this.classPath = String.join(File.pathSeparator, classPath);
        this.name = Cache.digest(this.classPath + System.getProperty("java.home") + Runtime.version());
    }

    /** A JVM that cannot use the archive starts as it would without one. Java 17 crashes if an agent changes archived classes. */
    public ChildJvm.Command usedBy(ChildJvm.Command command, Path serverFolder) {
        if (command.jvmOptions().stream().anyMatch(option -> option.startsWith("-javaagent:"))) {
            return command;
        }
        return command.with(
                Files.exists(archive())
                        ? List.of("-XX:SharedArchiveFile=" + archive(), "-Xshare:auto", "-Xlog:cds*=off")
                        : List.of("-XX:DumpLoadedClassList=" + serverFolder.resolve(LIST)));
    }

    /** To be called once the server has answered a query. */
    public void makeInBackground(Path serverFolder) {
        try {
            String listed = Files.readString(serverFolder.resolve(LIST));
            Thread maker =
                    new Thread(() -> make(listed.substring(0, listed.lastIndexOf('\n') + 1)), "assay-class-archive");
            maker.setDaemon(true);
            maker.start();
        } catch (IOException alreadyArchived) {
            // A server that used the archive lists nothing.
        }
    }

    private void make(String classes) {
        try (TimingLock unused = TimingLock.acquire(cache)) {
            cache.entry(AREA, name, folder -> dump(folder, classes));
        } catch (AssayException | UncheckedIOException e) {
            if (!runIsOver) {
                Progress.say("Servers will start without a class-data archive: " + e.getMessage());
            }
        }
    }

    private void dump(Path folder, String classes) throws IOException {
        Path list = Files.writeString(folder.resolve(LIST), classes);
        Path archive = folder.resolve(ARCHIVE);
        ProcessBuilder builder = new ProcessBuilder(
                        ChildJvm.java(),
                        "-Xshare:dump",
                        "-Xmx1g",
                        "-XX:+UseSerialGC",
                        "-XX:SharedClassListFile=" + list,
                        "-XX:SharedArchiveFile=" + archive,
                        "-cp",
                        classPath)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().remove("JDK_JAVA_OPTIONS");
        Process process = builder.start();
        Runnable stop = () -> {
            runIsOver = true;
            process.destroyForcibly();
        };
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(stop));
        } catch (IllegalStateException alreadyStopping) {
            stop.run();
        }
        // An entry without an archive stays, so that a Java which cannot make one is not asked again.
        if (process.onExit().join().exitValue() == 1) {
            Files.deleteIfExists(archive);
        } else if (process.exitValue() != 0) {
            throw new IOException("java ended with status " + process.exitValue());
        }
    }

    private Path archive() {
        return cache.root().resolve(AREA).resolve(name).resolve(ARCHIVE);
    }
}
