package io.sparkassay.work.application;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.process.WorkFolders;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs an interpreter for our own ends, in an empty folder, where it can neither import nor change the user's files. */
record PythonCommand(Cache cache, Path interpreter) {
    private static final Duration TO_ANSWER = Duration.ofMinutes(1);
    private static final Duration TO_INSTALL = Duration.ofMinutes(30);
    private static final int SHOWN_LINES = 6;

    /** Nearly all of pyspark is jars, and zipping them again would double the time. An older pip ignores this. */
    private static final Map<String, String> PIP = Map.of("PIP_CONFIG_SETTINGS", "--build-option=--compression=stored");

    /** @param text the last few of the lines that it printed */
    record Answer(boolean succeeded, String text, String whole) {
        String lastLine() {
            return text.lines().reduce("", (earlier, later) -> later);
        }
    }

    /** The interpreter of a virtual environment. */
    static PythonCommand in(Cache cache, Path environment) {
        return new PythonCommand(cache, environment.resolve("bin/python"));
    }

    Answer evaluate(String code, String... arguments) {
        return run(TO_ANSWER, Map.of(), List.of("-c", code), List.of(arguments));
    }

    Answer runScript(Path script, List<String> arguments) {
        return run(TO_INSTALL, Map.of(), List.of(script.toString()), arguments);
    }

    Answer makeEnvironment(Path folder) {
        return run(TO_INSTALL, Map.of(), List.of("-m", "venv"), List.of(folder.toString()));
    }

    Answer install(List<String> arguments) {
        return run(TO_INSTALL, PIP, List.of("-m", "pip", "install", "--quiet", "--no-input"), arguments);
    }

    private Answer run(Duration limit, Map<String, String> variables, List<String> command, List<String> arguments) {
        Path folder = WorkFolders.create(cache, "python");
        LogFile log = new LogFile(folder.resolve("output.log"));
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.of(List.of(interpreter.toAbsolutePath().toString()), command, arguments)
                                .flatMap(List::stream)
                                .toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.path().toFile());
        builder.environment().putAll(variables);
        try {
            Process process = builder.start();
            Thread stop = new Thread(() -> end(process));
            Runtime.getRuntime().addShutdownHook(stop);
            try {
                boolean ended = process.waitFor(limit.toSeconds(), TimeUnit.SECONDS);
                return new Answer(
                        ended && process.exitValue() == 0,
                        log.tail(SHOWN_LINES)
                                + (ended ? "" : "\nIt did not end within " + limit.toSeconds() + " seconds."),
                        log.since(0));
            } finally {
                end(process);
                Runtime.getRuntime().removeShutdownHook(stop);
            }
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot run " + interpreter, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw AssayException.infrastructure("Interrupted while running " + interpreter, e);
        } finally {
            Folders.delete(folder);
        }
    }

    private static void end(Process process) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }
}
