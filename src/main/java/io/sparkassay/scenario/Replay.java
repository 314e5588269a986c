package io.sparkassay.scenario;

import io.sparkassay.work.WorkRecord;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A side's work, as it can be done again from the state in which it began. */
record Replay(Side side, Side.Mark start, Function<Side, WorkRecord> work) {
    /** Only work that reads, or that writes to the side's own space, is ever done again. One GPU holds one server. */
    boolean isSafe() {
        Footprint done = side.footprint();
        return side.canRepeat(done)
                && (done.isRepeatable(false) || !side.engine().accelerator().needsGpu());
    }

    /** Does it again with these further settings, and looks at what that left. */
    <T> T under(Map<String, String> settings, Function<Attempt, T> look) {
        Function<Side, T> redo = again -> look.apply(new Attempt(again, work.apply(again), Optional.empty()));
        return side.footprint().hasOnlyRead()
                ? side.session().with(settings, () -> redo.apply(side))
                : side.copies().asAt(start, settings, redo);
    }
}
