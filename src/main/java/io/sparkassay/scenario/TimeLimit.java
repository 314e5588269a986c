package io.sparkassay.scenario;

import io.sparkassay.config.AssayException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** A scenario's clock. It stands still while servers start and data is prepared, which only a first run pays for. */
public final class TimeLimit {
    private final Duration preparationLimit;
    private Duration limit;
    private long runningSince = System.nanoTime();
    private long spentBefore;
    private int pauses;
    private boolean ofTheWholeScenario;
    private long pausedSince;

    TimeLimit(int seconds, int preparationSeconds) {
        preparationLimit = Duration.ofSeconds(preparationSeconds);
        limit = Duration.ofSeconds(seconds);
    }

    public synchronized void set(double seconds) {
        if (seconds <= 0) {
            throw AssayException.badInput("A time limit must be more than 0 seconds.");
        }
        limit = Duration.ofMillis(Math.round(seconds * 1000));
        ofTheWholeScenario = true;
    }

    /** Whether a step set it. The default limit holds for each file of a folder, however many there are. */
    public synchronized boolean isOfTheWholeScenario() {
        return ofTheWholeScenario;
    }

    /** Does the work of one file among many, on a clock of its own unless a step has limited the whole scenario. */
    public <T> T forOneFile(Supplier<T> work) {
        return isOfTheWholeScenario() ? work.get() : extendedBy(spent(), work);
    }

    private synchronized Duration spent() {
        return limit.minus(remaining());
    }

    /** Negative once the limit has passed. */
    private synchronized Duration remaining() {
        return limit.minusNanos(spentBefore + (pauses > 0 ? 0 : System.nanoTime() - runningSince));
    }

    public synchronized Optional<AssayException> passed() {
        if (pauses > 0 && System.nanoTime() - pausedSince > preparationLimit.toNanos()) {
            return Optional.of(AssayException.timeOut("A preparation took more than " + preparationLimit.toSeconds()
                    + " seconds. If it needs longer, raise spark.prepareSeconds."));
        }
        String seconds =
                BigDecimal.valueOf(limit.toMillis(), 3).stripTrailingZeros().toPlainString();
        return remaining().isNegative()
                ? Optional.of(AssayException.timeOut("The time limit of " + seconds + " seconds was reached."))
                : Optional.empty();
    }

    /** For loops that wait outside Spark. */
    public void check(String what) {
        passed().ifPresent(reason -> {
            throw AssayException.timeOut(reason.getMessage() + " Interrupted: " + what);
        });
    }

    /** For work that is no part of the scenario, and may still hang. It has this much time, on top of what is left. */
    public <T> T extendedBy(Duration allowance, Supplier<T> work) {
        Duration left = remaining();
        extend(allowance);
        try {
            return work.get();
        } finally {
            extend(left.minus(remaining()));
        }
    }

    private synchronized void extend(Duration by) {
        spentBefore -= by.toNanos();
    }

    /** The preparation has a limit of its own. */
    public <T> T paused(Supplier<T> preparation) {
        pause();
        try {
            return preparation.get();
        } finally {
            resume();
        }
    }

    private synchronized void pause() {
        if (pauses++ == 0) {
            pausedSince = System.nanoTime();
            spentBefore += pausedSince - runningSince;
        }
    }

    private synchronized void resume() {
        pauses--;
        runningSince = System.nanoTime();
    }
}
