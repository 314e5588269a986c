package io.sparkassay.scenario.run;

import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.TimedWork;
import io.sparkassay.timing.ApplicationTiming;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.Runs;
import io.sparkassay.timing.Setup;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.application.ApplicationRun;
import io.sparkassay.work.eventlog.EventLog;
import java.util.ArrayList;
import java.util.List;

/** An application that is submitted afresh for each run, and timed from its launch to its exit. */
final class TimedApplication implements TimedWork {
    private final Applications applications;
    private final Applications.Ready ready;
    private final List<Double> startUps = new ArrayList<>();
    private List<EventLog> latest;

    /** An application that has run once. One that died has no time to compare. */
    record Source(Applications applications, String arguments, ApplicationRun first) implements TimedWork.Source {
        @Override
        public TimedWork on(Side side, Probes probes) {
            first.death().ifPresent(error -> {
                throw error;
            });
            return new TimedApplication(applications, applications.ready(side, arguments, false), first.eventLogs());
        }

        @Override
        public boolean startsItsOwnSpark() {
            return true;
        }
    }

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
                ready.application().text(),
                new Runs(runs.warmUps(), true, runs.timed()),
                ApplicationTiming.profile(latest),
                setup());
    }

    @Override
    public List<Double> startUpSeconds() {
        return startUps;
    }

    @Override
    public WorkRecord record() {
        return applications.again(ready);
    }
}
