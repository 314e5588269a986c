package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a server's own planner makes of a query. Nothing is executed. */
public record Planning(Plan plan, Reasons reasons) {
    /**
     * Plans the query.
     *
     * @param switches settings that turn the accelerator on, if the session has it off
     */
    public static Planning ask(Server server, Session session, String sql, Map<String, String> switches) {
        Map<String, String> settings = new HashMap<>(switches);
        // An adaptive plan shows CPU names until it has run.
        settings.put("spark.sql.adaptive.enabled", "false");
        // A shortened list of expressions could hide a bridged one.
        settings.put("spark.sql.debug.maxToStringFields", "100000");
        if (server.software().accelerator().needsGpu()) {
            settings.put("spark.rapids.sql.explain", "ALL");
        } else if (server.software().accelerator() != Accelerator.NONE) {
            settings.put("spark.comet.explainFallback.enabled", "true");
        }
        long mark = server.log().map(LogFile::end).orElse(0L);
        Plan plan = Plan.parse(session.with(settings, () -> session.explain(sql, "")));
        return new Planning(
                plan, server.log().map(log -> Reasons.inLog(log.since(mark))).orElse(Reasons.UNKNOWN));
    }

    public Placement on(Device device) {
        return Placement.of(plan, device, reasons);
    }

    /** The placement of an execution of the same query. */
    public Placement executedOn(Device device, List<ExecutedOperator> executed) {
        return Placement.of(Plan.executed(executed), device, reasons).withUnreported(on(device));
    }
}
