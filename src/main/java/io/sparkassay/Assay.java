package io.sparkassay;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.steps.Findings;
import io.sparkassay.steps.Queries;
import io.sparkassay.steps.Sides;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apiguardian.api.API;

/** The scenario in progress, for steps of your own. Take it as a constructor parameter of your step class. */
@API(status = API.Status.STABLE)
public final class Assay {
    private final Sides sides;
    private final Queries queries;
    private final Findings findings;

    /** Cucumber calls this. */
    @API(status = API.Status.INTERNAL)
    public Assay(Sides sides, Queries queries, Findings findings) {
        this.sides = sides;
        this.queries = queries;
        this.findings = findings;
    }

    /** Runs SQL in the reference's session, under the time limit, and returns all of its rows. */
    public List<Row> onReference(String sql) {
        return sides.side(Role.REFERENCE).session().execute(sql);
    }

    /** The same in the candidate's session. It skips the scenario if that needs a GPU and has none. */
    public List<Row> onCandidate(String sql) {
        return sides.side(Role.CANDIDATE).session().execute(sql);
    }

    /** The query that the candidate last ran or planned. */
    public String lastQuery() {
        return queries.lastSql(sides.candidate());
    }

    /** Puts a sentence in this scenario's report. */
    public void note(String sentence) {
        findings.add(new Finding(Finding.Topic.QUERY, Finding.Outcome.NOTE, sentence, Map.of(), List.of()));
    }
}
