package io.sparkassay.runtime.resolve;

import io.sparkassay.config.Cache;
import io.sparkassay.config.Run;
import io.sparkassay.runtime.Version;
import java.nio.file.Path;
import java.util.List;

/** An accelerator whose plugin can be downloaded. */
public interface PluginSource {
    /** The plugin's jars for this Spark. Skips the scenario if the repositories have none. */
    Bundle plugin(Run run, Version spark);

    /** The settings that the plugin on this class path reads. */
    List<String> keys(Cache cache, List<Path> classPath);
}
