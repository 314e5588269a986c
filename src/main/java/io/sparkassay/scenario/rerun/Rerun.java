package io.sparkassay.scenario.rerun;

import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Footprint;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.work.WorkRecord;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A side's work, as it can be done again from the state in which it began. */
public record Rerun(Side side, Side.Mark start, Function<Side, WorkRecord> work) {
    /** Only work that reads, or that writes to the side's own space, is ever done again. One GPU holds one server. */
    public boolean isSafe() {
        Footprint done = side.footprint();
        return side.canRepeat(done)
                && (done.isRepeatable(false) || !side.engine().accelerator().needsGpu());
    }

    /** Does it again with these further settings, and looks at what that left. */
    public <T> T under(Map<String, String> settings, Function<Attempt, T> look) {
        Function<Side, T> redo = again -> look.apply(new Attempt(again, work.apply(again), Optional.empty()));
        return side.footprint().hasOnlyRead()
                ? side.session().with(settings, () -> redo.apply(side))
                : side.copies().asAt(start, settings, redo);
    }
}
