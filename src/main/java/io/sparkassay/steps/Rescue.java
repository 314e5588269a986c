package io.sparkassay.steps;

import io.sparkassay.config.AssayException;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.verdict.Ending;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.picocontainer.Disposable;

/**
 * Closes a scenario that Cucumber abandoned. After an OutOfMemoryError Cucumber runs no hook, but it still disposes of
 * the scenario's objects.
 */
public final class Rescue implements Disposable {
    private @Nullable ScenarioState open;

    void watch(ScenarioState state) {
        open = state;
    }

    void standDown() {
        open = null;
    }

    /** Gives back what an abandoned scenario holds, and returns its error. Empty if the scenario ended as usual. */
    public Optional<AssayException> closeIfAbandoned() {
        ScenarioState state = open;
        if (state == null) {
            return Optional.empty();
        }
        standDown();
        AssayException error = AssayException.infrastructure(Ending.OUT_OF_HEAP);
        try {
            state.close(Health.FAILED);
        } catch (RuntimeException | Error alsoFailed) {
            error.addSuppressed(alsoFailed);
        }
        return Optional.of(error);
    }

    /** The error takes the place of the OutOfMemoryError, over which JUnit would give up every later scenario. */
    @Override
    public void dispose() {
        closeIfAbandoned().ifPresent(error -> {
            throw error;
        });
    }
}
