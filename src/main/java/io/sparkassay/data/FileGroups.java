package io.sparkassay.data;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.data.csv.CsvTable;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.WorkFolders;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Sorts a table's files by schema, and converts those that Spark would misread or refuse. */
final class FileGroups {
    /** The files of one Spark write share an id, and so a schema. */
    private static final Pattern ONE_WRITE = Pattern.compile("part-\\d+-([0-9a-f-]{36}).*");

    private static final Pattern PARTITIONED = Pattern.compile("(.*?)(/[^/=]+=[^/]*)+/[^/]+");
    private static final Map<String, String> SERVER_CSV =
            Map.of("header", "true", "inferSchema", "true", "multiLine", "true", "escape", "\"", "mode", "FAILFAST");

    private final Server server;
    private final Session session;
    private final String pattern;
    private final List<String> notes;

    FileGroups(Server server, Session session, String pattern, List<String> notes) {
        this.server = server;
        this.session = session;
        this.pattern = pattern;
        this.notes = notes;
    }

    List<FileGroup> of(List<DataFile> files) {
        Map<String, List<DataFile>> alike = new LinkedHashMap<>();
        for (DataFile file : files) {
            Matcher write = ONE_WRITE.matcher(file.name());
            boolean sharesSchema = write.matches()
                    && file.format().equals("parquet")
                    && partitioning(file).isEmpty();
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

    private FileGroup read(DataFile file) {
        Map<String, String> options = new LinkedHashMap<>(partitioning(file));
        try {
            if (file.format().equals("csv")) {
                if (DataFiles.isLocal(server, pattern)) {
                    return converted(file, csvAsParquet(file, options));
                }
                options.putAll(SERVER_CSV);
            }
            return FileGroup.inferred(session, file.name(), file.format(), options, file.path());
        } catch (QueryError e) {
            if (e.sparkMessage().contains("TIMESTAMP(NANOS")) {
                return converted(file, Nanoseconds.convert(server, session, file, options, notes));
            }
            throw AssayException.badInput(
                    "Cannot read " + file.path() + " as " + file.format() + ": " + e.sparkMessage());
        }
    }

    private FileGroup converted(DataFile file, String folder) {
        return FileGroup.inferred(session, file.name(), "parquet", Map.of(), folder);
    }

    private String csvAsParquet(DataFile file, Map<String, String> partitioning) {
        CsvTable table = CsvTable.read(Path.of(file.path()));
        notes.addAll(table.notes());
        notes.add("CSV is converted to Parquet once, so both sides scan the same typed values");
        Path work = WorkFolders.create(server.cache(), "csv");
        try {
            return Generated.parquet(
                    server, session, file.name(), file + table.selectList().toString() + partitioning, () -> {
                        // Under the same key=value folders, so that Spark finds the partition columns.
                        String below = partitioning.isEmpty()
                                ? "/rows"
                                : file.path()
                                        .substring(partitioning
                                                .getOrDefault("basePath", "")
                                                .length());
                        Path rows = Path.of(work + below + ".json");
                        table.writeJsonLines(rows);
                        Dataset<Row> text = session.spark()
                                .read()
                                .option("basePath", work.toString())
                                .schema(table.textSchema())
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

    /** Folders such as year=2024 below the table's own are columns. */
    private Map<String, String> partitioning(DataFile file) {
        Matcher folders = PARTITIONED.matcher(file.path());
        boolean named = pattern.endsWith(file.name());
        return folders.matches() && !named ? Map.of("basePath", folders.group(1)) : Map.of();
    }
}
