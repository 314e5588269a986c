package io.sparkassay.scenario.run;

import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Side;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The further runs of one application. Each costs a process, so it is made once and serves every output that asks. */
final class Relaunches implements Attempt.Relaunch, AutoCloseable {
    private final Side side;
    private final Function<Map<String, String>, Attempt> launch;
    private final Map<Run, Attempt> made = new HashMap<>();
    private @Nullable Side reader;

    private record Run(Map<String, String> settings, int occasion) {}

    /** A run that leaves outputs in its shadow comes with a copy of the side, whose server reads them there. */
    Relaunches(Side side, Function<Map<String, String>, Attempt> launch) {
        this.side = side;
        this.launch = launch;
    }

    @Override
    public Attempt under(Map<String, String> settings, int occasion) {
        Attempt run = made.computeIfAbsent(new Run(settings, occasion), unused -> launch.apply(settings));
        if (!run.side().equals(reader)) {
            close();
            reader = run.side().equals(side) ? null : run.side();
        }
        return run;
    }

    /** Gives back the one server that is kept for reading. */
    @Override
    public void close() {
        if (reader != null) {
            reader.keeper().disconnect();
        }
    }
}
