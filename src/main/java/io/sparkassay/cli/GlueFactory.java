package io.sparkassay.cli;

import io.cucumber.core.backend.ObjectFactory;
import io.sparkassay.scenario.Parts;
import io.sparkassay.steps.Rescue;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes each scenario's classes of steps, and their parts, from a run that is handed in. */
final class GlueFactory implements ObjectFactory {
    private final Supplier<Parts> scenarios;
    private @Nullable Parts parts;

    GlueFactory(Supplier<Parts> scenarios) {
        this.scenarios = scenarios;
    }

    @Override
    public boolean addClass(Class<?> glue) {
        return true;
    }

    @Override
    public void start() {}

    @Override
    public void stop() {
        if (parts != null) {
            getInstance(Rescue.class).closeIfAbandoned();
        }
        parts = null;
    }

    @Override
    public <T> T getInstance(Class<T> type) {
        parts = Objects.requireNonNullElseGet(parts, scenarios);
        return parts.get(type);
    }
}
