package io.sparkassay.stored;

import io.sparkassay.config.Memo;
import io.sparkassay.connect.Details;
import io.sparkassay.connect.Locations;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Schemas;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.WriteOptions;
import io.sparkassay.data.DataFile;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A table or a view in a catalog. One of CSV or JSON is read from its files, since its own options undo what they did. */
final class CatalogTable extends Contents {
    private final String name;
    private final Function<String, Listing> lister;
    private @Nullable Map<String, String> details;
    private final Memo known = new Memo();

    CatalogTable(String name, Function<String, Listing> lister) {
        this.name = name;
        this.lister = lister;
    }

    @Override
    boolean isStored(Session session) {
        return details(session).containsKey("Location");
    }

    @Override
    List<Supplier<String>> readings(Session session) {
        return asText(session).map(files -> files.readings(session)).orElseGet(() -> List.of(() -> query(session)));
    }

    /** For its rows as the catalog gives them. */
    String query(Session session) {
        // Spark keeps a table's list of files, and a view's tables may have changed under it.
        session.executeIfAllowed("REFRESH TABLE " + name);
        return "SELECT * FROM " + name;
    }

    StructType columns(Session session) {
        return Schemas.of(session, "reading " + name, session.query("SELECT * FROM " + name));
    }

    boolean isText(Session session) {
        return Set.of("csv", "json").contains(provider(session));
    }

    Optional<FileSet> asText(Session session) {
        return isText(session) ? asFiles(session) : Optional.empty();
    }

    /** Its folder, if that holds the very files that the catalog would read. A partition may lie elsewhere. */
    Optional<FileSet> asFiles(Session session) {
        try {
            Optional<FileSet> folder = folder(session);
            return folder.filter(files -> {
                query(session);
                return session.call(
                        "listing " + name,
                        () -> Set.copyOf(List.of(session.spark().table(name).inputFiles()))
                                .equals(Set.copyOf(List.of(session.spark()
                                        .read()
                                        .format("binaryFile")
                                        .load(DataFile.literally(files.parts().root()))
                                        .inputFiles()))));
            });
        } catch (QueryError onlyTheCatalogMayReadIt) {
            return Optional.empty();
        }
    }

    /** The files at its location that Spark would read. None where they cannot be listed. */
    Listing visibleFiles(Session session) {
        try {
            return listing(session).visible();
        } catch (QueryError onlyTheCatalogMayReadIt) {
            return new Listing("", List.of());
        }
    }

    private Optional<FileSet> folder(Session session) {
        Listing all = listing(session);
        return format(session)
                .filter(format -> !all.visible().files().isEmpty())
                .map(format -> known.get(
                        FileSet.class,
                        name,
                        () -> new FileSet(
                                all.visible(),
                                all.hasMarker(),
                                false,
                                isText(session) ? write(session) : null,
                                format)));
    }

    private Write write(Session session) {
        return new Write(
                WriteOptions.in(
                        session.execute("SHOW CREATE TABLE " + name).get(0).getString(0)),
                columns(session));
    }

    private Listing listing(Session session) {
        return Optional.ofNullable(details(session).get("Location"))
                .map(Locations::asPath)
                .map(location -> known.get(Listing.class, location, () -> lister.apply(location)))
                .orElse(new Listing("", List.of()));
    }

    @Override
    Storage storage(Session session) {
        String provider = provider(session);
        if (!isStored(session)) {
            return new Storage().with(Storage.FORMAT, provider.isEmpty() ? "a view" : provider);
        }
        if (provider.equals("delta") || provider.equals("iceberg")) {
            return new LakeTable(LakeTable.Kind.valueOf(provider.toUpperCase(Locale.ROOT)), listing(session))
                    .storage(session);
        }
        Map<String, String> described = details(session);
        String serde = described.getOrDefault("Serde Library", provider).replaceFirst(".*\\.", "");
        return folder(session)
                .map(files -> files.storage(session))
                .orElseGet(Storage::new)
                .with(
                        Storage.FORMAT,
                        format(session)
                                .map(format -> format == Format.LINES && provider.equals("hive")
                                        ? "Hive text"
                                        : format.title())
                                .orElse(serde))
                .with("provider", provider)
                .with(
                        "bucketing",
                        described.containsKey("Num Buckets")
                                ? described.get("Num Buckets") + " buckets by " + described.get("Bucket Columns")
                                : "absent");
    }

    private Optional<Format> format(Session session) {
        String source = provider(session).equals("hive")
                ? details(session).getOrDefault("InputFormat", "").replaceFirst(".*\\.", "")
                : provider(session);
        return Stream.of(Format.PARQUET, Format.ORC, Format.AVRO, Format.CSV, Format.JSON, Format.LINES)
                .filter(format ->
                        source.toLowerCase(Locale.ROOT).contains(format == Format.LINES ? "text" : format.source()))
                .findFirst();
    }

    private String provider(Session session) {
        return details(session).getOrDefault("Provider", "").toLowerCase(Locale.ROOT);
    }

    private Map<String, String> details(Session session) {
        if (details == null) {
            details = Details.ofTable(session, name);
        }
        return details;
    }
}
