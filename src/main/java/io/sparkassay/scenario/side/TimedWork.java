package io.sparkassay.scenario.side;

import io.sparkassay.config.Role;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.Runs;
import io.sparkassay.timing.Setup;
import io.sparkassay.timing.Timing;
import io.sparkassay.work.WorkRecord;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One side's work, as a timing repeats it. */
public interface TimedWork {
    /** Sets work up for the clock, on the side that did it or on a copy of that side. */
    @FunctionalInterface
    interface Source {
        TimedWork on(Side side, Probes probes);

        /** The name under which the report follows its speed, if it has one. */
        default @Nullable String name() {
            return null;
        }

        /** Whether each run starts cold, in a process of its own. */
        default boolean startsItsOwnSpark() {
            return false;
        }
    }

    /** Starts what it needs and prepares its data, unless that is done. */
    default void prepare() {}

    boolean clearsEveryCache();

    /** Does the work once, and says how many seconds that took. */
    double run(boolean timed);

    /** Does the work once more, off the clock, for what it leaves. */
    WorkRecord record();

    Setup setup();

    /** With {@code inFull}, it has all the plans that an explanation needs. */
    Measured measured(Runs runs, boolean inFull);

    /** The part of each timed run that went on starting Spark, where each run starts one. */
    default List<Double> startUpSeconds() {
        return List.of();
    }

    static Timing.Runner runner(Function<Role, TimedWork> sides) {
        return new Timing.Runner() {
            @Override
            public double warmUp(Role side) {
                return sides.apply(side).run(false);
            }

            @Override
            public double time(Role side) {
                return sides.apply(side).run(true);
            }
        };
    }
}
