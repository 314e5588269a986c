package io.sparkassay.data;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.data.csv.CsvTable;
import io.sparkassay.data.hints.Hint;
import io.sparkassay.data.hints.Hints;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.WorkFolders;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/** Sorts a table's files by schema, and converts those that Spark would misread or refuse. */
final class FileGroups {
    /** The files of one Spark write share an id, and so a schema. */
    private static final Pattern ONE_WRITE = Pattern.compile("part-\\d+-([0-9a-f-]{36}).*");

    /** Part of a converted copy's identity. It changes when the same file would be read differently. */
    private static final int READER = 2;

    private final Server server;
    private final Session session;
    private final boolean local;
    private final List<DataFile> files;
    private final Hints hints;
    private final Partitions partitions;
    private final List<String> notes;

    FileGroups(Server server, Session session, String pattern, List<DataFile> files, Hints hints, List<String> notes) {
        this.server = server;
        this.session = session;
        this.local = DataFiles.isLocal(server, pattern);
        this.files = files;
        this.hints = hints;
        this.partitions = new Partitions(pattern, files, hints, notes);
        this.notes = notes;
    }

    List<FileGroup> all() {
        refuseIdleHints();
        Map<String, List<DataFile>> alike = new LinkedHashMap<>();
        for (DataFile file : files) {
            Matcher write = ONE_WRITE.matcher(file.name());
            // Spark writes a file of no bytes for a partition with no rows.
            if (write.matches()
                    && file.format().equals("json")
                    && file.version().startsWith("0@")
                    && files.size() > 1) {
                continue;
            }
            boolean sharesSchema = write.matches()
                    && file.format().equals("parquet")
                    && partitions.below(file).isEmpty();
            alike.computeIfAbsent(sharesSchema ? write.group(1) : file.path(), key -> new ArrayList<>())
                    .add(file);
        }
        Map<String, FileGroup> parts = new LinkedHashMap<>();
        for (List<DataFile> group : alike.values()) {
            FileGroup part = read(group.get(0))
                    .plus(group.stream().skip(1).map(DataFile::path).toList());
            parts.merge(part.layout(), part, (earlier, later) -> earlier.plus(later.paths()));
        }
        return List.copyOf(parts.values());
    }

    private void refuseIdleHints() {
        for (Hint hint : hints.stated().keySet()) {
            Set<String> formats = hint == Hint.ENCODING ? Set.of("csv", "json") : Set.of("csv");
            if (files.stream().noneMatch(file -> formats.contains(file.format()))) {
                throw AssayException.badInput("\"" + hint + "\" means nothing for "
                        + files.get(0).name() + ", which is " + files.get(0).format() + ".");
            }
        }
    }

    private FileGroup read(DataFile file) {
        Map<String, String> options = partitions.options(file);
        List<String> text = partitions.textColumns(file);
        try {
            FileGroup part = switch (file.format()) {
                case "csv" ->
                    local ? converted(file, csvAsParquet(file)) : new ServerText(session, hints).read(file, options);
                case "json" -> local ? json(file) : new ServerText(session, hints).read(file, options);
                default -> FileGroup.inferred(session, file.name(), file.format(), options, file.path());
            };
            return part.withText(text::contains);
        } catch (QueryError e) {
            if (e.sparkMessage().contains("TIMESTAMP(NANOS")) {
                return converted(file, Nanoseconds.convert(server, session, file, partitions, notes));
            }
            throw AssayException.badInput(
                    "Cannot read " + file.path() + " as " + file.format() + ": " + e.sparkMessage());
        }
    }

    private FileGroup converted(DataFile file, String folder) {
        return FileGroup.inferred(session, file.name(), "parquet", Map.of(), folder);
    }

    private FileGroup json(DataFile file) {
        Path path = Path.of(file.path());
        JsonFile json = new JsonFile(path, hints.charsetOf(path));
        hints.noteOn(path, json.charset()).ifPresent(notes::add);
        if (json.isLines()) {
            return FileGroup.inferred(session, file.name(), "json", partitions.options(file), file.path())
                    .withText(hints::saysText);
        }
        notes.add(file.name() + " is read from a copy with one object a line, in UTF-8");
        String below = partitions.below(file) + "/rows.json";
        Path copy = server.cache()
                .entry(
                        "data",
                        "json-" + Cache.digest(identityOf(file)),
                        into -> json.writeLines(Path.of(into + below)));
        return FileGroup.inferred(session, file.name(), "json", Map.of("basePath", copy.toString()), copy + below)
                .withText(hints::saysText);
    }

    private String csvAsParquet(DataFile file) {
        CsvTable table = CsvTable.read(Path.of(file.path()), hints);
        notes.addAll(table.notes());
        notes.add("CSV is converted to Parquet once, so both sides scan the same typed values");
        Path work = WorkFolders.create(server.cache(), "csv");
        try {
            return Generated.parquet(server, session, file.name(), identityOf(file) + table.selectList(), () -> {
                // Under the same key=value folders, so that Spark finds the partition columns.
                Path rows = Path.of(work + partitions.below(file) + "/rows.json");
                table.writeJsonLines(rows);
                String asWritten = partitions.textColumns(file).stream()
                        .map(name -> ", " + Sql.identifier(name) + " STRING")
                        .collect(Collectors.joining());
                Dataset<Row> text = session.spark()
                        .read()
                        .option("basePath", work.toString())
                        .schema(table.textSchema() + asWritten)
                        .json(DataFile.literally(rows.toString()));
                List<String> columns = new ArrayList<>(table.selectList());
                Arrays.stream(text.columns())
                        .skip(table.width())
                        .map(Sql::identifier)
                        .forEach(columns::add);
                return text.selectExpr(columns.toArray(String[]::new));
            });
        } finally {
            Folders.delete(work);
        }
    }

    private String identityOf(DataFile file) {
        return List.of(READER, file, hints, partitions.below(file), partitions.textColumns(file))
                .toString();
    }
}
