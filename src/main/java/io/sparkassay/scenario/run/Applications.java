package io.sparkassay.scenario.run;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.KnownDifference;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Once;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.data.PortableTable;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Seen;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.server.SubmitSite;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.edge.Filling;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Tables;
import io.sparkassay.scenario.side.Variables;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.application.Application;
import io.sparkassay.work.application.Application.Purpose;
import io.sparkassay.work.application.ApplicationFindings;
import io.sparkassay.work.application.ApplicationRun;
import io.sparkassay.work.application.JobEnvironment;
import io.sparkassay.work.application.ScreenedQueries;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Submits the sides' applications, and keeps what they left until the scenario ends. */
public final class Applications {
    private final ScenarioState scenario;
    private final Sides sides;

    private final Tables tables;
    private final Filling filling;

    private final Variables variables;
    private final JobShadows shadows;
    private final JobFolders folders;
    private final JobLauncher launcher;
    private JobEnvironment environment = JobEnvironment.NONE;

    /** An application with the side's tables, as both were when it was first submitted. */
    record Ready(Side side, SubmitSite site, Application application, List<PortableTable> tables) {}

    public Applications(
            ScenarioState scenario,
            Sides sides,
            Tables tables,
            HostMonitoring monitoring,
            Variables variables,
            Filling filling) {
        this.filling = filling;
        this.shadows = new JobShadows(scenario, sides.shadows());
        this.folders = new JobFolders(scenario, variables);
        this.variables = variables;
        this.scenario = scenario;
        this.sides = sides;

        this.tables = tables;

        this.launcher = new JobLauncher(scenario, sides, monitoring, shadows, folders);
        scenario.closers().push(Closers.Turn.PROCESSES, health -> {
            launcher.closeSites();
            folders.deleteAll();
        });
    }

    /** Gives the scenario's later applications these environment variables. */
    public void setEnvironment(Map<String, String> given) {
        environment = environment.with(given);
        scenario.findings()
                .add(Finding.note(Finding.Topic.QUERY, "The environment.")
                        .showing(Block.Table.of("Environment", "name", "value", Secrets.hide(given))));
    }

    public void submit(List<Role> roles, String arguments) {
        sides.of(roles).forEach(side -> SubmitSite.requireCanSubmit(scenario.run(), side.engine()));
        sides.of(roles).forEach(Side::requireRunnable);
        // What one side must refuse should not wait for the other's job.
        sides.of(roles).stream()
                .map(side -> ready(side, arguments, false))
                .toList()
                .forEach(this::submit);
    }

    private WorkRecord submit(Ready ready) {
        Side side = ready.side();
        String arguments = ready.application().text();
        Path output = folders.nextOutput(side);
        Optional<ShadowFolder> shadow = shadows.forFirstRun(ready);
        JobLauncher.Watched done = launcher.recorded(ready, Purpose.RECORD, output, shadow);
        shadow.filter(unused -> done.run().leftOutputsInShadow()).ifPresent(own -> {
            side.keeper().enter(own);
            // Its next server would otherwise take the name for a folder in a new workspace.
            side.prepare(connection -> connection.session().set("output", output.toString()));
        });
        WorkRecord record = done.run().asWork(side.role(), side.engine(), arguments, output, done.samples());
        Attempt attempt = Attempt.of(side, record).timedAs(new TimedApplication.Source(this, arguments, done.run()));
        // A job takes the GPU from the side's server, where the reference's results are, and leaves none for a second
        // server.
        boolean lacksGpu = side.engine().accelerator().needsGpu()
                && (side.role() == Role.REFERENCE || done.run().leftOutputsInShadow());
        if (done.run().changedNothingReal(output) && !lacksGpu) {
            Relaunches more = new Relaunches(side, settings -> relaunch(ready, settings));
            scenario.closers().push(Closers.Turn.PROCESSES, health -> more.close());
            attempt = attempt.relaunchedBy(more);
        }
        side.history().keep(attempt);
        return record;
    }

