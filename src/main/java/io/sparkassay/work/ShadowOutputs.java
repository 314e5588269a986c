package io.sparkassay.work;

import io.sparkassay.connect.Sql;
import io.sparkassay.guard.shadow.Address;
import io.sparkassay.guard.shadow.Changes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The outputs in a side's shadow, named by the paths that its work used. Only a server in that shadow can read them. */
public final class ShadowOutputs {
    private static final String DELETED = "deleted paths";

    /** Logs, and what Spark, Hive and Python keep for themselves. These differ from run to run. */
    private static final Pattern BOOKKEEPING = Pattern.compile("\\.log(\\.[\\d-]+)?$"
            + "|/(_temporary|\\.(spark|hive)-staging[^/]*|__pycache__|metastore_db|[\\p{XDigit}-]{36}/rdd-\\d+)(/|$)");

    /**
     * Up to the last folder whose name Spark would pass over inside a data set, such as {@code /data/_staging}. What a
     * data set keeps under such a name is not among them.
     */
    private static final Pattern HIDDEN_FOLDER = Pattern.compile(
            ".*/(?!(_delta_log|_change_data|_spark_metadata|_commits|_staged_commits|_sidecars|_metadata|\\.hoodie)/)(\\.[^/]*|_[^/=]*)(?=/)");

    private static final Pattern HIDDEN_FILE = Pattern.compile("/(\\.[^/]*|_SUCCESS)$");

    private ShadowOutputs() {}

    /** A data set that was only added to, or changed in part, is read whole. A path in {@code here} is named from it. */
    public static List<DataSet> of(Changes changes, Path here) {
        return of(changes, Address.of(here));
    }

    /** Those in one folder, named from it. */
    static List<DataSet> in(Changes changes, Address folder) {
        Map<Address, Address> inside = new HashMap<>(changes.written());
        inside.keySet().removeIf(file -> !file.isIn(folder));
        return of(new Changes(inside, List.of(), Map.of()), folder);
    }

    private static List<DataSet> of(Changes changes, Address here) {
        Map<String, Map<String, Address>> byRoot = new TreeMap<>();
        changes.written().forEach((file, bytes) -> {
            if (!BOOKKEEPING.matcher(name(file, here, "/")).find()) {
                Matcher hidden = HIDDEN_FOLDER.matcher(file.toString());
                String root = hidden.lookingAt() ? hidden.group() : file.store();
                byRoot.computeIfAbsent(root, unused -> new TreeMap<>())
                        .put(file.toString().substring(root.length() + 1), bytes);
            }
        });
        List<DataSet> all = new ArrayList<>();
        List<Address> places = new ArrayList<>();
        byRoot.forEach((root, files) -> {
            // Without a scheme, a server would look in its default file system.
            String url = root.isEmpty() || root.startsWith("/") ? "file:" + root : root;
            for (DataSet found : DataSets.among(url, List.copyOf(files.keySet()), file -> start(files.get(file)))) {
                Address place = Address.parse(root + "/" + found.name(), here.path());
                places.add(place);
                all.add(new DataSet(name(place, here, ""), found.query()));
            }
        });
        String deleted = changes.deleted().stream()
                .filter(gone -> places.stream().noneMatch(gone::isIn))
                .filter(gone -> !BOOKKEEPING.matcher(name(gone, here, "/")).find()
                        && !HIDDEN_FILE.matcher(gone.toString()).find())
                .map(gone -> "(" + Sql.literal(name(gone, here, "")) + ")")
                .collect(Collectors.joining(", "));
        if (!deleted.isEmpty()) {
            all.add(new DataSet(DELETED, session -> "SELECT * FROM VALUES " + deleted + " AS deleted(path)"));
        }
        return all;
    }

    private static String name(Address place, Address here, String beforeRelative) {
        if (!place.isIn(here)) {
            return place.toString();
        }
        return beforeRelative + (place.equals(here) ? "." : here.path().relativize(place.path()));
    }

    private static String start(@Nullable Address bytes) {
        return bytes != null && bytes.isLocal() ? DataSets.start(bytes.path()) : "";
    }
}
