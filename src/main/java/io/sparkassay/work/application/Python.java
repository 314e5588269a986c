package io.sparkassay.work.application;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.Programs;
import io.sparkassay.runtime.Version;
import io.sparkassay.runtime.server.SubmitSite;
import io.sparkassay.work.application.PythonCommand.Answer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The interpreter that runs a side's PySpark jobs, with the pyspark of exactly that side's version. */
final class Python {
    static final String SETTING = "spark.pyspark.python";

    private final Run run;
    private final Version spark;

    private Python(Run run, Version spark) {
        this.run = run;
        this.spark = spark;
    }

    /** The one that the user chose; or python3 where Spark brings its own pyspark; or else ours, made on first use. */
    static String of(Run run, SubmitSite site, @Nullable String chosen) {
        if (site.isContainer()) {
            return Objects.requireNonNullElse(chosen, "python3");
        }
        Python python = new Python(run, site.version());
        Path interpreter = chosen == null ? usual() : found(chosen);
        if (!site.bringsPyspark()) {
            interpreter = chosen == null ? python.environment(interpreter) : interpreter;
            python.requirePyspark(interpreter);
        }
        return interpreter.toString();
    }

    private static Path usual() {
        return Programs.find("python3")
                .orElseThrow(() -> Unavailable.skip(
                        Unavailable.Want.SERVICE,
                        "A PySpark job needs Python, and python3 is not on the PATH. Install it (sudo apt-get install python3-venv), or name an interpreter with the setting "
                                + SETTING + "."));
    }

    private static Path found(String chosen) {
        return (chosen.contains("/")
                        ? Optional.of(Path.of(chosen).toAbsolutePath()).filter(Files::isExecutable)
                        : Programs.find(chosen))
                .orElseThrow(
                        () -> AssayException.badInput(SETTING + " is " + chosen + ", which is not a program here."));
    }

    private void requirePyspark(Path interpreter) {
        Answer version =
                new PythonCommand(run.cache(), interpreter).evaluate("import pyspark; print(pyspark.__version__)");
        if (!version.succeeded() || version.text().lines().noneMatch(spark.text()::equals)) {
            throw AssayException.badInput(interpreter + " must have pyspark " + spark + ", as the side is Spark "
                    + spark + ", but it answers: " + version.text() + "\nCheck PYTHONPATH, or run: " + interpreter
                    + " -m pip install pyspark==" + spark);
        }
    }

    /** Neither line supports pandas 3. Spark 3.5 takes distutils from setuptools, and needs a PyArrow that runs on NumPy 1. */
    private List<String> companions() {
        return spark.major() < 4 ? List.of("pandas<3", "pyarrow<22", "setuptools") : List.of("pandas<3", "setuptools");
    }

    private Path environment(Path base) {
        Answer identity =
                new PythonCommand(run.cache(), base).evaluate("import sys; print(sys.base_prefix, sys.version)");
        String name = "pyspark-" + spark + "-" + Cache.digest(identity.text() + companions());
        return run.cache()
                .entry("python", name, folder -> install(base, folder))
                .resolve("bin/python");
    }

    private void install(Path base, Path folder) {
        if (run.options().offline()) {
            throw Unavailable.skip(
                    Unavailable.Want.ARTIFACT, "pyspark " + spark + " is not cached, and the run is offline.");
        }
        Progress.say("Installing pyspark " + spark + " in a virtual environment, which is done once");
        PythonCommand own = newEnvironment(new PythonCommand(run.cache(), base), folder);
        List<String> pip = new ArrayList<>(List.of("--no-compile", "pyspark[sql]==" + spark));
        pip.addAll(companions());
        Answer installed = own.install(pip);
        if (installed.succeeded()) {
            // Libraries that do not fit together would look like a job that fails on one version of Spark.
            installed = own.evaluate("import pandas, pyarrow");
        }
        if (!installed.succeeded()) {
            throw Unavailable.skip(
                    Unavailable.Want.ARTIFACT,
                    "pip could not install a working pyspark " + spark
                            + ". Check the network and pip's settings, or name an interpreter that has it with the setting "
                            + SETTING + ". The error is:\n" + installed.text());
        }
    }

    /** Makes a virtual environment in the folder, and gives its interpreter. */
    static PythonCommand newEnvironment(PythonCommand base, Path folder) {
        Answer made = base.makeEnvironment(folder);
        if (!made.succeeded()) {
            throw Unavailable.skip(
                    Unavailable.Want.SERVICE,
                    base.interpreter()
                            + " cannot make a virtual environment. Install that part of it (sudo apt-get install python3-venv). It says:\n"
                            + made.text());
        }
        return PythonCommand.in(base.cache(), folder);
    }
}
