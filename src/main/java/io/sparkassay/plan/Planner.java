package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Asks a server's own planner about a statement. */
final class Planner {
    private final Server server;
    private final Session session;
    private final Accelerator accelerator;

    Planner(Server server, Session session) {
        this.server = server;
        this.session = session;
        this.accelerator = server.software().accelerator();
    }

    /** The settings under which a plan shows all that it can. */
    static Map<String, String> explaining(Accelerator accelerator) {
        Map<String, String> settings = new HashMap<>(accelerator.plans().explainSettings());
        // A shortened list of expressions could hide a bridged one.
        settings.put("spark.sql.debug.maxToStringFields", "100000");
        return settings;
    }

    Planning plan(Statement statement, Map<String, String> switches) {
        // Spark runs these in order to explain them.
        if (statement.startsWith("EXECUTE", "CALL", "BEGIN")) {
            return unseen(Plan.parse(""), statement);
        }
        Map<String, String> settings = explaining(accelerator);
        settings.putAll(switches);
        // An adaptive plan shows CPU names until it has run.
        settings.put("spark.sql.adaptive.enabled", "false");
        return session.with(settings, () -> {
            Planning whole = explain(statement.text());
            long shown = whole.plan().names().stream()
                    .filter(name -> !Accelerator.converts(name))
                    .count();
            if (statement.isQuery() || shown > 1) {
                return whole;
            }
            return statement.storedQuery().map(this::inner).orElseGet(() -> unseen(whole.plan(), statement));
        });
    }

    private static Planning unseen(Plan plan, Statement statement) {
        Optional<String> reason = Optional.of(
                "Spark's planner does not show the work of " + Sql.title(statement.text()) + " without running it.");
        return Planning.of(plan, Reasons.UNKNOWN)
                .amended(shown -> new Placement(shown.accelerator(), plan, List.of(), List.of(), reason));
    }

    /** Only a query that stands alone ends by collecting its LIMIT on the driver. */
    private Planning inner(String query) {
        return explain(query).amended(alone -> alone.without(fallback -> fallback.isCalled("CollectLimit")));
    }

    private Planning explain(String sql) {
        Planning planning = shown(sql);
        return accelerator
                .plans()
                .bridge()
                .filter(bridge -> bridge.shownBy(
                                planning.plan().text(), planning.plan().text())
                        || planning.reasons().tellOfABridge()
                        || bridge.mayHide(
                                planning.plan().isAnnotated(), server.software().components()))
                .map(bridge -> session.with(bridge.closed(), () -> shown(sql)))
                .map(closed -> planning.amended(open -> withTrueBridges(open, closed.on(open.accelerator()))))
                .orElse(planning);
    }

    /** A string can look like a bridge, but only a bridge changes the plan when it is closed. */
    private static Placement withTrueBridges(Placement open, Placement closed) {
        if (open.plan().names().equals(closed.plan().names())) {
            return open.without(fallback ->
                    fallback.bridged() && closed.fallbacks().stream().anyMatch(Fallback::bridged));
        }
        if (open.fallbacks().stream().anyMatch(Fallback::bridged)) {
            return open;
        }
        List<Fallback> declined = closed.fallbacksBeyond(
                open.fallbacks().stream().map(Fallback::name).toList());
        List<String> reasons = declined.stream()
                .flatMap(fallback -> fallback.reasons().stream())
                .distinct()
                .toList();
        // The lowest operator to go is the one that needed it.
        return open.plus(
                List.of(),
                open.accelerated().stream()
                        .filter(operator -> Collections.frequency(closed.plan().names(), operator.name())
                                < Collections.frequency(open.plan().names(), operator.name()))
                        .reduce((higher, lower) -> lower)
                        .map(operator -> new Fallback(
                                operator, true, reasons, open.accelerator().plans()))
                        .stream()
                        .toList());
    }

    private Planning shown(String sql) {
        long mark = server.log().map(LogFile::end).orElse(0L);
        Plan plan = Plan.parse(session.explain(sql, "FORMATTED"));
        // The notes give reasons where there is no log to read.
        String notes = plan.operators().stream().map(Operator::note).collect(Collectors.joining());
        return Planning.of(
                plan, Reasons.inLog(server.log().map(log -> log.since(mark)).orElse(notes)));
    }
}
