package io.sparkassay.scenario.rerun;

import io.sparkassay.compare.Result;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.config.Role;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.Runs;
import io.sparkassay.timing.Setup;
import io.sparkassay.timing.Timing;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** One side's work, as a timing repeats it. */
public interface TimedWork {
    /** Starts what it needs and prepares its data, unless that is done. */
    default void prepare() {}

    boolean clearsEveryCache();

    /** Does the work once, and says how many seconds that took. */
    double run(boolean timed);

    Setup setup();

    /** With {@code inFull}, it has all the plans that an explanation needs. */
    Measured measured(Runs runs, boolean inFull);

    /** What the latest run produced, if a query can read that. */
    Optional<Result> result(CompareSettings limits);

    /** The part of each timed run that went on starting Spark, where each run starts one. */
    default List<Double> startUpSeconds() {
        return List.of();
    }

    static Timing.Runner runner(Function<Role, TimedWork> contenders) {
        return new Timing.Runner() {
            @Override
            public double warmUp(Role side) {
                return contenders.apply(side).run(false);
            }

            @Override
            public double time(Role side) {
                return contenders.apply(side).run(true);
            }
        };
    }
}
