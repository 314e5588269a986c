package io.sparkassay.scenario.check;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Seen;
import io.sparkassay.plan.DifferenceFindings;
import io.sparkassay.plan.OneProjection;
import io.sparkassay.plan.PlacementFindings;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.ShapeFindings;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.WorkRecord;
import java.util.List;

/** Judges where the candidate's latest work is planned to run, and where it ran. */
public final class Placements {
    private final Findings findings;
    private final Side candidate;

    public Placements(ScenarioState scenario, Sides sides) {
        this.findings = scenario.findings();
        this.candidate = sides.candidate();
    }

    public void requirePlanned(Accelerator device, List<String> allowed) {
        findings.check(
                Topic.PLANNED,
                () -> PlacementFindings.of(whole(work().plans().get()), claim(Topic.PLANNED, device, allowed)));
    }

    public void requireNoKnownDifference(List<String> allowed) {
        findings.check(Topic.DIFFERENCE, () -> {
            List<Planning> plans = whole(work().plans().get());
            if (plans.isEmpty()) {
                throw new Gap(
                                Gap.Reason.NOTHING_TO_PLACE,
                                "The candidate's work has no statement that reads or writes rows.")
                        .skip();
            }
            return DifferenceFindings.noneBut(
                    allowed,
                    work().detail(WorkRecord.Differences.class)
                            .map(known -> known.ask().get())
                            .orElseGet(() -> DifferenceFindings.in(plans)));
        });
    }

    public void requireExecuted(Accelerator device, List<String> allowed) {
        WorkRecord record = work();
        if (record.executions().isEmpty()) {
            throw candidate.history().nothingRun();
        }
        findings.check(
                Topic.EXECUTED,
                () -> PlacementFindings.of(whole(record.finalPlans()), claim(Topic.EXECUTED, device, allowed)));
    }

    public void requireOneProjection() {
        findings.unlessLacking(
                Topic.QUERY,
                () -> whole(work().plans().get())
                        .forEach(plan -> findings.check(ShapeFindings.shape(new OneProjection(plan.plan())))));
    }

    private WorkRecord work() {
        return candidate.history().latest().record().succeeded();
    }

    private static List<Planning> whole(Seen<Planning> plans) {
        plans.gap().ifPresent(gap -> {
            throw gap.skip();
        });
        return plans.items();
    }

    private PlacementFindings.Claim claim(Topic topic, Accelerator device, List<String> allowed) {
        return new PlacementFindings.Claim(topic, candidate.engine(), device, allowed);
    }
}
