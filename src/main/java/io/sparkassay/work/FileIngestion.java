package io.sparkassay.work;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Statement;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamReader;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.StructType;

/** Streams the events from a folder of files into a table, a few files a batch, until none is left. For one side. */
final class FileIngestion implements Workload {
    private static final int FILES = 6;
    private static final int FILES_PER_BATCH = 2;
    private static final String FILTER = "customer_id IS NOT NULL";
    private static final String DAY = "to_date(happened_at) AS day";
    private static final String AUTO_LOADER = "cloudFiles";

    private final String folder;
    private final StructType schema;
    private final Session session;
    private final boolean autoLoader;

    /** Lands the files that every run will read. */
    FileIngestion(Workspace workspace) {
        session = workspace.session();
        session.requireLaterConnect("run a stream");
        folder = workspace.folder();
        schema = session.schema("SELECT * FROM events");
        session.perform(
                "landing the events",
                () -> session.query("SELECT /*+ REPARTITION(" + FILES + ", event_id) */ * FROM events")
                        .write()
                        .mode("overwrite")
                        .parquet(folder + "/landing"));
        autoLoader = hasAutoLoader();
    }

    @Override
    public String text() {
        return "-- " + (autoLoader ? "Auto Loader" : "A file stream") + " with an available-now trigger reads " + FILES
                + " Parquet files, " + FILES_PER_BATCH + " a batch, into ${workspace}.ingested\nSELECT *, " + DAY
                + " FROM events WHERE " + FILTER;
    }

    @Override
    public Optional<Statement> result() {
        return Optional.of(Statement.of("SELECT * FROM ${workspace}.ingested"));
    }

    @Override
    public void reset(Workspace workspace) {
        session.execute("DROP TABLE IF EXISTS " + workspace.table("ingested"));
    }

    @Override
    public void run(Workspace workspace) {
        session.perform("the file ingestion", () -> {
            try {
                awaitOrStop(source(autoLoader)
                        .where(FILTER)
                        .selectExpr("*", DAY)
                        .writeStream()
                        .option("checkpointLocation", folder + "/checkpoints/" + UUID.randomUUID())
                        .trigger(Trigger.AvailableNow())
                        .toTable(workspace.table("ingested")));
            } catch (StreamingQueryException | TimeoutException e) {
                throw new AssayException(
                        AssayException.Kind.QUERY_ERROR,
                        "The file ingestion failed on " + workspace.server().name() + ": " + e.getMessage(),
                        e);
            }
        });
    }

    /** The time limit interrupts the wait, and the stream would run on into the next scenario. */
    private static void awaitOrStop(StreamingQuery stream) throws StreamingQueryException, TimeoutException {
        boolean ended = false;
        try {
            stream.awaitTermination();
            ended = true;
        } finally {
            if (!ended) {
                stream.stop();
            }
        }
    }

    private boolean hasAutoLoader() {
        try {
            session.call("looking for Auto Loader", () -> source(true).schema());
            return true;
        } catch (QueryError e) {
            if (e.errorClass().filter("DATA_SOURCE_NOT_FOUND"::equals).isPresent()) {
                return false;
            }
            throw e;
        }
    }

    private Dataset<Row> source(boolean withAutoLoader) {
        DataStreamReader reader = session.spark().readStream().schema(schema);
        return (withAutoLoader
                        ? reader.format(AUTO_LOADER)
                                .option("cloudFiles.format", "parquet")
                                .option("cloudFiles.maxFilesPerTrigger", FILES_PER_BATCH)
                        : reader.format("parquet").option("maxFilesPerTrigger", FILES_PER_BATCH))
                .load(folder + "/landing");
    }
}
