package io.sparkassay.scenario.side;

import io.sparkassay.connect.Configuration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Copies of a side, on which work can be done again without touching what the side itself holds. */
public record Copies(Side side) {
    /** As it was at the mark, with further settings. It shares the side's server if the work keeps to a workspace. */
    public <T> T asAt(Side.Mark mark, Map<String, String> settings, Function<Side, T> use) {
        List<Consumer<Connection>> state = new ArrayList<>(mark.setups());
        state.add(0, open -> new Configuration(open.session()).set(settings));
        return side.onCopy(
                state, side.footprint().isRepeatable(false) ? side.connection().loan() : null, use);
    }

    /** With its engine and none of its tables. What runs there must keep to its workspace. */
    public <T> T bare(Function<Side, T> use) {
        return side.onCopy(List.of(), side.connection().loan(), use);
    }

    /** As it is now, on another server. */
    public <T> T on(BorrowedServer loan, Function<Side, T> use) {
        return side.onCopy(side.seat().setups(), loan, use);
    }
}
