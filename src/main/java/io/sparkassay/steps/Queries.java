package io.sparkassay.steps;

import io.sparkassay.compare.Result;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.report.QueryFindings;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What each side of a scenario last ran or planned, and what came of it. */
public final class Queries {
    private final Findings findings;
    private final Observers observers;
    private final Map<Role, Query> last = new EnumMap<>(Role.class);
    private @Nullable String latestSql;

    private static final class Query {
        private final String sql;
        private @Nullable Result result;
        private @Nullable QueryError error;
        private boolean errorWasSeen;

        Query(String sql) {
            this.sql = sql;
        }

        boolean hasRun() {
            return result != null || error != null;
        }

        void throwUnseenError() {
            if (error != null && !errorWasSeen) {
                errorWasSeen = true;
                throw error;
            }
        }
    }

    public Queries(Findings findings, Observers observers) {
        this.findings = findings;
        this.observers = observers;
    }

    /** Runs the query to its last row, and throws if it fails. */
    public void run(Side side, String sql) {
        attempt(side, sql);
        query(side).throwUnseenError();
    }

    /** Runs the query and keeps any error of Spark's, for a later step to expect or to compare. */
    void attempt(Side side, String sql) {
        remember(side, sql);
        ran(side);
    }

    /** Makes this the side's last query without running it. */
    public void remember(Side side, String sql) {
        Query earlier = last.put(side.role(), new Query(sql));
        latestSql = sql;
        if (earlier != null) {
            earlier.throwUnseenError();
        }
    }

    static Result resultOf(Session session, String sql) {
        return Result.of(session, sql, Current.run().settings().compare());
    }

    public String lastSql(Side side) {
        return query(side).sql;
    }

    public Result answer(Side side) {
        if (!query(side).hasRun()) {
            throw nothingRun(side);
        }
        return result(side);
    }

    /** The final plan of the side's last query itself, with nothing that a comparison adds. */
    public List<ExecutedOperator> executedPlan(Side side) {
        return answer(side).executedPlan();
    }

    /** The result of the side's last query, which runs now if it has not run yet. */
    public Result result(Side side) {
        Optional<QueryError> error = failure(side);
        if (error.isPresent()) {
            throw error.get();
        }
        return Objects.requireNonNull(query(side).result);
    }

    /** The error of the side's last query. Whoever asks must deal with it. */
    Optional<QueryError> failure(Side side) {
        Query query = ran(side);
        query.errorWasSeen = true;
        return Optional.ofNullable(query.error);
    }

    /** What this side answers to the query that the scenario last ran or planned on either side. */
    Result resultOfLatestOn(Side side) {
        if (latestSql == null) {
            throw AssayException.badInput("The scenario has no query yet. Put \"When the candidate plans:\" or"
                    + " \"When both run:\" before this step.");
        }
        Query own = last.get(side.role());
        if (own != null && own.sql.equals(latestSql)) {
            return result(side);
        }
        Result result = Queries.resultOf(side.session(), latestSql);
        findings.add(QueryFindings.answered(side.role(), result));
        return result;
    }

    /** An error that no step expected or compared must not pass in silence. */
    void throwUnseenErrors() {
        last.values().forEach(Query::throwUnseenError);
    }

    private Query ran(Side side) {
        Query query = query(side);
        if (query.hasRun()) {
            return query;
        }
        Session session = side.session();
        Result reference = last.containsKey(Role.REFERENCE) ? last.get(Role.REFERENCE).result : null;
        try {
            Result result = observers.around(
                    side,
                    Observers.Purpose.ANSWER,
                    query.sql,
                    () -> reference == null
                            ? Queries.resultOf(session, query.sql)
                            : reference.counterpart(session, query.sql));
            query.result = result;
            findings.add(QueryFindings.answered(side.role(), result));
        } catch (QueryError error) {
            query.error = error;
        } finally {
            if (query.result == null) {
                findings.add(QueryFindings.asked(side.role(), query.sql));
            }
        }
        return query;
    }

    private Query query(Side side) {
        Query query = last.get(side.role());
        if (query == null) {
            throw nothingRun(side);
        }
        return query;
    }

    private static AssayException nothingRun(Side side) {
        return AssayException.badInput(
                "The " + side.role() + " has run no query yet. Put \"When both run:\" or \"When the " + side.role()
                        + " runs:\" before this step.");
    }
}
