package io.sparkassay.scenario.rerun;

import io.sparkassay.config.Progress;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.server.ServerPairs;
import io.sparkassay.runtime.server.Servers;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.BorrowedServer;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.TimedWork;
import io.sparkassay.timing.PairedTiming;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Sets the sides' work up on pairs of fresh servers, for a timing. */
public record FreshServers(ScenarioState scenario, Sides sides) {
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

    PairedTiming.Pairs of(Map<Role, TimedWork.Source> sources) {
        return (number, use) -> {
            Map<Role, Engine> engines = Map.of(
                    Role.REFERENCE,
                    sides.reference().engine(),
                    Role.CANDIDATE,
                    sides.candidate().engine());
            // A side's own server holds the GPU that its fresh one needs. It starts again if a later step needs it.
            sides.both().stream()
                    .filter(side -> side.engine().accelerator().needsGpu())
                    .forEach(side -> side.keeper().disconnect());
            scenario.services()
                    .pairs()
                    .use(
                            scenario.run(),
                            engines,
                            number,
                            start -> scenario.limit().paused(() -> {
                                Progress.say("Timing on pair " + (number + 1) + " of fresh servers");
                                start.run();
                                return number;
                            }),
                            pair -> copyOn(
                                    pair,
                                    Role.REFERENCE,
                                    reference -> copyOn(pair, Role.CANDIDATE, candidate -> {
                                        Map<Role, TimedWork> timedWork = new EnumMap<>(Role.class);
                                        for (Side side : List.of(reference, candidate)) {
                                            timedWork.put(
                                                    side.role(),
                                                    Objects.requireNonNull(sources.get(side.role()))
                                                            .on(side, new Probes()));
                                        }
                                        timedWork.values().forEach(TimedWork::prepare);
                                        use.accept(
                                                TimedWork.runner(role -> Objects.requireNonNull(timedWork.get(role))));
                                        return number;
                                    })));
        };
    }

    private <T> T copyOn(ServerPairs.Pair pair, Role role, Function<Side, T> use) {
        Side side = sides.side(role);
        return Rerun.onServer(
                side,
                new BorrowedServer(
                        pair.of(role),
                        BorrowedServer.Kind.of(side.engine(), scenario.run()),
                        leftovers -> pair.restore(role, leftovers)),
                use);
    }

    private Optional<String> obstacle(Side side) {
        if (side.keeper().hasOwnServer() || !Servers.canStartAnother(scenario.run(), side.engine())) {
            return Optional.of("we cannot start another like the " + side.role() + "'s");
        }
        if (side.keeper().shadow().isPresent()) {

            return Optional.of("the files that the " + side.role() + " sees are in its shadow");
        }
        if (side.statements().footprint().hasStreamed()) {
            return Optional.of("the tables of the " + side.role() + "'s stream are in its own session alone");
        }
        return side.statements().canRepeat(side.statements().footprint())
                ? Optional.empty()
                : Optional.of("the " + side.role() + " has written outside its own space");
    }
}
