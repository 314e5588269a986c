package io.sparkassay.scenario.side;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.lint.CpuSide;
import io.sparkassay.lint.Diagnosis;
import io.sparkassay.lint.Lint;
import io.sparkassay.lint.LintFindings;
import io.sparkassay.lint.SparkDefaults;
import io.sparkassay.lint.Surroundings;
import io.sparkassay.runtime.Engine;
import io.sparkassay.scenario.ScenarioState;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The spark-defaults.conf of a scenario, which gives both of its sides. */
public final class SettingsFile {
    private final Sides sides;
    private final ScenarioState scenario;
    private @Nullable SparkDefaults file;

    public SettingsFile(ScenarioState scenario, Sides sides) {
        this.sides = sides;
        this.scenario = scenario;
    }

    public void use(Path path) {
        SparkDefaults defaults = SparkDefaults.read(path);
        if (file != null) {
            throw AssayException.badInput(
                    "A scenario has one settings file, and this one already has " + file.file() + ".");
        }
        file = defaults;
        Map<String, String> portable = new TreeMap<>(defaults.settings());
        // assay.yaml and the steps say where a side runs. On a local master, GPU amounts would hang it.
        portable.keySet().removeIf(key -> isPlacement(key) || key.contains(".resource.gpu."));
        sides.reference().change(engine -> under(engine, CpuSide.of(portable)));
        sides.candidate().change(engine -> under(withPluginOf(portable, engine), portable));
        if (!defaults.problems().isEmpty()) {
            scenario.findings().require(LintFindings.problems("the file " + path, defaults.problems(), false));
        }
    }

    public void requireNoProblems(boolean warningsCount) {
        scenario.findings().check(LintFindings.of(subject(), diagnose(), warningsCount));
    }

    /** The limit may be empty. */
    public void requireSlots(int expected, String limitedBy) {
        scenario.findings().check(LintFindings.slots(diagnose(), expected, limitedBy));
    }

    static boolean isPlacement(String key) {
        return key.equals("spark.master") || key.equals("spark.submit.deployMode") || key.startsWith("spark.worker.");
    }

    /** The scenario's own settings win over the file's, in whichever order the steps come. */
    private static Engine under(Engine engine, Map<String, String> fromFile) {
        return engine.withSettings(fromFile).withSettings(engine.settings());
    }

    private static Engine withPluginOf(Map<String, String> settings, Engine engine) {
        Accelerator loaded = Accelerator.loadedBy(settings);
        if (loaded.equals(Accelerator.NONE) || loaded.equals(engine.accelerator())) {
            return engine;
        }
        if (!engine.accelerator().equals(Accelerator.NONE)) {
            throw AssayException.badInput(
                    "The settings file loads " + loaded + ", but the candidate is " + engine.label() + ".");
        }
        return engine.withAccelerator(loaded);
    }

    /** The candidate's settings as they would be deployed: the whole file, under the scenario's own. */
    Map<String, String> asWritten() {
        Map<String, String> engine = sides.candidate().engine().allSettings();
        return file == null ? engine : file.with(engine).settings();
    }

    Optional<String> value(String key) {
        return Optional.ofNullable(asWritten().get(key));
    }

    private Diagnosis diagnose() {
        Engine engine = sides.candidate().engine();
        Map<String, String> settings = asWritten();
        Surroundings around =
                scenario.limit().paused(() -> Surroundings.of(scenario.run(), engine.version(), settings));
        return file == null ? Lint.check(settings, around) : Lint.check(file.with(settings), around);
    }

    String subject() {
        return file == null ? SettingsCheck.subject(sides.candidate().role()) : "the settings of " + file.file();
    }
}
