package io.sparkassay.steps;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.finding.Finding;
import io.sparkassay.plan.Planning;
import io.sparkassay.report.PlacementFindings;
import io.sparkassay.report.QueryFindings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the candidate of a scenario last planned. */
public final class Plans {
    private final Side candidate;
    private final Queries queries;
    private final Findings findings;
    private @Nullable Planning last;

    public Plans(Sides sides, Queries queries, Findings findings) {
        this.candidate = sides.candidate();
        this.queries = queries;
        this.findings = findings;
    }

    void plan(String sql) {
        findings.add(QueryFindings.asked(candidate.role(), sql));
        queries.remember(candidate, sql);
        last = candidate.plan(sql);
    }

    Planning last() {
        if (last == null) {
            throw AssayException.badInput(
                    "Nothing has been planned. Put \"When the candidate plans:\" before this step.");
        }
        return last;
    }

    PlacementFindings.Claim claim(Finding.Topic topic, Accelerator device, List<String> allowed) {
        boolean hasPlugin = candidate.engine().accelerator() == device;
        return new PlacementFindings.Claim(topic, candidate.engine().label(), hasPlugin, allowed);
    }
}
