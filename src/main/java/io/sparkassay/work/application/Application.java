package io.sparkassay.work.application;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.connect.Configuration;
import io.sparkassay.connect.QueryError;
import io.sparkassay.data.PortableTable;
import io.sparkassay.plan.ExecutedPlans;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.process.CatalogService;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.process.Submitted;
import io.sparkassay.runtime.server.SubmitSite;
import io.sparkassay.work.notebook.NotebookJob;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job that is ready to be submitted on one side, as often as it is needed. */
public final class Application {
    private static final String OUTPUT = "output";

    private final Engine engine;
    private final SubmitSite site;
    private final String text;
    private final Map<String, String> variables;
    private final JobEnvironment environment;
    private final @Nullable PythonJob python;
    private final Optional<NotebookJob> notebook;
    private final @Nullable PythonEntry entry;
    private final String program;
    private final Map<String, String> asked;
    private final Map<String, String> prepared = new TreeMap<>();

    /** What a run is for. */
    public enum Purpose {
        /** Its plans show all that they can. */
        RECORD,
        /** It runs as it would in production. */
        TIMING,
        /** It runs on the CPU, and the accelerator's planner explains each query. */
        SCREENING
    }

    /**
     * One run's surroundings.
     *
     * @param folder an empty one in the cache, for its log and warehouse
     * @param output what <code>${output}</code> stands for
     * @param shadow without one, it works on the real files
     * @param onTrial settings that win over all others
     * @param watcher is told of the process, and gives what to run while waiting for it, which throws to stop it
     */
    public record Occasion(
            Purpose purpose,
            Path folder,
            Path output,
            List<PortableTable> tables,
            @Nullable ShadowFolder shadow,
            Map<String, String> onTrial,
            Function<Submitted, Runnable> watcher) {}

    /** Refuses what cannot run, and builds, downloads or installs what is missing. */
    public Application(
            Run run,
            Engine engine,
            SubmitSite site,
            String text,
            Map<String, String> variables,
            JobEnvironment environment) {
        this.engine = engine;
        this.site = site;
        this.text = text;
        this.environment = environment;
        this.variables = new HashMap<>(variables);
        this.variables.putIfAbsent("scala", site.scala());
        SubmitLine line = line(run.cache().root());
        environment.filled(variablesWith(run.cache().root()));
        ScalaBuild.requireFit(line, site);
        line.requireFiles();
        Map<String, String> settings = SubmitSettings.merged(engine, site.settings(), line.settings());
        this.asked = settings;
        this.entry = PythonEntry.of(run.cache(), line).orElse(null);
        this.program = line.resource().endsWith(".java")
                ? JavaSource.build(run.cache(), Path.of(line.resource()), site.jars())
                        .toString()
                : entry == null ? line.resource() : entry.runner().toString();
        resolvePackages(line);
        this.notebook = NotebookJob.of(line.script(), line.arguments(), variables);
        List<String> extras = notebook.map(NotebookJob::packages).orElse(List.of());
        this.python =
                line.isPython() ? PythonJob.of(run, site, settings.get(Python.SETTING), line.script(), extras) : null;
        if (python != null) {
            prepared.put(Python.SETTING, python.interpreter());
            prepared.put("spark.pyspark.driver.python", python.interpreter());
        }
    }

    /** The arguments as the feature wrote them. */
    public String text() {
        return text;
    }

    public Engine engine() {
        return engine;
    }

    /** Where its libraries are not those that its project asks for. */
    public List<String> departures() {
        return python == null ? List.of() : python.departures();
    }

    public boolean namesACatalog() {
        return !CatalogService.in(asked).isEmpty();
    }

    /** Why it cannot run in a shadow, if its settings show that. */
    public Optional<String> obstacleToShadow() {
        return ShadowFolder.obstacle(asked);
    }

