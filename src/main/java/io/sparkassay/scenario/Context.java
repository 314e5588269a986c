package io.sparkassay.scenario;

import io.sparkassay.config.Run;
import io.sparkassay.config.Settings;

/** What every part of a scenario needs. */
public record Context(Run run, Services services, Findings findings, TimeLimit limit, Closers closers) {
    public Settings settings() {
        return run.settings();
    }
}
