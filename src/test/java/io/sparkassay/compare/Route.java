package io.sparkassay.compare;

import io.sparkassay.config.CompareSettings;

/** Settings that send a result of a few rows down the routes that large ones take. */
public enum Route {
    ON_CLIENT(new CompareSettings(10_000_000, 100_000, 2_000, 1, 10)),
    IN_SPARK(new CompareSettings(0, 100_000, 48, 20_000_000, 10)),
    CRAMPED(new CompareSettings(10, 200, 48, 20_000, 10));

    public final CompareSettings settings;

    Route(CompareSettings settings) {
        this.settings = settings;
    }
}