    /** Runs it to its end. However this returns, none of its processes is left. */
    public ApplicationRun run(Occasion occasion) {
        SubmitLine line = line(occasion.output());
        Path tables = occasion.tables().isEmpty()
                ? null
                : TablesFile.write(occasion.tables(), occasion.folder().resolve("tables.properties"));
        Map<String, String> settings = settings(line, occasion.purpose());
        settings.putAll(occasion.onTrial());
        settings.values().removeIf(Configuration.UNSET::equals);
        SubmitSite.Request request = new SubmitSite.Request(
                line.words(notebook.map(cells -> cells.writeTo(
                                        occasion.folder(),
                                        occasion.shadow(),
                                        occasion.output(),
                                        occasion.purpose() == Purpose.RECORD)
                                .toString())
                        .orElse(program)),
                settings,
                environment(settings, occasion),
                line.files(),
                tables,
                occasion.shadow());
        Submitted.Exit exit;
        Submitted process = site.start(request, occasion.folder());
        try (process) {
            exit = process.await(occasion.watcher().apply(process));
        }
        return new ApplicationRun(
                process,
                exit,
                site.software(),
                occasion.shadow(),
                exit.status() == 0 ? null : death(exit, process.log().since(0), line));
    }

    private QueryError death(Submitted.Exit exit, String log, SubmitLine line) {
        Death.refusal(log).ifPresent(refusal -> {
            throw AssayException.badInput(
                    "SparkSubmit refuses " + line.resource() + " on " + site.name() + ". " + refusal);
        });
        String cause = Death.cause(exit, log);
        ScalaBuild.refuseIfCauseOf(cause, line, site);
        if (python != null) {
            python.refuseIfAModuleIsMissing(cause);
        }
        return QueryError.logged(line.resource() + " on " + site.name(), cause);
    }

    private SubmitLine line(Path output) {
        return SubmitLine.parse(text, variablesWith(output));
    }

    private Map<String, String> variablesWith(Path output) {
        Map<String, String> all = new HashMap<>(variables);
        all.put(OUTPUT, output.toString());
        return all;
    }

    private Map<String, String> settings(SubmitLine line, Purpose purpose) {
        Accelerator accelerator = engine.accelerator();
        Map<String, String> settings = SubmitSettings.merged(engine, site.settings(), line.settings());
        settings.putAll(prepared);
        if (purpose == Purpose.SCREENING) {
            settings.putAll(accelerator.screeningSettings().orElseThrow());
        } else if (purpose == Purpose.RECORD && !accelerator.equals(Accelerator.NONE)) {
            settings.putAll(ExecutedPlans.revealing(accelerator));
        }
        return settings;
    }

    /** The scenario's variables, and what Python and Spark's own launch script need. */
    private Map<String, String> environment(Map<String, String> settings, Occasion occasion) {
        Map<String, String> all = environment.filled(variablesWith(occasion.output()));
        String libraries = settings.get("spark.driver.extraLibraryPath");
        if (libraries != null) {
            String others = all.getOrDefault("LD_LIBRARY_PATH", System.getenv("LD_LIBRARY_PATH"));
            all.put("LD_LIBRARY_PATH", joined(File.pathSeparator, Stream.of(libraries), Stream.ofNullable(others)));
        }
        if (entry != null) {
            all.put(PythonEntry.VARIABLE, entry.name());
        }
        if (python != null) {
            ShadowFolder shadow = occasion.shadow();
            python.addTo(all, shadow == null ? Path.of("").toAbsolutePath() : shadow.workingFolder());
        }
        return all;
    }

    /** Spark's Ivy knows nothing of Maven's mirrors, so it is left only what takes its own options. */
    private void resolvePackages(SubmitLine line) {
        List<String> packages = line.listed(SubmitLine.PACKAGES);
        boolean forIvy = Stream.of("--repositories", "--exclude-packages").anyMatch(line.options()::containsKey)
                || Stream.of("spark.jars.repositories", "spark.jars.excludes", "spark.jars.ivySettings")
                        .anyMatch(line.settings()::containsKey);
        if (packages.isEmpty() || forIvy) {
            return;
        }
        List<Path> jars = site.resolve(packages);
        prepared.put(SubmitLine.PACKAGES, "");
        // A package may carry Python code, as Delta Lake's does.
        for (String key : line.isPython() ? List.of(SubmitLine.JARS, SubmitLine.PY_FILES) : List.of(SubmitLine.JARS)) {
            prepared.put(
                    key, joined(",", line.listed(key).stream(), jars.stream().map(Path::toString)));
        }
    }

    private static String joined(String separator, Stream<String> first, Stream<String> more) {
        return Stream.concat(first, more).collect(Collectors.joining(separator));
    }
}
