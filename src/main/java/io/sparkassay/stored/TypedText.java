package io.sparkassay.stored;

import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Reads text with the types of the other side's Parquet, ORC or Avro, to learn whether only the format has changed. */
final class TypedText {
    private TypedText() {}

    /** Empty if it plainly has other columns. The query fails on a row that does not fit. */
    static Optional<String> query(FileSet files, Session session, StructType types) {
        Format format = files.format(session);
        StructType stored = new StructType(Stream.of(types.fields())
                .filter(field -> !files.parts().partitionColumns().contains(field.name()))
                .toArray(StructField[]::new));
        List<String> names = List.of(stored.fieldNames());
        if (format == Format.LINES) {
            return Optional.of(asHiveText(files, session, stored));
        }
        Map<String, String> options = new HashMap<>();
        if (format == Format.CSV) {
            files.write().ifPresent(write -> options.putAll(write.options()));
            options.keySet().removeAll(List.of("path", "timezone", "mode", "multiline", "enforceschema"));
            options.putAll(Map.of("multiLine", "true", "enforceSchema", "false"));
        } else if (format != Format.JSON || !new JsonMembers(files, session).hasOnly(names)) {
            return Optional.empty();
        }
        options.put("mode", "FAILFAST");
        return Optional.of(files.view(session, format == Format.JSON ? "json" : "csv", options, stored)
                .select(names.stream().map(Sql::identifier).toList()));
    }

    /** Hive puts the character 1 between fields, and writes a null as \N. */
    private static String asHiveText(FileSet files, Session session, StructType columns) {
        String fields = "split(" + TextLines.TEXT + ", " + Sql.literal("\\x01") + ")";
        String checked = "IF(size(%1$s) = %2$d, %1$s, raise_error('A line has other fields.'))"
                .formatted(fields, columns.length());
        return TextLines.of(files, session)
                .select(IntStream.range(0, columns.length())
                        .mapToObj(i -> "CAST(nullif(%s[%d], %s) AS %s) AS %s"
                                .formatted(
                                        checked,
                                        i,
                                        Sql.literal("\\N"),
                                        columns.fields()[i].dataType().sql(),
                                        Sql.identifier(columns.fields()[i].name())))
                        .toList());
    }
}
