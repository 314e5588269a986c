package io.sparkassay.scenario.run;

import io.sparkassay.compare.Result;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.config.Secrets;
import io.sparkassay.scenario.rerun.TimedWork;
import io.sparkassay.timing.ApplicationTiming;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.Runs;
import io.sparkassay.timing.Setup;
import io.sparkassay.work.application.ApplicationRun;
import io.sparkassay.work.eventlog.EventLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An application that is submitted afresh for each run, and timed from its launch to its exit. */
final class TimedApplication implements TimedWork {
    private final Applications applications;
    private final Applications.Ready ready;
    private final List<Double> startUps = new ArrayList<>();
    private List<EventLog> latest;

    /** The logs are those of the run that the scenario has already made. */
    TimedApplication(Applications applications, Applications.Ready ready, List<EventLog> logs) {
        this.applications = applications;
        this.ready = ready;
        this.latest = logs;
    }

    @Override
    public boolean clearsEveryCache() {
        return true;
    }

    @Override
    public double run(boolean timed) {
        ApplicationRun run = applications.timed(ready);
        latest = run.eventLogs();
        run.startUpSeconds().filter(seconds -> timed).ifPresent(startUps::add);
        return run.seconds();
    }

    @Override
    public Setup setup() {
        return ApplicationTiming.setup(latest);
    }

    /** Every run starts cold, so there is no warm-up that could fail to settle. */
    @Override
    public Measured measured(Runs runs, boolean inFull) {
        return new Measured(
                ready.side().engine().label(),
                Secrets.hide(ready.application().text()),
                new Runs(runs.warmUps(), true, runs.timed()),
                ApplicationTiming.profile(latest),
                setup());
    }

    @Override
    public Optional<Result> result(CompareSettings limits) {
        return Optional.empty();
    }

    @Override
    public List<Double> startUpSeconds() {
        return startUps;
    }
}
