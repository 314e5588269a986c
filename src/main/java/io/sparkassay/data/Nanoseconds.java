package io.sparkassay.data;

import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.runtime.Server;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.types.StructField;

/** Rewrites a Parquet file with nanosecond timestamps, which Spark reads only as numbers and RAPIDS not at all. */
final class Nanoseconds {
    private static final String AS_NUMBERS = "spark.sql.legacy.parquet.nanosAsLong";

    private Nanoseconds() {}

    static String convert(Server server, Session session, DataFile file, Partitions partitions, List<String> notes) {
        Map<String, String> asNumbers = Map.of(AS_NUMBERS, "true");
        FileGroup part = session.with(
                        asNumbers,
                        () -> FileGroup.inferred(
                                session, file.name(), "parquet", partitions.options(file), file.path()))
                .withText(partitions.textColumns(file)::contains);
        Set<String> timestamps = ParquetFooter.nanosecondColumns(session, file, DataFiles.isLocal(server, file.path()));
        List<String> columns = new ArrayList<>();
        for (StructField field : part.schema().fields()) {
            String name = Sql.identifier(field.name());
            if (!timestamps.contains(field.name())) {
                columns.add(name);
                continue;
            }
            String micros = "timestamp_micros((" + name + " - pmod(" + name + ", 1000)) DIV 1000)";
            boolean finer = session.with(
                    asNumbers,
                    () -> session.call(
                            "reading " + file.name(),
                            () -> !part.read(session)
                                    .where("pmod(" + name + ", 1000) <> 0")
                                    .isEmpty()));
            if (finer) {
                notes.add(field.name() + " in " + file.name()
                        + " is finer than the microseconds that Spark's timestamps hold, so it is text");
                String nanos = "lpad(CAST(pmod(" + name + ", 1000) AS STRING), 3, '0')";
                columns.add(
                        "concat(date_format(" + micros + ", 'yyyy-MM-dd HH:mm:ss.SSSSSS'), " + nanos + ") AS " + name);
            } else {
                columns.add(micros + " AS " + name);
            }
        }
        notes.add(file.name() + " has nanosecond timestamps, so it is read from a converted copy");
        return session.with(
                asNumbers,
                () -> Generated.parquet(
                        server,
                        session,
                        file.name(),
                        file + columns.toString() + partitions.textColumns(file),
                        () -> part.read(session).selectExpr(columns.toArray(String[]::new))));
    }
}
