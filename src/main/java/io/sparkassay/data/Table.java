package io.sparkassay.data;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.data.hints.Hints;
import io.sparkassay.runtime.Server;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Files read as one table, whatever has drifted between them. */
public final class Table {

    private final int fileCount;
    private final List<FileGroup> parts;
    private final Columns columns;
    private final List<String> notes;

    private Table(Server server, Session session, String pattern, List<DataFile> files, Naming naming, Hints hints) {
        List<String> found = new ArrayList<>();
        this.fileCount = files.size();
        this.parts = new FileGroups(server, session, pattern, files, hints, found).all();
        if (parts.isEmpty()) {
            throw AssayException.badInput("Every file of \"" + pattern + "\" is empty.");
        }
        this.columns = Columns.reconcile(session, parts, naming, hints, found);
        this.notes = found.stream().distinct().toList();
    }

    public static Table of(Server server, Session session, String pattern, Naming naming) {
        return of(server, session, pattern, DataFiles.matching(server, session, pattern), naming);
    }

    public static Table of(Server server, Session session, String pattern, List<DataFile> files, Naming naming) {
        return of(server, session, pattern, files, naming, Hints.NONE);
    }

    public static Table of(Server server, Session session, String pattern, Hints hints) {
        return of(server, session, pattern, DataFiles.matching(server, session, pattern), Naming.AS_IN_FILES, hints);
    }

    private static Table of(
            Server server, Session session, String pattern, List<DataFile> files, Naming naming, Hints hints) {
        List<Object> identity = List.of(
                pattern,
                files,
                naming,
                hints,
                server.seesLocalFiles() ? server.cache() : server.endpoint(),
                session.setting("spark.sql.parquet.inferTimestampNTZ.enabled"));
        // Worked out once, so that later sessions start quickly and both sides get the same types.
        return server.memo()
                .get(Table.class, identity, () -> new Table(server, session, pattern, files, naming, hints));
    }

    public void register(Session session, String name) {
        session.perform("registering the table " + name, () -> {
            Dataset<Row> all = parts.stream()
                    .map(part -> part.read(session).selectExpr(columns.selectedFrom(part)))
                    .reduce(Dataset::union)
                    .orElseThrow();
            all.createOrReplaceTempView(Sql.identifier(name));
        });
    }

    public PortableTable portable(String name) {
        return new PortableTable(
                name,
                parts.stream()
                        .map(part -> part.portable(List.of(columns.selectedFrom(part))))
                        .toList());
    }

    public int fileCount() {
        return fileCount;
    }

    /** Each column's name and SQL type. */
    public Map<String, String> columnTypes() {
        return columns.types();
    }

    /** What was reconciled or converted. */
    public List<String> notes() {
        return notes;
    }
}
