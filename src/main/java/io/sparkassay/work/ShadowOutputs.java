package io.sparkassay.work;

import io.sparkassay.connect.Sql;
import io.sparkassay.guard.shadow.Address;
import io.sparkassay.guard.shadow.Changes;
import io.sparkassay.stored.Listing;
import io.sparkassay.stored.StoredFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The outputs in a side's shadow, named by the paths that its work used. Only a server in that shadow can read them. */
public final class ShadowOutputs {
    private static final String DELETED = "deleted paths";

    /** Logs, a metastore and the checkpoints of RDDs, which a job leaves beside its outputs. */
    private static final Pattern LEFT_BESIDE =
            Pattern.compile("\\.log(\\.[\\d-]+)?$|/(metastore_db|[\\p{XDigit}-]{36}/rdd-\\d+)(/|$)");

    private ShadowOutputs() {}

    /** A data set that was only added to, or changed in part, is read whole. A path in {@code folder} is named from it. */
    public static List<DataSet> of(Changes changes, Path folder) {
        Address here = Address.of(folder);
        Predicate<Address> counts =
                path -> !LEFT_BESIDE.matcher(name(path, here, "/")).find();
        List<DataSet> all = new ArrayList<>();
        List<Address> places = new ArrayList<>();
        for (String store : changes.written().keySet().stream()
                .map(Address::store)
                .distinct()
                .sorted()
                .toList()) {
            for (DataSet found : DataSets.in(listing(changes, new Address(store, Path.of("/")), counts))) {
                Address place = new Address(store, Path.of(found.name()));
                places.add(place);
                all.add(found.named(name(place, here, "")));
            }
        }
        String deleted = changes.deleted().stream()
                .filter(gone -> places.stream().noneMatch(gone::isIn))
                .filter(gone -> counts.test(gone) && !Listing.isBookkeeping(name(gone, here, "/")))
                .map(gone -> "(" + Sql.literal(name(gone, here, "")) + ")")
                .collect(Collectors.joining(", "));
        if (!deleted.isEmpty()) {
            all.add(new DataSet(DELETED, session -> "SELECT * FROM VALUES " + deleted + " AS deleted(path)"));
        }
        return all;
    }

    /** The files that the side wrote in one folder. */
    static Listing in(Changes changes, Address folder) {
        return listing(changes, folder, file -> true);
    }

    private static Listing listing(Changes changes, Address folder, Predicate<Address> wanted) {
        return new Listing(
                url(folder).replaceFirst("/$", ""),
                changes.written().entrySet().stream()
                        .filter(file -> file.getKey().isIn(folder) && wanted.test(file.getKey()))
                        .map(file -> StoredFile.of(
                                url(file.getKey()),
                                file.getValue().isLocal() ? file.getValue().path() : null))
                        .sorted(Comparator.comparing(StoredFile::path))
                        .toList());
    }

    /** Without a scheme, a server would look in its default file system. */
    private static String url(Address place) {
        return (place.isLocal() ? "file:" : "") + place;
    }

    private static String name(Address place, Address here, String beforeRelative) {
        if (!place.isIn(here)) {
            return place.toString();
        }
        return beforeRelative + (place.equals(here) ? "." : here.path().relativize(place.path()));
    }
}
