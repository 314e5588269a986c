package io.sparkassay.scenario;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Screening;
import io.sparkassay.plan.OneProjection;
import io.sparkassay.plan.PlacementFindings;
import io.sparkassay.plan.Planning;
import io.sparkassay.work.Output;
import io.sparkassay.work.QueryFindings;
import io.sparkassay.work.Scripts;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.scale.ScaleFindings;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Judges where the candidate's latest work is planned to run, and where it ran. */
public final class Placements {
    private static final int PROGRESS_EVERY = 20;

    private final Findings findings;
    private final Side candidate;
    private final Work work;
    private final Map<WorkRecord, List<Planning>> planned = new IdentityHashMap<>();

    Placements(Context context, Side candidate, Work work) {
        this.findings = context.findings();
        this.candidate = candidate;
        this.work = work;
    }

    /** Makes a statement the candidate's latest work without running it. */
    public void plan(String sql) {
        Statement statement = Statement.of(sql);
        findings.add(QueryFindings.asked(candidate.role(), statement.text()));
        candidate.vet(List.of(statement));
        work.keep(candidate, new WorkRecord(candidate.engine(), statement.text(), List.of(statement), null, List.of(), new Output.Unread(statement)));
        plans();
    }

    public void requirePlanned(Accelerator device, List<String> allowed) {
        findings.check(Topic.PLANNED, () -> PlacementFindings.of(plans(), claim(Topic.PLANNED, device, allowed)));
    }

    public void requireExecuted(Accelerator device, List<String> allowed) {
        WorkRecord record = work.succeeded(candidate);
        if (record.executions().isEmpty()) {
            throw Work.nothingRun(candidate);
        }
        findings.check(record.finalPlans()
                .map(plans -> PlacementFindings.of(plans, claim(Topic.EXECUTED, device, allowed)))
                .orElseGet(() -> Finding.unverified(Topic.EXECUTED, "The server did not report the plan of everything that the candidate executed.")));
    }

    public void requireOneProjection() {
        findings.unlessLacking(Topic.QUERY, () -> plans().forEach(plan -> findings.check(ScaleFindings.shape(new OneProjection(plan.plan())))));
    }

    /** One result for each query of a team's files. One that Spark refuses does not stop the others. */
    public void requireSharePlanned(double percent, String pattern, Accelerator device) {
        if (percent <= 0 || percent > 100) {
            throw AssayException.badInput("A share of queries must be above 0% and at most 100%.");
        }
        List<SqlFiles.Statement> queries = SqlFiles.read(pattern);
        Screening screening = new Screening(Topic.PLANNED);
        for (int i = 0; i < queries.size(); i++) {
            SqlFiles.Statement query = queries.get(i);
            candidate.vet(List.of(Statement.of(query.sql())));
            try {
                screening.add(query.name(), query.sql(), PlacementFindings.of(List.of(candidate.plan(query.sql())), claim(Topic.PLANNED, device, List.of())));
            } catch (QueryError e) {
                screening.addRefused(query.name(), query.sql(), String.valueOf(e.getMessage()));
            }
            if ((i + 1) % PROGRESS_EVERY == 0) {
                Progress.say((i + 1) + " of " + queries.size() + " queries");
            }
        }
        findings.check(screening, "are planned entirely on " + device.devicePhrase(), percent);
    }

    private List<Planning> plans() {
        WorkRecord record = work.succeeded(candidate);
        if (record.statements().isEmpty()) {
            throw Unavailable.skip(Unavailable.Want.MEASUREMENT, "The candidate's last work is not SQL that can be planned apart from running it.");
        }
        return planned.computeIfAbsent(record, unused -> record.statements().stream()
                .filter(Scripts::handlesData)
                .map(statement -> candidate.plan(statement.text()))
                .toList());
    }



    private PlacementFindings.Claim claim(Topic topic, Accelerator device, List<String> allowed) {
        return new PlacementFindings.Claim(topic, candidate.engine(), device, allowed);
    }
}
