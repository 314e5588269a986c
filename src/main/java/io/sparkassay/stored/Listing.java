package io.sparkassay.stored;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Locations;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.data.DataFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The files under a folder, and the data sets that they make up.
 *
 * @param root with no slash at its end. The path of each file starts with it
 */
public record Listing(String root, List<StoredFile> files) {
    private static final String MARKER = "_SUCCESS";
    private static final Pattern PARTITIONS = Pattern.compile("(^|/)([^/=]+=[^/]*/)+$");

    /** What Spark, Hadoop, their committers and the table formats keep for themselves. */
    private static final Pattern BOOKKEEPING = Pattern.compile(
            "/(_SUCCESS|\\.[^/]*\\.crc|_(started|committed)_[^/]*|_(common_)?metadata|[^/]*_\\$folder\\$)$"
                    + "|/(_temporary|\\.(spark|hive)-staging[^/]*|__magic[^/]*|_spark_metadata|__pycache__"
                    + "|_delta_log|_change_data|_symlink_format_manifest|\\.hoodie)(/|$)");

    /** No files if the folder does not exist. */
    public static Listing of(Path folder) {
        String root = folder.toAbsolutePath().toString();
        if (!Files.exists(folder)) {
            return new Listing(root, List.of());
        }
        try (Stream<Path> tree = Files.walk(folder.toAbsolutePath())) {
            return new Listing(
                    root,
                    tree.filter(Files::isRegularFile)
                            .sorted()
                            .map(file -> StoredFile.of(file.toString(), file))
                            .toList());
        } catch (IOException | UncheckedIOException e) {
            throw AssayException.infrastructure("Cannot list what was written to " + folder, e);
        }
    }

    /** Spark's listing hides names that start with "_", unless a glob leads to them. */
    public static Listing onServer(Session session, String folder) {
        String root = folder.replaceFirst("(?<=.)/+$", "");
        String literal = DataFile.literally(root);
        List<StoredFile> listed = new ArrayList<>(list(session, literal).orElse(List.of()));
        list(session, literal + "/_*").ifPresent(listed::addAll);
        String base = listed.stream()
                .findFirst()
                .map(file -> qualified(root, file.path()))
                .orElse(root);
        List<StoredFile> files = listed.stream()
                .distinct()
                .map(file ->
                        new StoredFile(root + file.path().substring(base.length()), file.size(), file.modified(), null))
                .sorted(Comparator.comparing(StoredFile::path))
                .collect(Collectors.toCollection(ArrayList::new));
        if (list(session, literal + "/" + MARKER).isPresent()) {
            files.add(new StoredFile(root + "/" + MARKER, 0, 0, null));
        }
        return new Listing(root, files);
    }

    /** The folder as the server spells it in the path of one of its files. */
    private static String qualified(String root, String file) {
        String path = root.replaceFirst("^[a-zA-Z][\\w+.-]*:(//[^/]*)?", "").replaceAll("/+", "/");
        String leaf = path.substring(path.lastIndexOf('/') + 1);
        int whole = file.indexOf(path + "/", file.indexOf("//") < 0 ? 0 : file.indexOf("//") + 2);
        int last = file.lastIndexOf("/" + leaf + "/");
        if (whole < 0 && last < 0) {
            return file;
        }
        return file.substring(0, whole < 0 ? last + 1 + leaf.length() : whole + path.length());
    }

