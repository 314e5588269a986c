package io.sparkassay.scenario.run;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.run.Applications.Ready;
import io.sparkassay.scenario.side.Shadows;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** Chooses the shadow for each run of an application. There is none where the scenario wants none, or the job's settings rule one out. */
final class JobShadows {
    private final ScenarioState scenario;
    private final Shadows shadows;
    private final Map<Role, Supplier<ShadowFolder>> beforeLatest = new EnumMap<>(Role.class);

    /** For each side whose job has been seen to need the real files, why it does. */
    private final Map<Role, String> left = new EnumMap<>(Role.class);

    JobShadows(ScenarioState scenario, Shadows shadows) {
        this.scenario = scenario;
        this.shadows = shadows;
    }

    /** The side's own, whose state is remembered for running the job again. */
    Optional<ShadowFolder> forFirstRun(Ready ready) {
        return ifPossible(ready, () -> {
            beforeLatest.put(ready.side().role(), shadows.remember(ready.side()));
            return shadows.of(ready.side());
        });
    }

    /** What gives a new shadow that is as the side's own is now. */
    Supplier<Optional<ShadowFolder>> asItIsNow(Ready ready) {
        Supplier<ShadowFolder> remembered = shadows.remember(ready.side());
        return () -> ifPossible(ready, remembered);
    }

    Optional<ShadowFolder> forScreening(Ready ready) {
        return ifPossible(ready, () -> shadows.of(ready.side()));
    }

    /** A new one that has what the side's earlier jobs wrote, and nothing of the job that is run again. */
    Optional<ShadowFolder> forRerun(Ready ready) {
        return ifPossible(
                ready,
                () -> Objects.requireNonNull(beforeLatest.get(ready.side().role()))
                        .get());
    }

    /** Takes all that the side's latest job wrote out of the side's own shadow. */
    void rewind(Ready ready) {
        forRerun(ready).ifPresent(clean -> {
            shadows.of(ready.side()).restore(clean);
            clean.close();
        });
    }

    /** Whether a job that was kept from changing a catalog is to start again on the real files. If so, the run says so. */
    boolean leave(Ready ready, ShadowFolder shadow) {
        List<String> catalogs = shadow.services().catalogs();
        if (catalogs.isEmpty()
                || !shadows.mayBeLeftFor(ready.side(), ready.application().namesACatalog())) {
            return false;
        }
        left.put(ready.side().role(), "it changes " + catalogs.get(0));
        return ifPossible(ready, () -> shadow).isEmpty();
    }

    private Optional<ShadowFolder> ifPossible(Ready ready, Supplier<ShadowFolder> shadow) {
        Optional<String> obstacle = ready.application()
                .obstacleToShadow()
                .or(() -> Optional.ofNullable(left.get(ready.side().role())));
        if (!shadows.areWanted() || obstacle.isEmpty()) {
            return shadows.areWanted() ? Optional.of(scenario.limit().paused(shadow)) : Optional.empty();
        }
        String why = "The " + ready.side().role() + "'s job cannot run in a shadow, because " + obstacle.get() + ".";
        if (shadows.haveSamples()) {
            throw AssayException.badInput(why + " So no sample can stand in for a path.");
        }
        shadows.warn(why);
        return Optional.empty();
    }
}
