package io.sparkassay.work.application;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.KnownDifference;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Secrets;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Seen;
import io.sparkassay.plan.Explanation;
import io.sparkassay.plan.Plan;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.Reasons;
import io.sparkassay.runtime.Engine;
import io.sparkassay.work.eventlog.LoggedExecution;
import io.sparkassay.work.eventlog.LoggedJob;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Scanner;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Each query and RDD job of an application that ran on the CPU, as the accelerator's planner would place it. */
public final class ScreenedQueries {
    private static final long MOST_BYTES = 256L << 20;

    private final List<Query> queries = new ArrayList<>();

    /** The name is Spark's, such as "collect at etl.py:12". */
    record Query(String name, Planning planning) {}

    private record Said(Instant time, Explanation explanation) {}

    public ScreenedQueries(ApplicationRun run, Accelerator accelerator) {
        List<LoggedExecution> ran = run.queries().toList();
        List<Said> said = read(run.process().plannerLog(), accelerator).stream()
                .filter(each -> !isOfALaterStage(each, ran))
                .toList();
        Set<String> seen = new HashSet<>();
        for (Said each : said) {
            String name = owner(each, run);
            if (each.explanation().handlesRows()
                    && seen.add(name + each.explanation().text())) {
                queries.add(new Query(name, each.explanation().planning(name)));
            }
        }
        unexplained(ran, said)
                .forEach(name -> addUnknown(
                        name,
                        "The " + accelerator + " planner said nothing of \"" + name
                                + "\". The job's code may set spark.sql.extensions, or one of " + accelerator
                                + "'s own settings."));
        run.gap().ifPresent(gap -> addUnknown("the application", gap));
        run.eventLogs().stream()
                .flatMap(log -> log.rddExecutions().stream())
                .filter(job -> seen.add(job.statement()))
                .forEach(job -> job.finalPlans()
                        .get()
                        .orElseThrow()
                        .forEach(plan -> queries.add(new Query(job.statement(), plan))));
    }

    /**
     * Where the accelerator's answers may differ, from what its planner said in two runs of a job.
     *
     * @param exactRun screens the same job under further settings
     */
    public static Seen<KnownDifference> knownDifferences(
            ApplicationRun usual, Engine engine, Function<Map<String, String>, ApplicationRun> exactRun) {
        Accelerator accelerator = engine.accelerator();
        KnownDifference.Source source = accelerator.plans().differences().orElseThrow();
        Map<String, String> exact = source.exact(engine.allSettings());
        ApplicationRun second = exactRun.apply(exact);
        Stream<String> unseen = Stream.concat(
                second.death().stream().map(error -> "The job failed when it was run again. " + error.getMessage()),
                Stream.of(usual, second)
                        .flatMap(run -> new ScreenedQueries(run, accelerator).plans().stream())
                        .flatMap(plan -> plan.on(accelerator).unseen().stream()));
        return Seen.<KnownDifference>whole(source.in(explained(usual, accelerator), explained(second, accelerator))
                        .orElse(List.of()))
                .with(unseen.map(why -> new Gap(Gap.Reason.UNSEEN_PLAN, why)).toList());
    }

    private static String explained(ApplicationRun run, Accelerator accelerator) {
        return read(run.process().plannerLog(), accelerator).stream()
                .map(said -> said.explanation().text())
                .collect(Collectors.joining("\n\n"));
    }

    public List<Planning> plans() {
        return queries.stream().map(Query::planning).toList();
    }

    List<Query> queries() {
        return queries;
    }

    private void addUnknown(String name, String reason) {
        queries.add(new Query(name, Planning.of(Plan.parse(""), Reasons.UNKNOWN).doubting(reason)));
    }

    private static List<Said> read(Path log, Accelerator accelerator) {
        if (log.toFile().length() > MOST_BYTES) {
            throw AssayException.badInput("The planner wrote more than " + new ByteSize(MOST_BYTES)
                    + " about this job. Screen a run with fewer queries.");
        }
        try (Scanner messages = new Scanner(log, StandardCharsets.UTF_8).useDelimiter("\u001e(?=\\d{13}\\R)")) {
            return messages.tokens()
                    .map(message -> message.split("\\R", 2))
                    .map(parts -> new Said(
                            Instant.ofEpochMilli(Long.parseLong(parts[0])),
                            new Explanation(Secrets.hide(parts[1]), accelerator)))
                    .toList();
        } catch (IOException noLog) {
            // Every query then counts as unexplained.
            return List.of();
        }
    }

    /** A job may turn adaptive execution on itself. Its first plan is then the true one, as later stages stand on CPU stages. */
    private static boolean isOfALaterStage(Said said, List<LoggedExecution> ran) {
        return !said.explanation().isWhole()
                && ran.stream()
                        .anyMatch(query -> !said.time().isBefore(query.start())
                                && !said.time().isAfter(end(query))
                                && !query.jobs().isEmpty()
                                && said.time().isAfter(query.jobs().get(0).start()));
    }

    /** The first action to end after it. A query is planned just before it starts, or as it does. */
    private static String owner(Said said, ApplicationRun run) {
        return Stream.concat(
                        run.queries().map(query -> Map.entry(end(query), query.statement())),
                        run.jobs()
                                .filter(LoggedJob::isRddWork)
                                .map(job -> Map.entry(
                                        Objects.requireNonNullElse(job.end(), Instant.MAX), job.description())))
                .filter(action -> !action.getKey().isBefore(said.time()))
                .min(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .orElse("a plan that did not run");
    }

    /** Those that ran a job while the planner was silent. An action that is repeated is planned only the first time. */
    private static List<String> unexplained(List<LoggedExecution> ran, List<Said> said) {
        Set<String> explained = new HashSet<>();
        List<String> silent = new ArrayList<>();
        Instant lastWork = Instant.EPOCH;
        for (LoggedExecution query :
                ran.stream().filter(each -> !each.jobs().isEmpty()).toList()) {
            Instant from = lastWork.isBefore(query.start()) ? lastWork : Instant.EPOCH;
            Planning executed = query.finalPlan(Reasons.UNKNOWN);
            boolean spoke = said.stream()
                    .anyMatch(each -> each.explanation().handlesRows()
                            && !each.time().isBefore(from)
                            && !each.time().isAfter(end(query)));
            if (spoke) {
                explained.add(executed.plan().text());
            } else if (!explained.contains(executed.plan().text())
                    && executed.plan().operators().size() > 1) {
                silent.add(query.statement());
            }
            lastWork = query.jobs().get(query.jobs().size() - 1).start();
        }
        return silent.stream().distinct().toList();
    }

    private static Instant end(LoggedExecution query) {
        return query.time().map(query.start()::plus).orElse(Instant.MAX);
    }
}