    public void screen(String arguments) {
        Side candidate = sides.candidate();
        Accelerator accelerator = candidate.engine().accelerator();
        if (accelerator.screeningSettings().isEmpty()) {
            throw AssayException.badInput("The candidate, " + candidate.engine().label()
                    + ", has no planner that screens a job. Name one, as in"
                    + " \"Spark 4.1.1 with RAPIDS optimized\", or run the job with \"When the candidate submits\".");
        }
        Ready ready = ready(candidate, arguments, true);
        Supplier<Optional<ShadowFolder>> asItWas = shadows.asItIsNow(ready);
        ApplicationRun run = launcher.recorded(
                        ready, Purpose.SCREENING, folders.create().resolve("output"), shadows.forScreening(ready))
                .run();
        ScreenedQueries screened = new ScreenedQueries(run, accelerator);
        scenario.findings().add(ApplicationFindings.screened(screened, accelerator));
        // Nothing ran on the accelerator, so the record has no execution but one that failed.
        List<Execution> failure = run.death().isPresent() ? List.of(run.ending()) : List.of();
        candidate
                .history()
                .keep(Attempt.of(
                        candidate,
                        WorkRecord.of(
                                        candidate.engine(),
                                        arguments,
                                        failure,
                                        new Output.None("it was only screened, on the CPU."))
                                .withPlans(() -> Seen.whole(screened.plans()))
                                .with(new WorkRecord.Differences(
                                        new Once<>(() -> knownDifferences(ready, run, asItWas))))));
    }

    /** The planner names them only with its switches off, which takes another run of the job. */
    private Seen<KnownDifference> knownDifferences(
            Ready ready, ApplicationRun usual, Supplier<Optional<ShadowFolder>> shadow) {
        Optional<ShadowFolder> clean =
                shadow.get().filter(unused -> usual.realWrites().isEmpty());
        if (clean.isEmpty()) {
            return Seen.nothing(
                    new Gap(
                            Gap.Reason.OUTSIDE_SHADOW,
                            "Finding the known differences takes a second run of the job, which would repeat its real writes."));
        }
        Progress.say("Running the job again, for the planner to name its known differences");
        Path folder = folders.create();
        return ScreenedQueries.knownDifferences(
                usual,
                ready.side().engine(),
                exact -> launcher.run(
                        ready, Purpose.SCREENING, folder, folder.resolve("output"), clean, exact, process -> {}));
    }

    Ready ready(Side side, String arguments, boolean plannerOnly) {
        return scenario.limit().paused(() -> {
            SubmitSite site = launcher.siteOf(side, plannerOnly);
            Application application =
                    new Application(scenario.run(), side.engine(), site, arguments, variables.given(), environment);
            ApplicationFindings.departures(side.role(), application)
                    .filter(caveat -> !scenario.findings().all().contains(caveat))
                    .ifPresent(scenario.findings()::add);
            filling.beforeApplication(side);
            return new Ready(side, site, application, tables.portable(side, folders.create()));
        });
    }

    /** One run for the clock, which starts from an empty output and a clean shadow, and leaves nothing. Its death is thrown. */
    ApplicationRun timed(Ready ready) {
        Path folder = folders.create();
        Optional<ShadowFolder> shadow = shadows.forRerun(ready);
        ApplicationRun run =
                launcher.run(ready, Purpose.TIMING, folder, folder.resolve("output"), shadow, Map.of(), process -> {});
        shadow.ifPresent(ShadowFolder::close);
        run.death().ifPresent(error -> {
            scenario.findings()
                    .add(ApplicationFindings.ran(
                            ready.side().role(), ready.application().text(), run));
            throw error;
        });
        Folders.delete(folder);
        return run;
    }

    /** Does the side's latest job once more, in place of its first run, for a side that has changed since. */
    WorkRecord again(Ready ready) {
        folders.rewind(ready.side());
        shadows.rewind(ready);
        return submit(ready);
    }

    /** One more run from the state in which the job began, which leaves the side's own files as they are. */
    private Attempt relaunch(Ready ready, Map<String, String> onTrial) {
        Side side = ready.side();
        Progress.say("Running the " + side.role() + "'s application again"
                + (onTrial.isEmpty() ? "" : ", with " + Words.count(onTrial.size(), "setting") + " changed"));
        Path output = folders.outputForRerun(side);
        Optional<ShadowFolder> shadow = shadows.forRerun(ready);
        ApplicationRun run =
                launcher.run(ready, Purpose.RECORD, folders.create(), output, shadow, onTrial, process -> {});
        return Attempt.of(
                shadow.filter(unused -> run.leftOutputsInShadow())
                        .map(side::copyIn)
                        .orElse(side),
                run.asWork(side.role(), side.engine(), ready.application().text(), output, Probes.UNMONITORED));
    }
}
