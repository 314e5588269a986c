package io.sparkassay.runtime.resolve;

import io.sparkassay.config.Unavailable;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A release of an accelerator's plugin, with its jar. The module is group:name. */
public record PluginRelease(String module, String version, Path jar) {
    private static final int MOST_TRIED = 6;

    /** The release that the user chose, or else the one that we tested, or else the newest. */
    public static PluginRelease choose(
            Artifacts artifacts, String module, @Nullable String chosen, @Nullable String tested) {
        if (chosen != null) {
            return release(artifacts, module, chosen)
                    .orElseThrow(() -> Unavailable.skip(
                            Unavailable.Want.ARTIFACT, module + ":" + chosen + " is not in the Maven repositories."));
        }
        return Optional.ofNullable(tested)
                .flatMap(version -> release(artifacts, module, version))
                .or(() -> newest(artifacts, module))
                .orElseThrow(() -> Unavailable.skip(
                        Unavailable.Want.ARTIFACT, "No release of " + module + " is in the Maven repositories."));
    }

    public static Optional<PluginRelease> newest(Artifacts artifacts, String module) {
        return artifacts.releases(module).stream()
                .sorted(Comparator.reverseOrder())
                .limit(MOST_TRIED)
                .flatMap(version -> release(artifacts, module, version.text()).stream())
                .findFirst();
    }

    private static Optional<PluginRelease> release(Artifacts artifacts, String module, String version) {
        return artifacts.jar(module + ":" + version).map(jar -> new PluginRelease(module, version, jar));
    }

    public Bundle.Resolved resolved(List<String> substitutions, Map<String, String> settings) {
        return new Bundle.Resolved(
                List.of(new Artifacts.Jar(module, jar)), List.of(toString()), substitutions, settings);
    }

    @Override
    public String toString() {
        return module + ":" + version;
    }
}
