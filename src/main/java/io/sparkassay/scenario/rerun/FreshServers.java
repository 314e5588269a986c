package io.sparkassay.scenario.rerun;

import io.sparkassay.config.Progress;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.server.ServerPairs;
import io.sparkassay.runtime.server.Servers;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.run.SqlWork;
import io.sparkassay.scenario.run.TimedWorkload;
import io.sparkassay.scenario.side.BorrowedServer;
import io.sparkassay.scenario.side.Observers;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.timing.PairedTiming;
import io.sparkassay.work.Recipe;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Sets the sides' work up on pairs of fresh servers, for a timing. */
public record FreshServers(Context context, Sides sides, SqlWork work) {
    /** On one server the sides have the same age and history as they are. */
    boolean areNeeded() {
        return !sides.reference()
                .server()
                .endpoint()
                .equals(sides.candidate().server().endpoint());
    }

    Optional<String> obstacle(TimingSettings settings) {
        if (settings.maxPairs() == 0) {
            return Optional.of("timing.maxPairs is 0");
        }
        return sides.both().stream().flatMap(side -> obstacle(side).stream()).findFirst();
    }

    PairedTiming.Pairs of(Map<Role, Recipe> recipes) {
        return (number, use) -> {
            Map<Role, Engine> engines = Map.of(
                    Role.REFERENCE,
                    sides.reference().engine(),
                    Role.CANDIDATE,
                    sides.candidate().engine());
            // A side's own server holds the GPU that its fresh one needs. It starts again if a later step needs it.
            sides.both().stream()
                    .filter(side -> side.engine().accelerator().needsGpu())
                    .forEach(side -> side.seat().disconnect());
            context.services()
                    .pairs()
                    .use(
                            context.run(),
                            engines,
                            number,
                            start -> context.limit().paused(() -> {
                                Progress.say("Timing on pair " + (number + 1) + " of fresh servers");
                                start.run();
                                return number;
                            }),
                            pair -> copyOn(
                                    pair,
                                    Role.REFERENCE,
                                    reference -> copyOn(pair, Role.CANDIDATE, candidate -> {
                                        Map<Role, TimedWork> contenders = new EnumMap<>(Role.class);
                                        for (Side side : List.of(reference, candidate)) {
                                            contenders.put(
                                                    side.role(),
                                                    new TimedWorkload(
                                                            side,
                                                            Objects.requireNonNull(recipes.get(side.role())),
                                                            work,
                                                            new Observers()));
                                        }
                                        contenders.values().forEach(TimedWork::prepare);
                                        use.accept(
                                                TimedWork.runner(role -> Objects.requireNonNull(contenders.get(role))));
                                        return number;
                                    })));
        };
    }

    private <T> T copyOn(ServerPairs.Pair pair, Role role, Function<Side, T> use) {
        Side side = sides.side(role);
        return side.copies()
                .on(
                        new BorrowedServer(
                                pair.of(role),
                                BorrowedServer.Kind.of(side.engine(), context.run()),
                                leftovers -> pair.restore(role, leftovers)),
                        use);
    }

    private Optional<String> obstacle(Side side) {
        if (side.seat().hasOwnServer() || !Servers.canStartAnother(context.run(), side.engine())) {
            return Optional.of("we cannot start another like the " + side.role() + "'s");
        }
        if (side.footprint().hasStreamed()) {
            return Optional.of("the tables of the " + side.role() + "'s stream are in its own session alone");
        }
        return side.canRepeat(side.footprint())
                ? Optional.empty()
                : Optional.of("the " + side.role() + " has written outside its own space");
    }
}
