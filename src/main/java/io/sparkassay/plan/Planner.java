package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.KnownDifference;
import io.sparkassay.accelerator.PlanDialect;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.Tokens;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Seen;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Asks a server's own planner about a statement. */
final class Planner {
    static final String LIST_LIMIT = "spark.sql.debug.maxToStringFields";
    static final String WHOLE_LISTS = "100000";

    private static final Pattern FILE_STORE =
            Pattern.compile("Execute (CreateDataSourceTableAsSelect|InsertIntoDataSourceDir)Command");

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
        settings.put(LIST_LIMIT, WHOLE_LISTS);
        return settings;
    }

    Planning plan(Statement statement, Map<String, String> switches) {
        // Spark would run these statements in order to explain them.
        if (statement.startsWith("EXECUTE", "CALL", "BEGIN")) {
            return unseen(Plan.parse(""), statement);
        }
        Map<String, String> settings = explaining(accelerator);
        settings.putAll(switches);
        // An adaptive plan shows CPU names until it has run.
        settings.put("spark.sql.adaptive.enabled", "false");
        Planning planning = session.with(settings, () -> withWorkingFixes(withDifferences(statement), statement));
        if (switches.isEmpty() || planning.plan().cached().isEmpty()) {
            return planning;
        }
        return planning.amended(
                        shown -> shown.without(fallback -> fallback.operator().inCache()))
                .doubting("The query reads a cache that was planned while " + accelerator + " was switched off.");
    }

    private Planning planned(Statement statement) {
        Planning whole = explain(statement.text());
        long shown = whole.plan().names().stream()
                .filter(name -> !Accelerator.converts(name))
                .count();
        if (statement.isQuery() || shown > 1) {
            return whole;
        }
        return statement
                .storedQuery()
                .map(query -> inner(query).amended(alone -> withWriter(alone, whole, statement, query)))
                .orElseGet(() -> unseen(whole.plan(), statement));
    }

    /** Plans it once more with the accelerator told to be exact, which has it name what may differ. */
    private Planning withDifferences(Statement statement) {
        Optional<KnownDifference.Source> source = accelerator.plans().differences();
        if (source.isEmpty()) {
            return planned(statement);
        }
        if (server.log().isEmpty()) {
            return planned(statement)
                    .differing(Seen.nothing(new Gap(
                            Gap.Reason.NO_SOURCE,
                            accelerator + " gives its reasons in the driver's log, and that of " + server.name()
                                    + " cannot be read. Plan on a local side.")));
        }
        LogFile log = server.log().orElseThrow();
        long start = log.end();
        Planning usual = planned(statement);
        String said = log.since(start);
        long middle = log.end();
        session.with(source.get().exact(session.settings()), () -> planned(statement));
        Placement placed = usual.on(accelerator);
        List<Gap> unseen = placed.unseen().map(why -> new Gap(Gap.Reason.UNSEEN_PLAN, why)).stream()
                .toList();
        return usual.differing(source.get()
                .in(said, log.since(middle))
                .or(() -> Optional.of(List.<KnownDifference>of())
                        .filter(none -> placed.accelerated().isEmpty()))
                .map(Seen::<KnownDifference>whole)
                .orElseGet(() -> Seen.nothing(new Gap(
                        Gap.Reason.UNSEEN_PLAN,
                        "The " + accelerator + " planner logged nothing of " + Sql.title(statement.text()) + ".")))
                .with(unseen));
    }

    /** An accelerator may name a setting as the way to take an operator, and then decline it for another reason. */
    private Planning withWorkingFixes(Planning planning, Statement statement) {
        List<Fallback> all = planning.on(accelerator).fallbacks();
        // They are tried together, since an operator may need several.
        Map<String, String> fixes = new TreeMap<>();
        all.stream()
                .flatMap(fallback -> fallback.settingsToTry().stream())
                .filter(accelerator::isSessionKey)
                .forEach(key -> fixes.put(key, "true"));
        if (fixes.isEmpty()) {
            return planning;
        }
        List<Fallback> left =
                session.with(fixes, () -> planned(statement)).on(accelerator).fallbacks();
        return planning.amended(shown -> shown.withoutFixes(fallback -> count(left, fallback) >= count(all, fallback)));
    }

    private static long count(List<Fallback> among, Fallback alike) {
        return among.stream().filter(each -> each.name().equals(alike.name())).count();
    }

    /** Adds to the placement of a stored query what is known of its writer, which the planner shows as a bare command. */
    private static Placement withWriter(Placement query, Planning command, Statement statement, String queryText) {
        PlanDialect dialect = query.accelerator().plans();
        Placement own = command.on(query.accelerator());
        List<String> names = command.plan().names();
        boolean known = statement.caches()
                || names.stream().anyMatch(name -> dialect.runs(name, "") && !Accelerator.converts(name))
                || (names.stream().anyMatch(FILE_STORE.asMatchPredicate())
                        && dialect.writes(format(statement, queryText)));
        List<Fallback> writers = own.fallbacks().stream()
                .filter(fallback -> Writers.mayWrite(fallback.operator()))
                .toList();
        return query.plus(own.accelerated(), writers)
                .doubting(Optional.of("Spark's planner does not show who writes the rows of "
                                + Sql.title(statement.text()) + " without running it.")
                        .filter(unused -> !known && writers.isEmpty()));
    }

    /** The word after USING ahead of the stored query, or else Spark's default. */
    private static String format(Statement statement, String queryText) {
        Tokens head = Tokens.of(statement.text().substring(0, statement.text().length() - queryText.length()));
        return IntStream.range(0, head.size() - 1)
                .filter(i -> head.get(i).depth() == 0 && head.get(i).is("USING"))
                .mapToObj(i -> head.get(i + 1).value().toLowerCase(Locale.ROOT))
                .findFirst()
                .orElse("parquet");
    }

    private static Planning unseen(Plan plan, Statement statement) {
        Optional<String> reason = Optional.of(
                "Spark's planner does not show the work of " + Sql.title(statement.text()) + " without running it.");
        return Planning.of(plan, Reasons.UNKNOWN)
                .amended(shown -> new Placement(shown.accelerator(), plan, List.of(), List.of(), reason))
                .differing(Seen.nothing(new Gap(Gap.Reason.UNSEEN_PLAN, reason.orElseThrow())));
    }

    /** Plans the query inside a write. Its LIMIT would be a CollectLimit only if the query stood alone. */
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

    /**
     * Compares the plans with the bridge open and closed. A string in the query can look like a bridge, but only a true
     * one changes the plan. A cached plan is not planned again, so its bridges are taken as they appear.
     */
    private static Placement withTrueBridges(Placement open, Placement closed) {
        if (open.plan().names().equals(closed.plan().names())) {
            return open.without(fallback -> fallback.bridged()
                    && !fallback.operator().inCache()
                    && closed.fallbacks().stream().anyMatch(Fallback::bridged));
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
        // Of the operators that closing the bridge takes from the accelerator, the lowest is the one that used it.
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
