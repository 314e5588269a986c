package io.sparkassay.scenario.side;

import io.sparkassay.work.WorkRecord;
import java.util.Optional;
import java.util.function.Function;

/**
 * Work as a side did it.
 *
 * @param replay how to do it again from the state in which it began
 * @param timing how to repeat it for the clock
 */
public record Attempt(Side side, WorkRecord record, Optional<Replay> replay, Optional<TimedWork.Source> timing) {
    /** The state in which some work began, and the work. */
    public record Replay(Side.Mark start, Function<Side, WorkRecord> work) {}

    /** Work that cannot be done again. */
    public static Attempt of(Side side, WorkRecord record) {
        return new Attempt(side, record, Optional.empty(), Optional.empty());
    }

    public Attempt replayedFrom(Side.Mark start, Function<Side, WorkRecord> work) {
        return new Attempt(side, record, Optional.of(new Replay(start, work)), timing);
    }

    public Attempt timedAs(TimedWork.Source source) {
        return new Attempt(side, record, replay, Optional.of(source));
    }

    /** The class of its error, by which two failures are told apart. */
    public String failure() {
        return record.error()
                .map(error -> error.errorClass().orElse("an error"))
                .orElse("no error");
    }
}
