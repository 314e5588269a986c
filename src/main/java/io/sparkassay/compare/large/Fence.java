package io.sparkassay.compare.large;

import io.sparkassay.accelerator.Declined;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Server;
import java.util.Optional;
import java.util.UUID;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.sql.functions;

/**
 * Keeps the user's query apart from what the comparison puts on top of it. The fence passes every row in order, and
 * Spark moves no filter, limit or expression across it, so the user's operators are planned, and placed by an
 * accelerator, as if they stood alone.
 *
 * <p>It is a sample of 100%, which costs a CPU nothing. A GPU would gather every row for that, so there it is an
 * observed metric, which stays on the CPU, and so does the hashing above it.
 */
public record Fence(Optional<Declined> offDevice) {
    /** A fixed seed lets Spark reuse its generated code. */
    private static final long SEED = 1;

    public static Fence on(Session session) {
        return new Fence(
                session.host() instanceof Server server
                        ? server.software().accelerator().declined()
                        : Optional.empty());
    }

    static boolean isNamed(String operator) {
        return operator.contains("Sample") || operator.equals("CollectMetrics");
    }

    public Dataset<Row> around(Dataset<Row> query) {
        // Two metrics in one plan may not share a name, and RAPIDS's planner fails on one that is an aggregate.
        return offDevice.isEmpty()
                ? query.sample(false, 1.0, SEED)
                : query.observe("assay-" + UUID.randomUUID(), functions.lit(1));
    }

    /** SQL that gives a BIGINT unchanged, from a projection that stays on the CPU. */
    String projected(String value) {
        return offDevice.map(declined -> unless(declined.inProjection(), value)).orElse(value);
    }

    /** A number that grows with a row's place, made on the CPU. */
    String rowId() {
        return projected("monotonically_increasing_id()");
    }

    String aggregated(String value) {
        return offDevice.map(declined -> unless(declined.inAggregate(), value)).orElse(value);
    }

    /**
     * Limits the rows. A limit at the top of a plan leaves cores idle, so it is moved down, except where a GPU would
     * then take it.
     */
    Dataset<Row> limited(Dataset<Row> rows, int most) {
        return offDevice.isEmpty() ? rows.limit(most).coalesce(1) : rows.limit(most);
    }

    private static String unless(String never, String value) {
        return "IF(" + never + ", 0L, " + value + ")";
    }
}