    /** Empty if nothing is there. */
    private static Optional<List<StoredFile>> list(Session session, String glob) {
        try {
            return Optional.of(session.call(
                    "listing " + glob,
                    () -> session
                            .spark()
                            .read()
                            .format("binaryFile")
                            .option("recursiveFileLookup", true)
                            .load(glob)
                            .selectExpr("path", "length", "unix_millis(modificationTime)")
                            .collectAsList()
                            .stream()
                            .map(row -> new StoredFile(
                                    Locations.asPath(row.getString(0)), row.getLong(1), row.getLong(2), null))
                            .toList()));
        } catch (QueryError e) {
            if (e.errorClass().equals(Optional.of("PATH_NOT_FOUND"))) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** Whether a path, which starts with a slash, holds nothing that the work itself decided. */
    public static boolean isBookkeeping(String path) {
        return BOOKKEEPING.matcher(path).find();
    }

    /** Each data set by its path from the root, in which "." is the root itself. */
    public Map<String, Contents> dataSets() {
        Map<String, Contents> found = new TreeMap<>();
        Map<String, LakeTable.Kind> tables = new TreeMap<>();
        for (LakeTable.Kind kind : LakeTable.Kind.values()) {
            foldersWith(kind.marker()).forEach(folder -> tables.put(folder, kind));
        }
        tables.forEach((folder, kind) -> found.put(nameOf(folder), new LakeTable(kind, inside(folder))));
        List<String> checkpoints = foldersWith("offsets/\\d+");
        Set<String> markers = files.stream()
                .filter(file -> file.name().equals(MARKER))
                .map(this::relative)
                .collect(Collectors.toSet());
        Map<String, List<StoredFile>> byOwner = files.stream()
                .filter(file -> !isBookkeeping("/" + relative(file)))
                .filter(file -> checkpoints.stream().noneMatch(relative(file)::startsWith))
                .filter(file -> tables.keySet().stream().noneMatch(table -> isRead(table, relative(file))))
                .collect(Collectors.groupingBy(this::ownerOf, TreeMap::new, Collectors.toList()));
        byOwner.forEach((owner, parts) -> {
            boolean hasStrangers = !owner.equals(relative(parts.get(0)))
                    && byOwner.keySet().stream().anyMatch(other -> !other.equals(owner) && isRead(owner, other));
            found.put(
                    SavedModel.withoutIds(nameOf(owner)),
                    new FileSet(new Listing(pathOf(owner), parts), markers.contains(owner + MARKER), hasStrangers));
        });
        return found;
    }

    /** The files that a reader of the whole folder would read. */
    Listing visible() {
        return new Listing(
                root, files.stream().filter(file -> isRead("", relative(file))).toList());
    }

    boolean hasMarker() {
        return files.stream().anyMatch(file -> relative(file).equals(MARKER));
    }

    boolean isOneFile() {
        return files.size() == 1 && files.get(0).path().equals(root);
    }

    /** Such as "day=1/zone=2/". */
    Set<String> partitionFolders() {
        return files.stream()
                .map(this::relative)
                .map(name -> PARTITIONS.matcher(name.substring(0, name.lastIndexOf('/') + 1)))
                .filter(Matcher::find)
                .map(found -> found.group().replaceFirst("^/", ""))
                .collect(Collectors.toSet());
    }

    List<String> partitionColumns() {
        return partitionFolders().stream()
                .sorted()
                .flatMap(folder -> Stream.of(folder.split("/")))
                .map(part -> part.substring(0, part.indexOf('=')))
                .distinct()
                .toList();
    }

    private static boolean isRead(String folder, String file) {
        return (folder.isEmpty() || folder.endsWith("/"))
                && file.startsWith(folder)
                && Stream.of(file.substring(folder.length()).split("/"))
                        .noneMatch(name -> name.startsWith(".") || (name.startsWith("_") && !name.contains("=")));
    }

    private String relative(StoredFile file) {
        return file.path().substring(Math.min(root.length() + 1, file.path().length()));
    }

    private Listing inside(String folder) {
        return new Listing(
                pathOf(folder),
                files.stream().filter(file -> relative(file).startsWith(folder)).toList());
    }

    private String pathOf(String owner) {
        return owner.isEmpty() ? root : root + "/" + nameOf(owner);
    }

    private static String nameOf(String owner) {
        return owner.isEmpty() ? "." : owner.replaceFirst("/$", "");
    }

    private List<String> foldersWith(String marker) {
        Pattern marked = Pattern.compile("(|.*?/)" + marker);
        return files.stream()
                .map(file -> marked.matcher(relative(file)))
                .filter(Matcher::matches)
                .map(file -> file.group(1))
                .distinct()
                .toList();
    }

    /** The folder above its partitions for a part of a data set, and the file itself for any other. */
    private String ownerOf(StoredFile file) {
        String name = relative(file);
        String folder = name.substring(0, name.lastIndexOf('/') + 1);
        String owner = PARTITIONS.matcher(folder).replaceFirst("$1");
        return !file.isHidden() && (file.name().startsWith("part-") || !owner.equals(folder)) ? owner : name;
    }
}
