package io.sparkassay.stored;

import io.sparkassay.config.Cache;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.spark.sql.Row;

/** The folder of a Delta or Iceberg table, whose log tells which of its files count. */
final class LakeTable extends Contents {
    private static final Pattern FORMAT_VERSION = Pattern.compile("\"format-version\"\\s*:\\s*(\\d+)");
    private static final Pattern METADATA = Pattern.compile(".*/" + Kind.ICEBERG.marker());

    private final Kind kind;
    private final Listing folder;

    enum Kind {
        DELTA,
        ICEBERG;

        /** A file that only such a table has, from its folder on. */
        String marker() {
            return this == DELTA ? "_delta_log/.*" : "metadata/[^/]*\\.metadata\\.json";
        }
    }

    LakeTable(Kind kind, Listing folder) {
        this.kind = kind;
        this.folder = folder;
    }

    @Override
    List<Supplier<String>> readings(Session session) {
        String view = "assay_output_" + Cache.digest(folder.root());
        return List.of(() -> {
            if (kind == Kind.ICEBERG) {
                declarePathCatalog(session);
            }
            session.perform(
                    "reading " + folder.root(),
                    () -> session.spark()
                            .read()
                            .format(kind == Kind.DELTA ? "delta" : "iceberg")
                            .load(kind == Kind.DELTA ? folder.root() : icebergPath())
                            .createOrReplaceTempView(view));
            return "SELECT * FROM " + view;
        });
    }

    /** Only a Hadoop catalog notes its latest version in the folder. Any other keeps that to itself. */
    private String icebergPath() {
        return latestMetadata()
                .filter(file -> !file.name().startsWith("v"))
                .map(StoredFile::path)
                .orElse(folder.root());
    }

    /** By time first, since a table that was dropped and made again counts from 0 again. */
    private Optional<StoredFile> latestMetadata() {
        return folder.files().stream()
                .filter(file -> METADATA.matcher(file.path()).matches())
                .max(Comparator.comparingLong(StoredFile::modified).thenComparing(StoredFile::name));
    }

    /** Iceberg reads a path through a catalog of this name, which would otherwise be Hive's. */
    private void declarePathCatalog(Session session) {
        String catalog = "spark.sql.catalog.default_iceberg";
        Map.of(
                        catalog,
                        "org.apache.iceberg.spark.SparkCatalog",
                        catalog + ".type",
                        "hadoop",
                        catalog + ".warehouse",
                        folder.root(),
                        catalog + ".cache-enabled",
                        "false")
                .forEach(session::set);
    }

    /** Its files include those of earlier versions, so their number says nothing. */
    @Override
    Storage storage(Session session) {
        Storage storage = new Storage().with(Storage.FORMAT, kind == Kind.DELTA ? "Delta" : "Iceberg");
        Listing data = new Listing(
                folder.root(),
                folder.visible().files().stream()
                        .filter(file -> file.name().matches(".*\\.(parquet|orc)"))
                        .toList());
        if (kind == Kind.DELTA) {
            Row detail = session.execute("DESCRIBE DETAIL delta." + Sql.identifier(folder.root()))
                    .get(0);
            storage.partitionedBy(detail.getList(detail.fieldIndex("partitionColumns")))
                    .with("lowest reader version", String.valueOf(detail.<Object>getAs("minReaderVersion")));
        } else {
            latestMetadata()
                    .filter(StoredFile::canBeOpened)
                    .flatMap(file -> FORMAT_VERSION
                            .matcher(new String(file.head(session, 256), StandardCharsets.ISO_8859_1))
                            .results()
                            .findFirst())
                    .ifPresent(version -> storage.with("format version", version.group(1)));
        }
        if (data.files().isEmpty()) {
            return storage;
        }
        Format format = data.files().get(0).name().endsWith(".orc") ? Format.ORC : Format.PARQUET;
        if (kind == Kind.ICEBERG) {
            storage.partitionedBy(data.partitionColumns()).with("format of the data files", format.title());
        }
        return Footers.describe(data, format, session, storage);
    }
}
