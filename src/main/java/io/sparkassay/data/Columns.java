package io.sparkassay.data;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Nearest;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.data.hints.Hints;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** The columns of a table, and where each part keeps them. */
record Columns(List<Column> all) {
    private static final long LARGEST_WHOLE_DOUBLE = 1L << 53;

    /** A column of the table, with its field in each part that has one. */
    record Column(String name, String type, Map<FileGroup, StructField> fields) {}

    static Columns reconcile(Session session, List<FileGroup> parts, Naming naming, Hints hints, List<String> notes) {
        Map<String, String> spellings = new LinkedHashMap<>();
        Map<String, Map<FileGroup, StructField>> fields = new LinkedHashMap<>();
        for (FileGroup part : parts) {
            for (StructField field : part.schema().fields()) {
                for (String name : naming.aliases().getOrDefault(key(field.name()), List.of(field.name()))) {
                    spellings.putIfAbsent(key(name), name);
                    StructField rival = fields.computeIfAbsent(key(name), unused -> new LinkedHashMap<>())
                            .put(part, field);
                    if (rival != null) {
                        throw AssayException.badInput(part.origin() + " has both " + rival.name() + " and "
                                + field.name() + ", which would be one column.");
                    }
                }
            }
        }
        for (String name : hints.types().keySet()) {
            if (!fields.containsKey(name)) {
                throw AssayException.badInput("A type is stated for " + name + ", which no file has."
                        + Nearest.hint(name, spellings.values()));
            }
        }
        List<Column> columns = new ArrayList<>();
        fields.forEach((key, sources) -> {
            String name = spellings.getOrDefault(key, key);
            Optional<String> stated = hints.typeOf(name);
            stated.ifPresent(
                    type -> sources.forEach((part, field) -> new StatedType(type).requireFit(session, part, field)));
            columns.add(new Column(
                    name,
                    stated.orElseGet(() -> typeOf(session, name, sources, notes).sql()),
                    sources));
            if (sources.size() < parts.size()) {
                notes.add(name + " is null for the files that lack it");
            }
        });
        naming.expected().forEach((name, type) -> {
            if (!fields.containsKey(key(name))) {
                columns.add(new Column(name, type, Map.of()));
                notes.add(name + " is in none of the files, so it is null");
            }
        });
        return new Columns(columns);
    }

    private static DataType typeOf(
            Session session, String name, Map<FileGroup, StructField> sources, List<String> notes) {
        List<DataType> types = sources.values().stream()
                .map(StructField::dataType)
                .filter(type -> !type.equals(DataTypes.NullType))
                .distinct()
                .toList();
        if (types.isEmpty()) {
            // Spark 3.5 reads Parquet's all-null type as INT, and 4.1 as VOID.
            return DataTypes.IntegerType;
        }
        DataType wide = Widening.of(types, () -> longsFitDouble(session, sources))
                .orElseThrow(() -> AssayException.badInput("No one type holds the column " + name + ": it is "
                        + sources.entrySet().stream()
                                .map(source -> source.getValue().dataType().sql() + " in "
                                        + source.getKey().origin())
                                .collect(Collectors.joining(" and "))
                        + "."));
        if (types.size() > 1) {
            notes.add(name + " is " + types.stream().map(DataType::sql).collect(Collectors.joining(" or "))
                    + " in the files, and is read as " + wide.sql());
        }
        return wide;
    }

    private static boolean longsFitDouble(Session session, Map<FileGroup, StructField> sources) {
        return sources.entrySet().stream()
                .filter(source -> source.getValue().dataType().equals(DataTypes.LongType))
                .allMatch(source -> session.call(
                        "reading " + source.getKey().origin(),
                        () -> source.getKey()
                                .read(session)
                                .where(Sql.identifier(source.getValue().name()) + " NOT BETWEEN "
                                        + -LARGEST_WHOLE_DOUBLE + " AND " + LARGEST_WHOLE_DOUBLE)
                                .isEmpty()));
    }

    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    String[] selectedFrom(FileGroup part) {
        return all.stream()
                .map(column -> valueOf(column, column.fields().get(part)) + " AS " + Sql.identifier(column.name()))
                .toArray(String[]::new);
    }

    private static String valueOf(Column column, @Nullable StructField field) {
        if (field == null || field.dataType().equals(DataTypes.NullType)) {
            return "CAST(NULL AS " + column.type() + ")";
        }
        String source = Sql.identifier(field.name());
        return field.dataType().sql().equals(column.type()) ? source : "CAST(" + source + " AS " + column.type() + ")";
    }

    Map<String, String> types() {
        Map<String, String> types = new LinkedHashMap<>();
        all.forEach(column -> types.put(column.name(), column.type()));
        return types;
    }
}
