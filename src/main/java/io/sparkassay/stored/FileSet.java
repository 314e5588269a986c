package io.sparkassay.stored;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.connect.Schemas;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.data.DataFile;
import io.sparkassay.finding.Gap;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** One file, or a folder of parts. */
final class FileSet extends Contents {
    /** A file that Spark will not open is sent to it. A larger one is compared by its digest. */
    private static final int MOST_SENT = 1 << 20;

    private final Listing parts;
    private final boolean marked;
    private final boolean hasStrangers;
    private final @Nullable Write write;
    private @Nullable Format format;
    private @Nullable CsvCells cells;

    /** A temporary view, and the columns that its partition folders add. */
    record View(String name, List<String> partitions) {
        /** A query for these expressions and then the partitions. */
        String select(List<String> expressions) {
            List<String> all = new ArrayList<>(expressions);
            partitions.forEach(column -> all.add(Sql.identifier(column)));
            return "SELECT " + String.join(", ", all) + " FROM " + name;
        }
    }

    /** @param hasStrangers whether the folder also holds files that are outputs of their own */
    FileSet(Listing parts, boolean marked, boolean hasStrangers) {
        this(parts, marked, hasStrangers, null, null);
    }

    FileSet(Listing parts, boolean marked, boolean hasStrangers, @Nullable Write write, @Nullable Format format) {
        this.parts = parts;
        this.marked = marked;
        this.hasStrangers = hasStrangers;
        this.write = write;
        this.format = format;
    }

    @Override
    public Contents writtenBy(Function<String, Optional<Write>> writes) {
        return new FileSet(
                parts, marked, hasStrangers, writes.apply(parts.root()).orElse(null), format);
    }

    Listing parts() {
        return parts;
    }

    Optional<Write> write() {
        return Optional.ofNullable(write);
    }

    Format format(Session session) {
        if (format == null) {
            Format found = Format.of(parts, session);
            boolean wide =
                    write().map(CsvDialect::stated).filter(CsvDialect::isWide).isPresent()
                            && parts.files().get(0).name().endsWith(".csv");
            boolean unreadable =
                    isHidden() && (found.isTyped() || parts.files().get(0).size() > MOST_SENT);
            if (unreadable || (parts.isOneFile() && parts.files().get(0).size() == 0)) {
                format = Format.BYTES;
            } else if (isHidden() && found == Format.CSV) {
                format = Format.LINES;
            } else {
                format = wide && found == Format.BYTES ? Format.CSV : found;
            }
        }
        return format;
    }

    /** Kept, because looking at the start of every file takes a pass over them. */
    CsvCells cells(Session session) {
        if (cells == null || !cells.isIn(session)) {
            cells = new CsvCells(this, session);
        }
        return cells;
    }

    String lines(Session session) {
        return TextLines.of(this, session).select(List.of(TextLines.TEXT + " AS value"));
    }

    boolean isHidden() {
        return parts.isOneFile() && parts.files().get(0).isHidden();
    }

    @Override
    Map<String, String> ownSettings() {
        return Map.of("spark.sql.caseSensitive", "true");
    }

    @Override
    List<Supplier<String>> readings(Session session) {
        Format kind = format(session);
        Supplier<String> lines = () -> lines(session);
        return switch (kind) {
            case PARQUET, ORC, AVRO -> List.of(() -> typed(session, kind));
            case BYTES -> List.of(() -> digests(session));
            case JSON, DOCUMENT -> List.of(lines);
            case LINES -> List.of(() -> SavedModel.metadata(this, session).orElseGet(lines));
            case CSV -> {
                CsvCells own = cells(session);
                List<Supplier<String>> all = new ArrayList<>();
                CsvCells.dialectsOf(own, own).forEach(dialect -> all.add(() -> own.query(dialect.reference())));
                all.add(lines);
                yield all;
            }
        };
    }

    private String typed(Session session, Format kind) {
        String view = view(session, kind.source(), Map.of("mergeSchema", "true"), null)
                .name();
        return SavedModel.trees(this, session, view).orElse("SELECT * FROM " + view);
    }

    private String digests(Session session) {
        Path bytes = parts.files().get(0).bytes();
        if (!parts.isOneFile() || (bytes == null && !isHidden())) {
            List<String> own = List.of("path", "modificationTime", "length", "content");
            View view = view(session, "binaryFile", Map.of(), null);
            return new View(
                            view.name(),
                            view.partitions().stream()
                                    .filter(column -> !own.contains(column))
                                    .toList())
                    .select(List.of("sha2(content, 256) AS content"));
        }
        try (InputStream all = Files.newInputStream(localBytes())) {
            return "SELECT " + Sql.literal(DigestUtils.sha256Hex(all)) + " AS content";
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot read " + parts.root(), e);
        }
    }

    Path localBytes() {
        return Optional.ofNullable(parts.files().get(0).bytes())
                .orElseThrow(() -> new Gap(
                                Gap.Reason.UNREADABLE,
                                "Spark reads no file of such a name, and its bytes are not on this machine.")
                        .skip());
    }

    /** Its partitions are all columns beyond those of the schema. */
    View view(Session session, String source, Map<String, String> given, @Nullable StructType schema) {
        Map<String, String> options = options(given);
        String name = viewName(source + options + schema);
        List<String> columns = session.call("reading " + parts.root(), () -> {
            var reader = session.spark().read().format(source).options(options);
            (schema == null ? reader : reader.schema(schema))
                    .load(DataFile.literally(parts.root()))
                    .createOrReplaceTempView(name);
            // The client cannot read the schema of a table that holds a user-defined type, such as an ML vector.
            return List.of(Schemas.of(
                            session, "reading " + parts.root(), session.spark().table(name))
                    .fieldNames());
        });
        return new View(name, columns.subList(schema == null ? 0 : schema.length(), columns.size()));
    }

    /** These options, and what keeps a reader to its own files. */
    Map<String, String> options(Map<String, String> given) {
        Map<String, String> options = new TreeMap<>(given);
        if (hasStrangers && parts.files().stream().allMatch(file -> file.name().startsWith("part-"))) {
            options.put("pathGlobFilter", "part-*");
        }
        return options;
    }

    String viewName(String reading) {
        return "assay_output_" + Cache.digest(parts.root() + reading);
    }

    @Override
    Storage storage(Session session) {
        Format kind = format(session);
        Storage storage = new Storage().with(Storage.FORMAT, kind.title());
        if (!parts.isOneFile()) {
            storage.ofFolder(parts, marked);
        }
        if (kind == Format.CSV) {
            storage.with("end of line", CsvDialect.shown(cells(session).endOfLine()));
            write().map(CsvDialect::stated).ifPresent(dialect -> dialect.describe(storage));
        }
        if (kind == Format.LINES) {
            SavedModel.describe(this, session, storage);
        }
        return isHidden() ? storage : Footers.describe(parts, kind, session, storage);
    }
}
