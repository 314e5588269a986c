package io.sparkassay.scenario;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** The things to do when a scenario ends. They go by turns, and within a turn the last that was pushed goes first. */
public final class Closers {
    private final List<Due> due = new ArrayList<>();

    /** Each turn may still use what the later ones close. */
    public enum Turn {
        UNSEEN_ERRORS,
        LAST_WORK,
        PROBES,
        PROCESSES,
        SIDES,
        FILES
    }

    private record Due(Turn turn, Consumer<Health> closer) {}

    public void push(Turn turn, Consumer<Health> closer) {
        due.add(0, new Due(turn, closer));
        due.sort(Comparator.comparing(Due::turn));
    }

    /** Every closer runs, whatever an earlier one throws. The first error is the one that comes out. */
    public void closeAll(Health health) {
        if (due.isEmpty()) {
            return;
        }
        try {
            due.remove(0).closer().accept(health);
        } catch (RuntimeException | Error first) {
            try {
                closeAll(Health.FAILED);
            } catch (RuntimeException | Error later) {
                // The JVM may throw one and the same OutOfMemoryError twice.
                if (!later.equals(first)) {
                    first.addSuppressed(later);
                }
            }
            throw first;
        }
        closeAll(health);
    }
}
