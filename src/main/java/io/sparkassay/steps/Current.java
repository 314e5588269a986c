package io.sparkassay.steps;

import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.runtime.Servers;
import io.sparkassay.work.stream.Brokers;
import org.jspecify.annotations.Nullable;

/** The run in progress, for the steps and plugins that Cucumber builds. */
public final class Current {
    public static final Servers SERVERS = new Servers();
    public static final Brokers BROKERS = new Brokers();
    private static @Nullable Run run;

    private Current() {}

    /** The time during which a run is current. */
    public interface Scope extends AutoCloseable {
        @Override
        void close();
    }

    public static Run run() {
        if (run == null) {
            run = Run.of(RunOptions.from(System.getProperties()));
        }
        return run;
    }

    public static Scope enter(Run inner) {
        Run outer = run;
        run = inner;
        return () -> run = outer;
    }
}
