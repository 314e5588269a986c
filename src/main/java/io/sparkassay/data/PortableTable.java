package io.sparkassay.data;

import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.types.StructType;

/** How any Spark, with no help from us, reads a table from its files. The table is the union of its parts. */
public record PortableTable(String name, List<Part> parts) {
    /** Files of one schema, and the expressions that make the table's columns of theirs. */
    public record Part(
            String format, Map<String, String> options, String schema, List<String> paths, List<String> columns) {}

    /** Writes a session's table or view to a new folder, for one that has no files of its own. */
    public static PortableTable copied(Session session, String name, String folder) {
        String query = "SELECT * FROM " + Sql.identifier(name);
        StructType schema = session.schema(query);
        session.perform(
                "copying the table " + name, () -> session.query(query).write().parquet(folder));
        List<String> columns =
                Arrays.stream(schema.fieldNames()).map(Sql::identifier).toList();
        return new PortableTable(
                name,
                List.of(new Part("parquet", Map.of(), schema.toDDL(), List.of(DataFile.literally(folder)), columns)));
    }
}
