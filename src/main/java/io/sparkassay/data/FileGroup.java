package io.sparkassay.data;

import io.sparkassay.connect.Session;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Files that Spark can scan together, because they have one schema.
 *
 * @param origin the user's file, to name in messages
 */
record FileGroup(String origin, String format, Map<String, String> options, StructType schema, List<String> paths) {
    /** Asks Spark for the schema. */
    static FileGroup inferred(Session session, String origin, String format, Map<String, String> options, String path) {
        StructType schema = session.call(
                "reading " + origin,
                () -> session.spark()
                        .read()
                        .format(format)
                        .options(options)
                        .load(DataFile.literally(path))
                        .schema());
        return new FileGroup(origin, format, options, schema, List.of(path));
    }

    Dataset<Row> read(Session session) {
        return session.spark()
                .read()
                .format(format)
                .options(options)
                .schema(readable())
                .load(paths.stream().map(DataFile::literally).toArray(String[]::new));
    }

    PortableTable.Part portable(List<String> columns) {
        return new PortableTable.Part(
                format,
                options,
                readable().toDDL(),
                paths.stream().map(DataFile::literally).toList(),
                columns);
    }

    /** Spark 4.1 infers VOID for an all-null column, and 3.5 refuses to read that type. */
    private StructType readable() {
        return new StructType(Arrays.stream(schema.fields())
                .filter(field -> !field.dataType().equals(DataTypes.NullType))
                .toArray(StructField[]::new));
    }

    /** This group with these columns as they are written, which Spark allows for text files and partition folders. */
    FileGroup withText(Predicate<String> column) {
        StructField[] fields = Arrays.stream(schema.fields())
                .map(field -> column.test(field.name())
                        ? DataTypes.createStructField(field.name(), DataTypes.StringType, true)
                        : field)
                .toArray(StructField[]::new);
        return new FileGroup(origin, format, options, new StructType(fields), paths);
    }

    /** Equal for parts that can be merged. */
    String layout() {
        return format + options + schema.toDDL();
    }

    FileGroup plus(List<String> morePaths) {
        List<String> all =
                Stream.concat(paths.stream(), morePaths.stream()).distinct().toList();
        return new FileGroup(origin, format, options, schema, all);
    }
}
