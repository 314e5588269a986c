package io.sparkassay.scenario.run;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.data.PortableTable;
import io.sparkassay.finding.Words;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.process.Submitted;
import io.sparkassay.runtime.process.WorkFolders;
import io.sparkassay.runtime.server.SubmitSite;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.check.Placements;
import io.sparkassay.scenario.rerun.TimedWork;
import io.sparkassay.scenario.side.SettingsCheck;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Tables;
import io.sparkassay.scenario.side.Variables;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.Recipe;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Workspace;
import io.sparkassay.work.application.Application;
import io.sparkassay.work.application.Application.Purpose;
import io.sparkassay.work.application.ApplicationFindings;
import io.sparkassay.work.application.ApplicationRun;
import io.sparkassay.work.application.ScreenedQueries;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Submits the sides' applications, and keeps what they left until the scenario ends. */
public final class Applications {
    private final Context context;
    private final Sides sides;
    private final SqlWork work;
    private final Tables tables;
    private final Placements placements;
    private final Monitoring monitoring;
    private final Variables variables;
    private final Map<Role, Path> outputs = new EnumMap<>(Role.class);
    private final Map<Place, SubmitSite> sites = new HashMap<>();
    private final List<Path> folders = new ArrayList<>();

    private record Place(Engine engine, boolean plannerOnly) {}

    /** An application with the side's tables, as both were when it was first submitted. */
    record Ready(Side side, SubmitSite site, Application application, List<PortableTable> tables) {}

    public Applications(
            Context context,
            Sides sides,
            SqlWork work,
            Tables tables,
            Placements placements,
            Monitoring monitoring,
            Variables variables) {
        this.variables = variables;
        this.context = context;
        this.sides = sides;
        this.work = work;
        this.tables = tables;
        this.placements = placements;
        this.monitoring = monitoring;
        context.closers().push(health -> {
            sites.values().forEach(SubmitSite::close);
            folders.forEach(Folders::delete);
        });
    }

    public void submit(List<Role> roles, String arguments) {
        sides.of(roles).forEach(side -> SubmitSite.requireCanSubmit(context.run(), side.engine()));
        sides.of(roles).forEach(Side::requireRunnable);
        // What one side must refuse should not wait for the other's job.
        for (Ready ready : sides.of(roles).stream()
                .map(side -> ready(side, arguments, false))
                .toList()) {
            Side side = ready.side();
            Path output = outputOf(side);
            ApplicationRun run = recorded(ready, Purpose.RECORD, output);
            side.submitted().add(run);
            work.records()
                    .keep(
                            side,
                            new WorkRecord(
                                    side.engine(),
                                    arguments,
                                    List.of(),
                                    Recipe.application(arguments),
                                    run.executions(),
                                    run.written(output)));
        }
    }

    public void screen(String arguments) {
        Side candidate = sides.candidate();
        Accelerator accelerator = candidate.engine().accelerator();
        if (accelerator.screeningSettings().isEmpty()) {
            throw AssayException.badInput("The candidate, " + candidate.engine().label()
                    + ", has no planner that screens a job. Name one, as in"
                    + " \"Spark 4.1.1 with RAPIDS optimized\", or run the job with \"When the candidate submits\".");
        }
        ApplicationRun run = recorded(
                ready(candidate, arguments, true),
                Purpose.SCREENING,
                newFolder().resolve("output"));
        ScreenedQueries screened = new ScreenedQueries(run, accelerator);
        context.findings().add(ApplicationFindings.screened(screened, accelerator));
        // Nothing ran on the accelerator, so the record has no execution but one that failed.
        List<Execution> failure = run.death().isPresent() ? List.of(run.ending()) : List.of();
        placements.keepScreened(
                new WorkRecord(
                        candidate.engine(),
                        arguments,
                        List.of(),
                        null,
                        failure,
                        new Output.None("it was only screened, on the CPU.")),
                screened.plans());
    }

    /** The side's application, for a timing. One that died has no time to compare. */
    public TimedWork contender(Side side, String arguments) {
        work.records().asDone(side).error().ifPresent(error -> {
            throw error;
        });
        return new TimedApplication(
                this, ready(side, arguments, false), side.submitted().latest());
    }

