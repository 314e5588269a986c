package io.sparkassay.work.stream;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.util.UUID;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.types.StructType;

/**
 * Where a stream's output goes. Appended rows go to Parquet files, and a complete result to memory: of Spark's own sinks,
 * these write exactly once across a restart.
 */
final class Sink {
    private static final Pattern NO_APPEND =
            Pattern.compile("(?i)Append output mode not supported|Invalid streaming output mode: append");

    private final Session session;
    private final StreamSql sql;
    private final String folder;
    private final String name = "assay_" + UUID.randomUUID().toString().replace("-", "");
    private boolean complete;

    Sink(Session session, StreamSql sql, String folder) {
        this.session = session;
        this.sql = sql;
        this.folder = folder + "/" + name;
    }

    /** Starts the query, from its checkpoint if it has one. */
    StreamingQuery start() {
        if (!session.call(
                Sql.title(sql.query()), () -> session.query(sql.query()).isStreaming())) {
            throw AssayException.badInput(
                    Sql.title(sql.query()) + " is not a stream: it must read the table " + EventViews.NAME + ".");
        }
        try {
            return begin();
        } catch (QueryError e) {
            // With a watermark, the user meant windows to close. Complete mode would silently ignore it.
            boolean needsComplete = NO_APPEND.matcher(e.sparkMessage()).find()
                    || e.sparkMessage().contains("Sorting is not supported on streaming");
            if (complete || sql.watermarkDelay() != null || !needsComplete) {
                throw e;
            }
            complete = true;
            return begin();
        }
    }

    private StreamingQuery begin() {
        return session.call("starting the stream " + Sql.title(sql.query()), () -> {
            DataStreamWriter<Row> writer = session.query(sql.query())
                    .writeStream()
                    .queryName(name)
                    .outputMode(outputMode())
                    .option("checkpointLocation", folder + "/checkpoint-" + outputMode());
            try {
                return complete
                        ? writer.format("memory").start()
                        : writer.format("parquet").start(folder + "/output");
            } catch (TimeoutException e) {
                throw AssayException.infrastructure("The stream's earlier run did not stop", e);
            }
        });
    }

    String outputMode() {
        return complete ? "complete" : "append";
    }

    void expose(String view) {
        StructType schema = session.schema(sql.query());
        session.perform("reading the stream's output", () -> {
            Dataset<Row> output = complete
                    ? session.spark().table(name)
                    : session.spark().read().schema(schema).parquet(folder + "/output");
            output.createOrReplaceTempView(view);
        });
    }
}
