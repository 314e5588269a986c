package io.sparkassay;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.scenario.ScenarioState;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apiguardian.api.API;

/** The scenario in progress, for steps of your own. Take it as a constructor parameter of your step class. */
@API(status = API.Status.STABLE)
public final class Assay {
    private final ScenarioState scenario;

    /** Cucumber calls this. */
    @API(status = API.Status.INTERNAL)
    public Assay(ScenarioState scenario) {
        this.scenario = scenario;
    }

    /** Runs SQL in the reference's session, under the time limit, and returns all of its rows. */
    public List<Row> onReference(String sql) {
        return scenario.sides().execute(Role.REFERENCE, sql);
    }

    /** The same in the candidate's session. It skips the scenario if that needs a GPU and has none. */
    public List<Row> onCandidate(String sql) {
        return scenario.sides().execute(Role.CANDIDATE, sql);
    }

    /** The query that the candidate last ran or planned. */
    public String lastQuery() {
        return scenario.work().lastQuery(Role.CANDIDATE);
    }

    /** Puts a sentence in this scenario's report. */
    public void note(String sentence) {
        scenario.findings().add(Finding.note(Topic.QUERY, sentence));
    }
}
