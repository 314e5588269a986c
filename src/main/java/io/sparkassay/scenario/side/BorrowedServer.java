package io.sparkassay.scenario.side;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Run;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Version;
import io.sparkassay.runtime.server.Leftovers;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A server that one scenario has borrowed. Two sides may share it for as long as neither can see the other's doing. */
public final class BorrowedServer {
    private final Server server;
    private final Kind kind;
    private final Consumer<Leftovers> giveBack;
    private Leftovers leftovers = Leftovers.NONE;
    private int users;

    /** Equal for engines that one server can run. A target may serve an engine by its label. */
    public record Kind(
            Version version,
            Accelerator accelerator,
            Map<String, String> startUp,
            List<String> packages,
            String label) {
        public static Kind of(Engine engine, Run run) {
            return new Kind(
                    engine.version(),
                    engine.accelerator(),
                    engine.startupSettings(),
                    engine.packages(),
                    run.settings().targets().isEmpty() ? "" : engine.label());
        }
    }

    public BorrowedServer(Server server, Kind kind, Consumer<Leftovers> giveBack) {
        this.server = server;
        this.kind = kind;
        this.giveBack = giveBack;
    }

    Server server() {
        return server;
    }

    Kind kind() {
        return kind;
    }

    void join() {
        users++;
    }

    void leave() {
        if (--users == 0) {
            giveBack.accept(leftovers);
        }
    }

    void noteLeftovers(Leftovers more) {
        leftovers = leftovers.and(more);
    }
}
