package io.sparkassay.data;

import io.sparkassay.config.Cache;
import io.sparkassay.config.Progress;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Server;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Parquet that Spark writes once and later runs reuse. A half-written set is never taken for a whole one. */
public final class Generated {
    private static final Map<String, String> PORTABLE = Map.of(
            "spark.sql.session.timeZone", "UTC",
            "spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS",
            "spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED");

    private Generated() {}

    /** The folder that holds the result of a deterministic query. */
    public static String parquet(Server server, Session session, String name, String sql) {
        return parquet(server, session, name, sql, () -> session.query(sql));
    }

    /** Caches any generated rows as Parquet; {@code identity} is whatever determines them. */
    public static String parquet(
            Server server, Session session, String name, String identity, Supplier<Dataset<Row>> rows) {
        String entry = name.replaceAll("[^\\w.-]", "_") + "-" + Cache.digest(identity);
        if (server.seesLocalFiles()) {
            Path folder = server.cache()
                    .entry(
                            "data",
                            entry,
                            into -> write(
                                    session, name, rows, into.resolve("rows").toString()));
            return folder.resolve("rows").toString();
        }
        String folder = server.requireRemoteScratch() + "/data/" + entry;
        if (!exists(session, folder + "/whole")) {
            write(session, name, rows, folder + "/rows");
            session.perform(
                    "marking " + folder + " as whole",
                    () -> session.spark().range(1).write().mode("overwrite").parquet(folder + "/whole"));
        }
        return folder + "/rows";
    }

    private static void write(Session session, String name, Supplier<Dataset<Row>> rows, String folder) {
        Progress.say("Preparing " + name);
        session.preferring(
                PORTABLE,
                () -> session.call("preparing " + name, () -> {
                    rows.get().write().mode("overwrite").parquet(folder);
                    return folder;
                }));
    }

    private static boolean exists(Session session, String folder) {
        try {
            return session.call(
                    "reading " + folder,
                    () -> session.spark().read().parquet(folder).schema().nonEmpty());
        } catch (QueryError e) {
            return false;
        }
    }
}
