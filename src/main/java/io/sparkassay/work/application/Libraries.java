package io.sparkassay.work.application;

import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Run;
import io.sparkassay.config.TextFile;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.Version;
import io.sparkassay.runtime.process.WorkFolders;
import io.sparkassay.work.application.PythonCommand.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Installs a project's packages in a virtual environment that is laid over a side's own, so pyspark is installed only once. */
final class Libraries {
    private static final String DEPARTURES = "departures.txt";
    private static final Pattern NO_NETWORK =
            Pattern.compile("Retrying \\(Retry|ReadTimeoutError|ProxyError|SSLError|HTTP error 5\\d\\d|No space left");

    /** An old version of one of these has no wheel for a new Python, and would compile for minutes before it failed. */
    private static final String NEVER_BUILT = "--only-binary=numpy,pandas,pyarrow,scipy,scikit-learn,matplotlib,grpcio";

    private final PythonCommand own;
    private final Version spark;
    private final Path scratch;
    private final List<String> accepted;
    private final List<String> departures = new ArrayList<>();

    /** @param departures a sentence for each package that is not there as it was asked for */
    record Installed(Path interpreter, List<String> departures) {}

    private Libraries(PythonCommand own, Version spark, Path scratch, List<String> options) {
        this.own = own;
        this.spark = spark;
        this.scratch = scratch;
        this.accepted = new ArrayList<>(options);
    }

    /** Options and packages are lines of a requirements file. */
    static Installed over(Run run, PythonCommand base, Version spark, List<String> options, List<String> packages) {
        String identity = base.interpreter()
                + base.evaluate("import sys; print(sys.version)").text()
                + spark
                + options
                + packages;
        Path entry = run.cache().entry("python", "libraries-" + Cache.digest(identity), folder -> {
            if (run.options().offline()) {
                throw Unavailable.skip(Unavailable.Want.ARTIFACT, "They are not cached, and the run is offline.");
            }
            Progress.say("Installing " + Words.count(packages.size(), "Python package") + " beside pyspark " + spark
                    + ", which is done once");
            Path scratch = WorkFolders.create(run.cache(), "python");
            try {
                Libraries libraries = new Libraries(layer(base, folder), spark, scratch, options);
                libraries.install(packages);
                libraries.fitNumpy();
                Files.write(folder.resolve(DEPARTURES), libraries.departures);
            } finally {
                Folders.delete(scratch);
            }
        });
        return new Installed(
                PythonCommand.in(run.cache(), entry).interpreter(),
                TextFile.read(entry.resolve(DEPARTURES)).lines().toList());
    }

    /** A .pth file puts the base's packages after the environment's own, where pip sees them too. */
    private static PythonCommand layer(PythonCommand base, Path folder) throws IOException {
        PythonCommand own = Python.newEnvironment(base, folder);
        String below = base.evaluate(
                        "import sys; print(ascii([p for p in sys.path if p.endswith(('site-packages', 'dist-packages'))]))")
                .lastLine();
        String packages = own.evaluate("import sysconfig; print(sysconfig.get_path('purelib'))")
                .lastLine();
        Files.writeString(
                Path.of(packages, "spark-assay.pth"), "import site; list(map(site.addsitedir, " + below + "))\n");
        return own;
    }

    /** pip installs all or nothing, so a list that fails is halved until only what cannot be had is left. */
    private void install(List<String> packages) throws IOException {
        Answer whole = tryWith(packages);
        if (whole.succeeded()) {
            return;
        }
        if (packages.size() > 1) {
            install(packages.subList(0, packages.size() / 2));
            install(packages.subList(packages.size() / 2, packages.size()));
            return;
        }
        Optional<String> anyVersion = Requirements.unpinned(packages.get(0));
        String asked = Words.shorten(packages.get(0), 80);
        departures.add(
                anyVersion.isPresent() && tryWith(List.of(anyVersion.get())).succeeded()
                        ? "pip cannot install " + asked + " on this Python beside pyspark " + spark
                                + ", so another version is used."
                        : "pip cannot install " + asked + ", so it is left out (" + complaint(whole) + ").");
    }

    /** A pandas or a PyArrow that is older than NumPy 2 does not say that it needs NumPy 1. */
    private void fitNumpy() throws IOException {
        if (own.evaluate("import pandas, pyarrow").whole().matches("(?s).*(numpy\\.dtype size changed|NumPy [12]).*")) {
            install(List.of("numpy<2", "pyarrow<22"));
        }
    }

    private Answer tryWith(List<String> packages) throws IOException {
        Path list = Files.write(
                scratch.resolve("requirements.txt"),
                Stream.concat(accepted.stream(), packages.stream()).toList());
        Path constraint = Files.writeString(scratch.resolve("spark.txt"), "pyspark==" + spark + "\n");
        Answer answer = own.install(List.of(NEVER_BUILT, "-c", constraint.toString(), "-r", list.toString()));
        if (answer.succeeded()) {
            accepted.addAll(packages);
        } else if (NO_NETWORK.matcher(answer.whole()).find()) {
            // What may pass must not be cached as a package that cannot be had.
            throw Unavailable.skip(Unavailable.Want.ARTIFACT, "pip says: " + answer.text());
        }
        return answer;
    }

    private static String complaint(Answer pip) {
        return Words.shorten(
                pip.whole()
                        .lines()
                        .map(String::strip)
                        .filter(line -> line.matches("(?i)error: .*"))
                        .findFirst()
                        .orElse(pip.lastLine()),
                200);
    }
}
