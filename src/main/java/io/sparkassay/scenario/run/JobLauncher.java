package io.sparkassay.scenario.run;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.finding.Seen;
import io.sparkassay.finding.Words;
import io.sparkassay.probe.host.Timeline;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.EngineFindings;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.process.Submitted;
import io.sparkassay.runtime.server.SubmitSite;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.run.Applications.Ready;
import io.sparkassay.scenario.side.SettingsCheck;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.application.Application;
import io.sparkassay.work.application.Application.Purpose;
import io.sparkassay.work.application.ApplicationFindings;
import io.sparkassay.work.application.ApplicationRun;
import io.sparkassay.work.notebook.NotebookJob;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Starts one run of an application on its side's site, and says what came of it. */
final class JobLauncher {
    private final ScenarioState scenario;
    private final Sides sides;
    private final HostMonitoring monitoring;
    private final JobShadows shadows;
    private final JobFolders folders;
    private final Map<Place, SubmitSite> sites = new HashMap<>();

    private record Place(Engine engine, boolean plannerOnly) {}

    record Watched(ApplicationRun run, Seen<Timeline> samples) {}

    JobLauncher(
            ScenarioState scenario, Sides sides, HostMonitoring monitoring, JobShadows shadows, JobFolders folders) {
        this.scenario = scenario;
        this.sides = sides;
        this.monitoring = monitoring;
        this.shadows = shadows;
        this.folders = folders;
    }

    SubmitSite siteOf(Side side, boolean plannerOnly) {
        if (side.keeper().hasOwnServer() || side.isOver()) {
            throw AssayException.badInput("The " + side.role() + " is "
                    + (side.keeper().hasOwnServer() ? "a server that this scenario started" : "an event log")
                    + ", which cannot take a submitted application. Name an engine or a target for it.");
        }
        Engine engine = side.engine();
        SubmitSite.requireCanSubmit(scenario.run(), engine);
        SubmitSite site = sites.computeIfAbsent(new Place(engine, plannerOnly), unused -> {
            new SettingsCheck(
                            scenario,
                            side.role(),
                            engine,
                            sides.side(side.role().other()).engine())
                    .beforeStart();
            return SubmitSite.of(scenario.run(), engine, plannerOnly);
        });
        side.describeAs(EngineFindings.started(side.role(), engine, site.place(), site.software()));
        return site;
    }

    Watched recorded(Ready ready, Purpose purpose, Path output, Optional<ShadowFolder> shadow) {
        Side side = ready.side();
        Progress.say("Submitting " + Words.shorten(ready.application().text(), 80) + " to "
                + ready.site().name());
        List<Supplier<Seen<Timeline>>> endings = new ArrayList<>();
        Seen<Timeline> samples;
        ApplicationRun run;
        try {
            run = run(
                    ready,
                    purpose,
                    folders.create(),
                    output,
                    shadow,
                    Map.of(),
                    process -> endings.add(monitoring.watchApplication(
                            side,
                            Stream.concat(Stream.of(process.pid()), ready.site().processIds().stream())
                                    .toList())));
        } finally {
            samples = Seen.together(endings.stream().map(Supplier::get));
        }
        if (shadow.filter(own -> shadows.leave(ready, own)).isPresent()) {
            folders.rewind(side, output);
            return recorded(ready, purpose, output, Optional.empty());
        }
        scenario.findings()
                .add(ApplicationFindings.ran(side.role(), ready.application().text(), run));
        run.realWrites().ifPresent(note -> {
            Progress.say(note.summary());
            scenario.findings().add(note);
        });
        run.misreading().ifPresent(gap -> {
            throw gap.skip();
        });
        NotebookJob.leftOut(run.log().since(0)).stream()
                .filter(gap -> !scenario.findings().all().contains(gap))
                .forEach(scenario.findings()::add);
        if (purpose == Purpose.RECORD) {
            ApplicationFindings.overruled(side.role(), side.engine(), run).ifPresent(scenario.findings()::add);
        }
        return new Watched(run, samples);
    }

    ApplicationRun run(
            Ready ready,
            Purpose purpose,
            Path folder,
            Path output,
            Optional<ShadowFolder> shadow,
            Map<String, String> onTrial,
            Consumer<Submitted> onStart) {
        shadow.ifPresent(own -> own.allow(output));
        if (purpose != Purpose.SCREENING
                && ready.site().software().accelerator().needsGpu()) {
            // The side's own server would hold the GPU.
            ready.side().keeper().disconnect();
            scenario.services().servers().freeGpu();
        }
        String text = ready.application().text();
        AtomicReference<LogFile> log = new AtomicReference<>();
        try {
            return ready.application()
                    .run(new Application.Occasion(
                            purpose, folder, output, ready.tables(), shadow.orElse(null), onTrial, process -> {
                                log.set(process.log());
                                onStart.accept(process);
                                return () -> scenario.limit().check("the application " + text);
                            }));
        } catch (AssayException e) {
            Optional.ofNullable(log.get())
                    .ifPresent(file -> scenario.findings()
                            .add(ApplicationFindings.unfinished(ready.side().role(), text, file)));
            throw e;
        }
    }

    void closeSites() {
        sites.values().forEach(SubmitSite::close);
    }
}
