package io.sparkassay.scenario.run;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ProbeSettings;
import io.sparkassay.config.Role;
import io.sparkassay.connect.Sql;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.BoundFindings;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Telemetry;
import io.sparkassay.probe.gpu.GpuFindings;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuProbe;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.side.Observers;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.timing.TimingEvidence;
import io.sparkassay.work.eventlog.LogFindings;
import io.sparkassay.work.eventlog.LoggedHistory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The GPU probes of one scenario, and the latest reading of each query. */
public final class GpuProbing {
    private final Side candidate;
    private final Observers observers;
    private final Findings findings;
    private final Map<String, GpuProbe> probesBySession = new HashMap<>();
    private final List<Probed> queries = new ArrayList<>();
    private final ProbeSettings settings;
    private boolean started;
    private int applicationsBeforeLatest;
    private @Nullable GpuReading latest;

    /** {@code findingsBefore} marks where to look for the timing that a timed run was part of. */
    private record Probed(Role role, String sql, GpuReading reading, boolean timed, int findingsBefore) {}

    public GpuProbing(Context context, Side candidate, Observers observers) {
        this.candidate = candidate;
        this.observers = observers;
        this.findings = context.findings();
        this.settings = context.settings().probes();
        context.closers().push(health -> finish());
    }

    public void start() {
        if (!started) {
            started = true;
            observers.add(this::begin);
        }
    }

    /** Holds a figure of the candidate's latest work against a limit. */
    public void require(GpuMetric metric, Bound bound, double limit) {
        if (candidate.checkedInLogs(log -> log.gpuFigure(candidate.engine().accelerator(), metric, bound, limit))) {
            return;
        }
        if (candidate.submitted().count() > applicationsBeforeLatest
                && !candidate.submitted().latest().isEmpty()) {
            candidate
                    .submitted()
                    .latest()
                    .forEach(log -> findings.check(new LogFindings(Role.CANDIDATE, log)
                            .gpuFigure(candidate.engine().accelerator(), metric, bound, limit)));
            return;
        }
        if (latest == null) {
            throw AssayException.badInput(
                    "No query of the candidate has been probed. Put \"Given the GPU is probed\" and then \"When the candidate runs:\" before this step.");
        }
        findings.check(new BoundFindings(Topic.GPU, metric.key(), metric.key(), metric.unit())
                .check(latest.get(metric), bound, limit));
    }

    private void finish() {
        probesBySession.values().forEach(GpuProbe::close);
        for (Probed query : queries) {
            Measurement factor = speedupOf(query);
            GpuReading whole = query.reading().and(new GpuReading(Map.of(GpuMetric.SPEEDUP_FACTOR, factor), List.of()));
            findings.add(GpuFindings.of(query.role(), Sql.title(query.sql()), whole));
        }
    }

    private Runnable begin(Side side, String sql, boolean timed) {
        if (side.role() == Role.REFERENCE && !side.engine().accelerator().needsGpu()) {
            return () -> {};
        }
        Supplier<GpuReading> reading = probesBySession
                .computeIfAbsent(
                        side.session().id(),
                        session -> GpuProbe.start(new Telemetry(side.server(), settings, LoggedHistory::new), session))
                .watch();
        return () -> {
            Optional<Probed> earlier = queries.stream()
                    .filter(query -> query.role() == side.role() && query.sql().equals(sql))
                    .findFirst();
            earlier.ifPresent(queries::remove);
            GpuReading taken = reading.get();
            GpuReading whole =
                    earlier.map(first -> taken.withIdleOf(first.reading())).orElse(taken);
            if (side.role() == Role.CANDIDATE) {
                latest = whole;
                applicationsBeforeLatest = side.submitted().count();
            }
            queries.add(new Probed(
                    side.role(),
                    sql,
                    whole,
                    timed || earlier.filter(Probed::timed).isPresent(),
                    findings.all().size()));
        };
    }

    /** The first timing that was reported after the query's last timed run is the one that the run was part of. */
    private Measurement speedupOf(Probed query) {
        return findings.all().stream()
                .skip(query.findingsBefore())
                .filter(finding -> query.timed() && query.role() == Role.CANDIDATE)
                .flatMap(finding -> finding.evidence(TimingEvidence.class).flatMap(TimingEvidence::speedUp).stream())
                .findFirst()
                .map(speedUp -> Measurement.of(speedUp, "the reference's time over the candidate's, from the timing"))
                .orElse(Measurement.missing("the query was not timed on both sides"));
    }
}
