package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Run;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.GpuSharing;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a scenario's steps have said that one side is. */
final class NamedEngine {
    private final Role role;
    private final Run run;
    private final Supplier<NamedEngine> other;
    private final List<UnaryOperator<Engine>> changes = new ArrayList<>();
    private @Nullable Engine named;
    private boolean over;

    NamedEngine(Role role, Run run, Supplier<NamedEngine> other) {
        this.role = role;
        this.run = run;
        this.other = other;
    }

    /** With {@code runIsOver}, it is the engine of a run that is known only by its log. */
    void name(Engine engine, boolean runIsOver) {
        named = engine;
        over = runIsOver;
        refuseChangesToALog();
    }

    void change(UnaryOperator<Engine> change) {
        changes.add(change);
        refuseChangesToALog();
    }

    /** Does work with one more change, which ends with it. */
    <T> T changedBy(UnaryOperator<Engine> change, Supplier<T> work) {
        changes.add(change);
        try {
            return work.get();
        } finally {
            changes.remove(change);
        }
    }

    boolean isOver() {
        return over;
    }

    boolean is(Engine engine) {
        return engine.equals(named);
    }

    /** Whether a step has named this side, or the other in a way that says what this one is. */
    boolean isKnown() {
        return named != null || (other.get().named != null && !other.get().over);
    }

    Engine engine() {
        Engine own = asked();
        return over
                ? own
                : GpuSharing.beside(
                        run,
                        own,
                        other.get().over
                                ? Engine.cpu(own.version())
                                : other.get().asked());
    }

    private Engine asked() {
        if (!isKnown()) {
            throw AssayException.badInput(
                    other.get().over
                            ? "The " + role.other() + " is an event log, and the scenario does not say what the " + role
                                    + " is."
                            : "The scenario names no Spark. Start it with \"Given Spark 4.1.1\" or \"Given the candidate is Spark 4.1.1 with RAPIDS optimized\".");
        }
        Engine engine = named != null
                ? named
                : Engine.cpu(Objects.requireNonNull(other.get().named).version());
        if (over) {
            return engine;
        }
        engine = engine.under(run);
        for (UnaryOperator<Engine> change : changes) {
            engine = change.apply(engine);
        }
        return engine;
    }

    private void refuseChangesToALog() {
        if (over && !changes.isEmpty()) {
            throw AssayException.badInput("The " + role
                    + " is an event log, of a run that is over, so no step can give it settings or libraries.");
        }
    }
}
