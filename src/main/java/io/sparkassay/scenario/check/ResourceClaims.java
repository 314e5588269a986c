package io.sparkassay.scenario.check;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.host.HostMetric;
import io.sparkassay.probe.resources.ResourceChecks;
import io.sparkassay.probe.resources.ResourceUse;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.History;
import io.sparkassay.scenario.side.Sides;
import java.util.List;
import java.util.Optional;

/** Judges what a side's work used of memory, disk and the GPU. */
public final class ResourceClaims {
    private final Findings findings;
    private final Sides sides;

    public ResourceClaims(ScenarioState scenario, Sides sides) {
        this.findings = scenario.findings();
        this.sides = sides;
    }

    public void requireSpill(Role role, Bound bound, ByteSize limit) {
        checks(role).spill(bound, (double) limit.bytes()).forEach(findings::check);
    }

    public void requireEnoughMemory(Role role) {
        checks(role).enoughMemory(Optional.empty()).forEach(findings::check);
    }

    public void requirePeak(Role role, HostMetric metric, Optional<String> phase, ByteSize limit) {
        ResourceChecks checks = checks(role);
        if (checks.uses().get(checks.uses().size() - 1).hostSamples().lacksFor(Reason.NOT_PROBED)) {
            throw AssayException.badInput(
                    "The " + role + " has not been monitored. Put \"Given the host is monitored\" before its work.");
        }
        findings.check(checks.peak(metric, phase, (double) limit.bytes()));
    }

    /** Holds a figure of the candidate's latest work against a limit. */
    public void requireGpuFigure(GpuMetric metric, Bound bound, double limit) {
        History history = sides.candidate().history();
        if (history.find()
                .map(work -> work.record().gpu().lacksFor(Reason.NOT_PROBED))
                .orElse(true)) {
            throw AssayException.badInput(
                    "The candidate's last work was not probed. Put \"Given the GPU is probed\" and then \"When the candidate runs:\" before this step.");
        }
        ResourceChecks.gpuFigure(history.current().record().gpu(), metric, bound, limit)
                .forEach(findings::check);
    }

    private ResourceChecks checks(Role role) {
        History history = sides.side(role).history();
        List<ResourceUse> used = history.resources();
        if (used.isEmpty()) {
            throw history.nothingRun();
        }
        return new ResourceChecks(role, used);
    }
}
