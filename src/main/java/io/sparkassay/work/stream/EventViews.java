package io.sparkassay.work.stream;

import io.sparkassay.connect.Session;
import java.time.Instant;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** Defines the table {@code events} over a topic, as a stream or as a batch. Malformed events are left out of both. */
record EventViews(Session session, Topic topic) {
    static final String NAME = "events";

    private static final String TIME = TaxiEvents.TIME;

    void asStream(int batchLimit, @Nullable String watermarkDelay) {
        session.perform("reading the topic as a stream", () -> {
            Dataset<Row> events = parsed(session.spark()
                    .readStream()
                    .format("kafka")
                    .options(topic.sparkOptions())
                    .option("maxOffsetsPerTrigger", batchLimit)
                    .load());
            if (watermarkDelay != null) {
                // The closing event moves the watermark and goes no further. The second term is never true, but Spark
                // cannot know, so it does not push the query's own filters below the watermark, where they could
                // remove the closing event.
                events = events.withWatermark(TIME, watermarkDelay)
                        .where(before(TaxiEvents.CLOSING) + " OR spark_partition_id() < 0");
            }
            events.createOrReplaceTempView(NAME);
        });
    }

    void asBatch(boolean withoutTooLate) {
        session.perform("reading the topic as a batch", () -> {
            Dataset<Row> events = wellFormed();
            (withoutTooLate ? events.where("NOT " + before(TaxiEvents.TOO_LATE_BEFORE)) : events)
                    .createOrReplaceTempView(NAME);
        });
    }

    /** How many well-formed events Spark finds in the topic, and how many different ones. */
    StreamRun.Census census() {
        Row counts = session.call(
                "counting the topic's events",
                () -> wellFormed()
                        .selectExpr("count(*)", "count(DISTINCT event_id)")
                        .collectAsList()
                        .get(0));
        return new StreamRun.Census(counts.getLong(0), counts.getLong(1));
    }

    private Dataset<Row> wellFormed() {
        return parsed(session.spark()
                        .read()
                        .format("kafka")
                        .options(topic.sparkOptions())
                        .load())
                .where(before(TaxiEvents.CLOSING));
    }

    private static Dataset<Row> parsed(Dataset<Row> records) {
        return records.selectExpr("from_json(CAST(value AS STRING), '" + TaxiEvents.SCHEMA + "') AS event")
                .selectExpr("event.*")
                .where("event_id IS NOT NULL AND " + TIME + " IS NOT NULL")
                .withColumn(TIME, functions.expr("timestamp_millis(" + TIME + ")"));
    }

    private static String before(Instant moment) {
        return TIME + " < timestamp_millis(" + moment.toEpochMilli() + ")";
    }
}
