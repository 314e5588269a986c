package io.sparkassay.work.eventlog;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.probe.Stage;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.probe.gpu.TaskFigures;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.EngineEvidence;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What one side's event log shows of that side. */
public final class LogFindings {
    private LogFindings() {}

    /** What the side was, and then what its logs lack. */
    public static List<Finding> about(Role role, LoggedRuns runs) {
        EventLog first = runs.logs().get(0);
        Engine engine = runs.engine();
        String summary = "The " + role + " is " + engine.label() + ": "
                + Words.count(runs.logs().size(), "run") + " of \"" + first.name() + "\", read from " + runs.name()
                + ".";
        List<Finding> found = new ArrayList<>();
        found.add(Finding.note(
                        Topic.ENGINE,
                        summary,
                        new EngineEvidence(
                                role,
                                engine.label(),
                                first.sparkVersion(),
                                engine.accelerator().name(),
                                null,
                                first.settings(),
                                List.of(),
                                "the event log " + runs.name(),
                                List.of()))
                .showing(
                        new Block.Table(
                                "Logs of the " + role,
                                List.of(
                                        "Log",
                                        "Application",
                                        "Started",
                                        "Lasted",
                                        "SQL executions",
                                        "Jobs outside SQL",
                                        "Tasks"),
                                runs.logs().stream().map(LogFindings::row).toList()),
                        new Block.Csv(
                                "Settings of the " + role,
                                List.of("setting", "value"),
                                first.settings().entrySet().stream()
                                        .map(each -> List.of(each.getKey(), each.getValue()))
                                        .toList())));
        runs.logs().stream()
                .filter(log -> !log.gaps().isEmpty())
                .forEach(log -> found.add(Doubt.finding(Topic.ENGINE, Doubt.Kind.PARTIAL_LOG, gapsIn(role, log))));
        return found;
    }

    static GpuReading gpuFigures(Accelerator accelerator, List<Stage> stages, String source) {
        Set<GpuMetric> all = Set.of(GpuMetric.values());
        try {
            return accelerator instanceof TaskFigures figures
                    ? figures.figuresOf(stages, source)
                    : GpuReading.missing(all, source + " is not of a run on a GPU");
        } catch (AssayException unknownForm) {
            return GpuReading.missing(all, String.valueOf(unknownForm.getMessage()));
        }
    }

    static String gapsIn(Role role, EventLog log) {
        return "The " + role + "'s log " + log.location().getFileName() + " is not whole. "
                + String.join(" ", log.gaps());
    }

    private static List<String> row(EventLog log) {
        return List.of(
                String.valueOf(log.location().getFileName()),
                log.applicationId(),
                Optional.ofNullable(log.start()).map(Words::moment).orElse("not logged"),
                log.time().map(time -> Words.seconds(time.toMillis() / 1e3)).orElse("not logged"),
                Words.grouped(log.executions().size()),
                Words.grouped(log.jobsOutsideSql().size()),
                Words.grouped(log.tasks().tasks()));
    }
}
