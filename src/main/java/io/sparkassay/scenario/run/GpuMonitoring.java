package io.sparkassay.scenario.run;

import io.sparkassay.config.Role;
import io.sparkassay.connect.Sql;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.gpu.GpuFindings;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.gpu.GpuProbe;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.timing.TimingEvidence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The GPU probes of one scenario, and the latest reading of each query. */
public final class GpuMonitoring {

    private final Probes probes;
    private final Findings findings;
    private final Map<String, GpuProbe> probesBySession = new HashMap<>();
    private final List<Probed> queries = new ArrayList<>();

    private boolean started;

    /** {@code findingsBefore} marks where to look for the timing that a timed run was part of. */
    private record Probed(Role role, String sql, GpuReading reading, boolean timed, int findingsBefore) {}

    public GpuMonitoring(ScenarioState scenario, Probes probes) {
        this.probes = probes;
        this.findings = scenario.findings();

        scenario.closers().push(Closers.Turn.PROBES, health -> finish());
    }

    public void start() {
        if (!started) {
            started = true;
            probes.add(this::begin);
        }
    }

    private void finish() {
        probesBySession.values().forEach(GpuProbe::close);
        for (Probed query : queries) {
            Measurement factor = speedupOf(query);
            GpuReading whole = query.reading().and(new GpuReading(Map.of(GpuMetric.SPEEDUP_FACTOR, factor), List.of()));
            findings.add(GpuFindings.of(query.role(), Sql.title(query.sql()), whole));
        }
    }

    private Supplier<Optional<GpuReading>> begin(Side side, String sql, boolean timed) {
        if (side.role() == Role.REFERENCE && !side.engine().accelerator().needsGpu()) {
            return Optional::empty;
        }
        Supplier<GpuReading> reading = probesBySession
                .computeIfAbsent(
                        side.session().id(),
                        session -> GpuProbe.start(side.connection().telemetry(), session))
                .watch();
        return () -> {
            Optional<Probed> earlier = queries.stream()
                    .filter(query -> query.role() == side.role() && query.sql().equals(sql))
                    .findFirst();
            earlier.ifPresent(queries::remove);
            GpuReading taken = reading.get();
            GpuReading whole =
                    earlier.map(first -> taken.withIdleOf(first.reading())).orElse(taken);

            queries.add(new Probed(
                    side.role(),
                    sql,
                    whole,
                    timed || earlier.filter(Probed::timed).isPresent(),
                    findings.all().size()));
            return Optional.of(whole);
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