    private Ready ready(Side side, String arguments, boolean plannerOnly) {
        return context.limit().paused(() -> {
            SubmitSite site = siteOf(side, plannerOnly);
            Application application = new Application(context.run(), side.engine(), site, arguments, variables.given());
            return new Ready(side, site, application, tables.portable(side, newFolder()));
        });
    }

    /** One run for the clock, which starts from an empty output and leaves nothing. Its death is thrown. */
    ApplicationRun timed(Ready ready) {
        Path folder = newFolder();
        ApplicationRun run = run(ready, Purpose.TIMING, folder, folder.resolve("output"), process -> {});
        run.death().ifPresent(error -> {
            context.findings()
                    .add(ApplicationFindings.ran(
                            ready.side().role(), ready.application().text(), run));
            throw error;
        });
        Folders.delete(folder);
        return run;
    }

    private SubmitSite siteOf(Side side, boolean plannerOnly) {
        if (side.seat().hasOwnServer() || side.logged().isPresent()) {
            throw AssayException.badInput("The " + side.role() + " is "
                    + (side.seat().hasOwnServer() ? "a server that this scenario started" : "an event log")
                    + ", which cannot take a submitted application. Name an engine or a target for it.");
        }
        Engine engine = side.engine();
        SubmitSite.requireCanSubmit(context.run(), engine);
        SubmitSite site = sites.computeIfAbsent(new Place(engine, plannerOnly), unused -> {
            new SettingsCheck(
                            context,
                            side.role(),
                            engine,
                            sides.side(side.role().other()).engine())
                    .beforeStart();
            return SubmitSite.of(context.run(), engine, plannerOnly);
        });
        side.submitted().runsOn(side.role(), engine, site);
        return site;
    }

    private ApplicationRun recorded(Ready ready, Purpose purpose, Path output) {
        Side side = ready.side();
        Progress.say(
                "Submitting " + Words.shorten(Secrets.hide(ready.application().text()), 80) + " to "
                        + ready.site().name());
        List<Runnable> endings = new ArrayList<>();
        ApplicationRun run;
        try {
            run = run(
                    ready,
                    purpose,
                    newFolder(),
                    output,
                    process -> endings.add(monitoring.watchApplication(
                            side,
                            Stream.concat(Stream.of(process.pid()), ready.site().processIds().stream())
                                    .toList())));
        } finally {
            endings.forEach(Runnable::run);
        }
        context.findings()
                .add(ApplicationFindings.ran(side.role(), ready.application().text(), run));
        if (purpose == Purpose.RECORD) {
            ApplicationFindings.overruled(side.role(), side.engine(), run).ifPresent(context.findings()::add);
        }
        return run;
    }

    private ApplicationRun run(Ready ready, Purpose purpose, Path folder, Path output, Consumer<Submitted> onStart) {
        if (purpose != Purpose.SCREENING
                && ready.site().software().accelerator().needsGpu()) {
            // The side's own server would hold the GPU.
            ready.side().seat().disconnect();
            context.services().servers().freeGpu();
        }
        String text = ready.application().text();
        AtomicReference<LogFile> log = new AtomicReference<>();
        try {
            return ready.application()
                    .run(new Application.Occasion(purpose, folder, output, ready.tables(), process -> {
                        log.set(process.log());
                        onStart.accept(process);
                        return () -> context.limit().check("the application " + text);
                    }));
        } catch (AssayException e) {
            Optional.ofNullable(log.get())
                    .ifPresent(file -> context.findings()
                            .add(ApplicationFindings.unfinished(ready.side().role(), text, file)));
            throw e;
        }
    }

    /** One folder for all of a side's applications, which its SQL knows by the same name. */
    private Path outputOf(Side side) {
        return outputs.computeIfAbsent(side.role(), unused -> {
            if (side.footprint().statements().stream()
                            .anyMatch(statement -> statement.text().contains(Workspace.OUTPUT))
                    && !variables.given().containsKey("output")) {
                return Path.of(
                        side.connection().workspace().resolve(Workspace.OUTPUT).replaceFirst("^file:/+", "/"));
            }
            Path output = newFolder().resolve("output");
            side.prepare(connection -> connection.session().set("output", output.toString()));
            return output;
        });
    }

    private Path newFolder() {
        Path folder = WorkFolders.create(context.run().cache(), "application");
        folders.add(folder);
        return folder;
    }
}
