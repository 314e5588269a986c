package io.sparkassay.steps;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ProbeSettings;
import io.sparkassay.config.Role;
import io.sparkassay.connect.Sql;
import io.sparkassay.finding.Finding;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Telemetry;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuProbe;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.report.GpuFindings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The GPU probes of one scenario, and the latest reading of each query. */
public final class GpuProbing {
    private final Observers observers;
    private final Findings findings;
    private final Map<String, GpuProbe> probesBySession = new HashMap<>();
    private final List<Probed> queries = new ArrayList<>();
    private boolean started;

    /** {@code findingsBefore} marks where to look for the timing that a timed run was part of. */
    private record Probed(Role role, String sql, GpuReading reading, boolean timed, int findingsBefore) {}

    public GpuProbing(Observers observers, Findings findings) {
        this.observers = observers;
        this.findings = findings;
    }

    void start() {
        if (!started) {
            started = true;
            observers.add(this::begin);
        }
    }

    /** The figure for the candidate's last query. */
    Measurement latest(GpuMetric metric) {
        return queries.stream()
                .filter(query -> query.role() == Role.CANDIDATE)
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> AssayException.badInput("No query of the candidate has been probed. Put \"Given the"
                        + " GPU is probed\" and then \"When the candidate runs:\" before this step."))
                .reading()
                .get(metric);
    }

    void finish() {
        probesBySession.values().forEach(GpuProbe::close);
        for (Probed query : queries) {
            Measurement factor = speedupOf(query);
            GpuReading whole = query.reading().and(new GpuReading(Map.of(GpuMetric.SPEEDUP_FACTOR, factor), List.of()));
            findings.add(GpuFindings.of(query.role().toString(), Sql.title(query.sql()), whole));
        }
    }

    private Observers.Watch begin(Side side, Observers.Purpose purpose, String sql) {
        if (side.role() == Role.REFERENCE && !side.engine().accelerator().needsGpu()) {
            return succeeded -> {};
        }
        Supplier<GpuReading> reading = probesBySession
                .computeIfAbsent(side.session().id(), session -> probeOf(side, session))
                .watch();
        return succeeded -> {
            Optional<Probed> earlier = queries.stream()
                    .filter(query -> query.role() == side.role() && query.sql().equals(sql))
                    .findFirst();
            earlier.ifPresent(queries::remove);
            GpuReading latest = reading.get();
            queries.add(new Probed(
                    side.role(),
                    sql,
                    earlier.map(first -> latest.withIdleOf(first.reading())).orElse(latest),
                    purpose == Observers.Purpose.TIMED
                            || earlier.filter(Probed::timed).isPresent(),
                    findings.all().size()));
        };
    }

    private static GpuProbe probeOf(Side side, String sessionId) {
        ProbeSettings settings = Current.run().settings().probes();
        Telemetry telemetry = new Telemetry(side.server(), settings);
        return GpuProbe.start(telemetry, sessionId);
    }

    /** The first timing that was reported after the query's last timed run is the one that the run was part of. */
    private Measurement speedupOf(Probed query) {
        return findings.all().stream()
                .skip(query.findingsBefore())
                .filter(finding -> query.timed() && query.role() == Role.CANDIDATE)
                .filter(finding -> finding.topic() == Finding.Topic.TIMING
                        && finding.data().containsKey("verdict"))
                .map(finding -> finding.data().get("ratio"))
                .flatMap(ratio -> ratio instanceof Number number ? Stream.of(number.doubleValue()) : Stream.empty())
                .findFirst()
                .map(ratio -> Measurement.of(1 / ratio, "the reference's time over the candidate's, from the timing"))
                .orElse(Measurement.missing("the query was not timed on both sides"));
    }
}
