package io.sparkassay;

import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.connect.NamedValues;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.check.LatestResults;
import io.sparkassay.scenario.side.Sides;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apiguardian.api.API;

/** The scenario in progress, for steps of your own. Take it as a constructor parameter of your step class. */
@API(status = API.Status.STABLE)
public final class Assay {
    private final ScenarioState scenario;
    private final Sides sides;
    private final LatestResults results;

    /** Cucumber calls this. */
    @API(status = API.Status.INTERNAL)
    public Assay(ScenarioState scenario, Sides sides, LatestResults results) {
        this.sides = sides;
        this.results = results;
        this.scenario = scenario;
    }

    /** Runs SQL in the reference's session, under the time limit, and returns all of its rows. */
    public List<Row> onReference(String sql) {
        return execute(Role.REFERENCE, sql);
    }

    /** Runs SQL in the candidate's session, and returns all of its rows. It skips the scenario if that needs a GPU and has none. */
    public List<Row> onCandidate(String sql) {
        return execute(Role.CANDIDATE, sql);
    }

    /** The query that the candidate last ran or planned. */
    public String lastQuery() {
        return results.lastQuery(Role.CANDIDATE);
    }

    /** Puts a sentence in this scenario's report. */
    public void note(String sentence) {
        scenario.findings().add(Finding.note(Topic.QUERY, sentence));
    }

    /** This SQL is in no feature, so its secrets are not known yet. */
    private List<Row> execute(Role role, String sql) {
        NamedValues.in(sql).forEach(value -> Secrets.remember(value.getKey(), value.getValue()));
        return sides.execute(role, sql);
    }
}
