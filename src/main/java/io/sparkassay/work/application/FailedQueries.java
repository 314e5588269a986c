package io.sparkassay.work.application;

import io.sparkassay.connect.QueryError;
import io.sparkassay.plan.Reasons;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.work.Execution;
import io.sparkassay.work.eventlog.EventLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lists the queries of an application that failed, in the same way for every version of Spark. */
final class FailedQueries {
    private static final String UNNAMED = "a query that did not start";

    /** Stopping a stream or a job ends whichever query happens to be running. */
    private static final Pattern STOPPED = Pattern.compile(
            "(?s).*(Job \\d+ cancelled|InterruptedException|ClosedByInterrupt|SparkContext (was|has been) shut ?down).*");

    private FailedQueries() {}

    /**
     * Only Spark 4 logs a query that it could not analyse, so those are taken from what reached the job's Python.
     *
     * @param refused the witness's file of them
     */
    static List<Execution> of(List<EventLog> logs, LogFile refused) {
        List<Execution> logged = logs.stream().flatMap(FailedQueries::in).toList();
        List<Optional<String>> unclaimed = logged.stream()
                .flatMap(each -> Stream.ofNullable(each.error()))
                .map(QueryError::errorClass)
                .collect(Collectors.toCollection(ArrayList::new));
        List<Execution> all = new ArrayList<>(logged);
        for (String message : refused.since(0).split("\0", -1)) {
            QueryError error = QueryError.logged("The application", message);
            // A command that fails as it runs is in both.
            if (!message.isEmpty() && !unclaimed.remove(error.errorClass())) {
                all.add(Execution.failed(UNNAMED, 0, error));
            }
        }
        return all;
    }

    private static Stream<Execution> in(EventLog log) {
        Stream<Execution> queries = log.executions().stream()
                .filter(query -> !query.isNested() && query.error().isPresent())
                .filter(query ->
                        !query.finalPlan(Reasons.UNKNOWN).plan().operators().isEmpty())
                .map(query -> query.execution(Reasons.UNKNOWN));
        Stream<Execution> early = log.earlyErrors().stream().map(error -> Execution.failed(UNNAMED, 0, error));
        return Stream.of(queries, log.rddExecutions().stream(), early)
                .flatMap(each -> each)
                .filter(each -> each.error() != null
                        && !STOPPED.matcher(each.error().sparkMessage()).matches());
    }
}
