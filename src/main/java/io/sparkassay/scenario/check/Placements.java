package io.sparkassay.scenario.check;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.plan.OneProjection;
import io.sparkassay.plan.PlacementFindings;
import io.sparkassay.plan.Planning;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.run.SqlWork;
import io.sparkassay.scenario.side.DryRun;
import io.sparkassay.scenario.side.FileScope;
import io.sparkassay.scenario.side.History;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Variables;
import io.sparkassay.work.Output;
import io.sparkassay.work.QueryFindings;
import io.sparkassay.work.Scripts;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.scale.ScaleFindings;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Judges where the candidate's latest work is planned to run, and where it ran. */
public final class Placements {
    private final Findings findings;
    private final Side candidate;
    private final SqlWork work;
    private final Variables variables;
    private final IdentityHashMap<WorkRecord, List<Planning>> planned = new IdentityHashMap<>();

    public Placements(Context context, Side candidate, SqlWork work, Variables variables) {
        this.variables = variables;
        this.findings = context.findings();
        this.candidate = candidate;
        this.work = work;
    }

    /** Makes statements the candidate's latest work without running them. */
    public void plan(String script) {
        plan(Scripts.in(script));
    }

    /** The files in name order, as one script. */
    public void planFiles(String pattern) {
        plan(SqlFiles.script(pattern));
    }

    private void plan(List<Statement> written) {
        List<Statement> statements = variables.fill(written);
        String text = statements.stream().map(Statement::text).collect(Collectors.joining(";\n\n"));
        findings.add(QueryFindings.asked(candidate.role(), text));
        candidate.vet(statements);
        Output output =
                statements.size() == 1 ? new Output.Unread(statements.get(0)) : new Output.None("it was only planned.");
        WorkRecord record = new WorkRecord(candidate.engine(), text, statements, null, List.of(), output);
        work.records().keep(candidate, record);
        List<Planning> plans = new ArrayList<>();
        List<Statement> earlier = statements.subList(0, statements.size() - 1);
        try (FileScope unused = FileScope.open(candidate, earlier)) {
            for (int i = 0; i < statements.size(); i++) {
                Optional.of(statements.get(i))
                        .filter(Scripts::handlesData)
                        .ifPresent(data -> plans.add(candidate.plan(data.text())));
                if (i < earlier.size()) {
                    DryRun.apply(candidate, earlier.get(i));
                }
            }
        }
        planned.put(record, plans);
    }

    /** Makes work the candidate's latest whose plans are known, though none of them ran on the accelerator. */
    public void keepScreened(WorkRecord record, List<Planning> plans) {
        planned.put(record, plans);
        work.records().keep(candidate, record);
    }

    public void requirePlanned(Accelerator device, List<String> allowed) {
        findings.check(Topic.PLANNED, () -> PlacementFindings.of(plans(), claim(Topic.PLANNED, device, allowed)));
    }

    public void requireExecuted(Accelerator device, List<String> allowed) {
        WorkRecord record = work.records().succeeded(candidate);
        if (record.executions().isEmpty() && candidate.logged().isEmpty()) {
            throw History.nothingRun(candidate);
        }
        findings.check(record.finalPlans()
                .map(plans -> PlacementFindings.of(plans, claim(Topic.EXECUTED, device, allowed)))
                .orElseGet(() -> Finding.unverified(
                        Topic.EXECUTED,
                        "The server did not report the plan of everything that the candidate executed.")));
    }

    public void requireOneProjection() {
        findings.unlessLacking(
                Topic.QUERY,
                () -> plans().forEach(plan -> findings.check(ScaleFindings.shape(new OneProjection(plan.plan())))));
    }

    private List<Planning> plans() {
        WorkRecord record = work.records().succeeded(candidate);
        if (record.statements().isEmpty() && !planned.containsKey(record)) {
            throw Unavailable.skip(
                    Unavailable.Want.MEASUREMENT,
                    "The candidate's last work is not SQL that can be planned apart from running it. For an application, write: When the candidate screens \"...\"");
        }
        return planned.computeIfAbsent(
                record,
                unused -> record.statements().stream()
                        .filter(Scripts::handlesData)
                        .map(statement -> candidate.plan(statement.text()))
                        .toList());
    }

    private PlacementFindings.Claim claim(Topic topic, Accelerator device, List<String> allowed) {
        return new PlacementFindings.Claim(topic, candidate.engine(), device, allowed);
    }
}
