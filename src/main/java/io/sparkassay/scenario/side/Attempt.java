package io.sparkassay.scenario.side;

import io.sparkassay.work.WorkRecord;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Work as a side did it.
 *
 * @param replay how to do it again from the state in which it began
 * @param timing how to repeat it for the clock
 * @param relaunch how to do it again, where that takes a process of its own
 */
public record Attempt(
        Side side,
        WorkRecord record,
        Optional<Replay> replay,
        Optional<TimedWork.Source> timing,
        Optional<Relaunch> relaunch) {
    /** The state in which some work began, and the work. */
    public record Replay(Side.Mark start, Function<Side, WorkRecord> work) {}

    /** Starts work anew from the state in which it began. */
    @FunctionalInterface
    public interface Relaunch {
        /** Asked again with the same settings and the same number for the occasion, it gives the same run. */
        Attempt under(Map<String, String> settings, int occasion);
    }

    /** Work that cannot be done again. */
    public static Attempt of(Side side, WorkRecord record) {
        return new Attempt(side, record, Optional.empty(), Optional.empty(), Optional.empty());
    }

    public Attempt replayedFrom(Side.Mark start, Function<Side, WorkRecord> work) {
        return new Attempt(side, record, Optional.of(new Replay(start, work)), timing, relaunch);
    }

    public Attempt timedAs(TimedWork.Source source) {
        return new Attempt(side, record, replay, Optional.of(source), relaunch);
    }

    public Attempt relaunchedBy(Relaunch again) {
        return new Attempt(side, record, replay, timing, Optional.of(again));
    }

    /** The same work, of which more or less is known. */
    public Attempt with(WorkRecord other) {
        return new Attempt(side, other, replay, timing, relaunch);
    }

    /** The class of its error, by which two failures are told apart. */
    public String failure() {
        return record.error()
                .map(error -> error.errorClass().orElse("an error"))
                .orElse("no error");
    }
}
