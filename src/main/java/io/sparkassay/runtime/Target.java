package io.sparkassay.runtime;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Nearest;
import io.sparkassay.config.Run;
import io.sparkassay.config.TargetSettings;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A named place in assay.yaml. Features that do not change run wherever these send them. */
public record Target(Run run, String name, TargetSettings settings) {
    public static List<Target> all(Run run) {
        return run.settings().targets().entrySet().stream()
                .map(entry -> named(run, entry.getKey()))
                .toList();
    }

    public static Target named(Run run, String name) {
        Map<String, TargetSettings> targets = run.settings().targets();
        TargetSettings settings = targets.get(name);
        if (settings == null) {
            throw AssayException.badInput("assay.yaml describes no target \"" + name + "\" under targets."
                    + (targets.containsKey(name) ? "" : Nearest.hint(name, targets.keySet())));
        }
        return new Target(run, name, settings);
    }

    /** The target that the engine names, or else the first that serves it. Empty means a local process. */
    public static Optional<Target> of(Run run, Engine engine) {
        return Optional.ofNullable(engine.target())
                .map(name -> named(run, name))
                .or(() -> all(run).stream()
                        .filter(target -> target.settings.isFor(engine.label()))
                        .findFirst());
    }

    public boolean isRemote() {
        return settings.url() != null;
    }
}
