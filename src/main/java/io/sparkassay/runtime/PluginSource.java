package io.sparkassay.runtime;

import io.sparkassay.config.Run;

/** An accelerator whose plugin can be downloaded. */
public interface PluginSource {
    /** Its jars for this Spark. Skips the scenario if the repositories have none. */
    Bundle plugin(Run run, Version spark);
}
