package io.sparkassay.work.application;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.server.SubmitSite;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a Python job needs on one side besides Spark.
 *
 * @param importPath the folders of our own modules and of its project's
 * @param departures a sentence for each package that is not there as its project asks
 * @param cure what to do about a module that is missing, as a sentence
 */
record PythonJob(String interpreter, List<Path> importPath, List<String> departures, String cure) {
    private static final String PYTHON_PATH = "PYTHONPATH";

    /** A part of PySpark that one version lacks is a change in behaviour, and no fault of the input. */
    private static final Pattern MISSING =
            Pattern.compile("ModuleNotFoundError: No module named '(?!(?:pyspark|py4j)[.'])([^']+)'");

    /**
     * Installs what the script's project asks for, unless the interpreter is the user's or an image's.
     *
     * @param extras further packages, as pip names them
     */
    static PythonJob of(Run run, SubmitSite site, @Nullable String chosen, Path script, List<String> extras) {
        String interpreter = Python.of(run, site, chosen);
        PythonProject project = PythonProject.of(script, Path.of("").toAbsolutePath());
        List<Path> folders = Stream.concat(
                        Stream.of(PythonEntry.ownModules(run.cache())), project.importPath().stream())
                .toList();
        if (chosen != null || site.isContainer()) {
            String place = site.isContainer() ? "in the image" : "for " + interpreter;
            return new PythonJob(interpreter, folders, List.of(), "Install its package " + place + ".");
        }
        PythonCommand base = new PythonCommand(run.cache(), Path.of(interpreter));
        Optional<Requirements> asked = project.requirements(base);
        List<String> packages = Stream.concat(asked.stream().flatMap(all -> all.packages().stream()), extras.stream())
                .toList();
        List<Path> importPath = Stream.concat(
                        folders.stream(),
                        asked.stream()
                                .flatMap(all -> all.folders().stream())
                                .flatMap(folder -> Stream.of(folder, folder.resolve("src")))
                                .filter(Files::isDirectory))
                .distinct()
                .toList();
        String cure = "Add its package to "
                + asked.map(all -> all.file().toString()).orElse("a requirements.txt beside the job") + ".";
        try {
            Libraries.Installed installed = packages.isEmpty()
                    ? new Libraries.Installed(base.interpreter(), List.of())
                    : Libraries.over(
                            run,
                            base,
                            site.version(),
                            asked.map(Requirements::options).orElse(List.of()),
                            packages);
            return new PythonJob(installed.interpreter().toString(), importPath, installed.departures(), cure);
        } catch (Unavailable lacking) {
            // A job may need none of what its project lists.
            return new PythonJob(
                    interpreter,
                    importPath,
                    List.of("None of the packages that it lists was installed. " + lacking.getMessage()),
                    cure);
        }
    }

    /** Adds its variables to those of a job that sees our working directory at {@code workingFolder}. */
    void addTo(Map<String, String> environment, Path workingFolder) {
        Path here = Path.of("").toAbsolutePath();
        Stream<String> ofProject = importPath.stream()
                .map(folder -> folder.startsWith(here) ? workingFolder.resolve(here.relativize(folder)) : folder)
                .map(Path::toString);
        Stream<String> given = Stream.ofNullable(environment.getOrDefault(PYTHON_PATH, System.getenv(PYTHON_PATH)));
        environment.put(PYTHON_PATH, Stream.concat(given, ofProject).collect(Collectors.joining(File.pathSeparator)));
        environment.put("PYTHONDONTWRITEBYTECODE", "1");
    }

    /** The cause is that of the job's death. */
    void refuseIfAModuleIsMissing(String cause) {
        Matcher missing = MISSING.matcher(cause);
        if (missing.find()) {
            throw AssayException.badInput("The job imports " + missing.group(1) + ", which its Python does not have. "
                    + cure
                    + " If the module is your own, name its folder as PYTHONPATH under \"Given the environment:\"."
                    + departures.stream().map(sentence -> "\n" + sentence).collect(Collectors.joining()));
        }
    }
}
