package io.sparkassay.scenario.rerun;

import io.sparkassay.runtime.SettingScope;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.BorrowedServer;
import io.sparkassay.scenario.side.Footprint;
import io.sparkassay.scenario.side.Side;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The one way to do a side's work again. Settings are put on trial for as long as it takes, and follow the side to
 * every copy that is made of it meanwhile. A copy leaves what the side itself holds untouched.
 */
public final class Rerun {
    private Rerun() {}

    /** Does something while the side has further settings. A start-up setting takes it to another server. */
    static <T> T under(Side side, Map<String, String> settings, Supplier<T> work) {
        return settings.keySet().stream().allMatch(SettingScope::isSession)
                ? side.keeper().withSettings(settings, work)
                : side.restartedWith(settings, work);
    }

    /** Only work that reads, or that writes to the side's own space, is ever done again. One GPU holds one server. */
    public static boolean isSafe(Attempt done) {
        Side side = done.side();
        Footprint footprint = side.statements().footprint();
        return done.relaunch().isPresent()
                || (done.replay().isPresent()
                        && side.statements().canRepeat(footprint)
                        && (footprint.isRepeatable(false)
                                || !side.engine().accelerator().needsGpu()));
    }

    /** Does the work again from the state in which it began, if that is safe, and looks at what it left. */
    public static <T> Optional<T> fromItsStart(
            Attempt done, Map<String, String> sessionSettings, Function<Attempt, T> look) {
        return fromItsStart(done, sessionSettings, 0, look);
    }

    /** Work that takes a process is done only once for the same settings and the same number for the occasion. */
    public static <T> Optional<T> fromItsStart(
            Attempt done, Map<String, String> sessionSettings, int occasion, Function<Attempt, T> look) {
        if (done.relaunch().isPresent()) {
            return done.relaunch().map(again -> look.apply(again.under(sessionSettings, occasion)));
        }
        Side side = done.side();
        Footprint footprint = side.statements().footprint();
        return done.replay().filter(replay -> isSafe(done)).map(replay -> {
            Function<Side, T> redo =
                    again -> look.apply(Attempt.of(again, replay.work().apply(again)));
            // Work that keeps to a workspace can share the side's server.
            return side.keeper()
                    .withSettings(
                            sessionSettings,
                            () -> footprint.hasOnlyRead()
                                    ? redo.apply(side)
                                    : side.onCopy(
                                            replay.start().setups(),
                                            footprint.isRepeatable(false)
                                                    ? side.connection().borrowed()
                                                    : null,
                                            redo));
        });
    }

    /** Does something on a copy of the side as it is now, on another server. */
    static <T> T onServer(Side side, BorrowedServer server, Function<Side, T> use) {
        return side.onCopy(side.keeper().setups(), server, use);
    }

    /** Does something on a copy with the side's engine and none of its tables. That must keep to its workspace. */
    static <T> T withoutTables(Side side, Function<Side, T> use) {
        return side.onCopy(List.of(), side.connection().borrowed(), use);
    }
}
