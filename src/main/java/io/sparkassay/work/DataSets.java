package io.sparkassay.work;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.data.DataFile;
import io.sparkassay.data.DataFiles;
import io.sparkassay.runtime.Server;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Finds the data sets among files, and reads each of them in a way that hides no difference. */
public final class DataSets {
    private static final Pattern PARTITIONS = Pattern.compile("(^|/)([^/=]+=[^/]*/)+$");
    private static final Pattern PACKED = Pattern.compile("\\.(gz|bz2|deflate|snappy|lz4|zst)$");
    private static final Pattern HEADER = Pattern.compile("[\\p{L}_][\\w ().-]*(?:([,;|\\t])[\\p{L}_][\\w ().-]*)*+");
    private static final int SNIFFED_BYTES = 64 << 10;

    private DataSets() {}

    /** Named by their paths from the folder, in which "." is the folder itself. None if it does not exist. */
    public static List<DataSet> under(Path folder) {
        if (!Files.exists(folder)) {
            return List.of();
        }
        try (Stream<Path> tree = Files.walk(folder)) {
            List<String> files = tree.filter(Files::isRegularFile)
                    .map(file -> folder.relativize(file).toString())
                    .sorted()
                    .toList();
            return among(folder.toAbsolutePath().toString(), files, file -> start(folder.resolve(file)));
        } catch (IOException | UncheckedIOException e) {
            throw AssayException.infrastructure("Cannot list what was written to " + folder, e);
        }
    }

    /** The data sets under a folder, which is named as a statement would name it. */
    static List<DataSet> under(Server server, Session session, String folder) {
        String path = folder.replaceFirst("^file:/+", "/").replaceFirst("(?<=.)/+$", "");
        if (server.seesLocalFiles() && path.startsWith("/")) {
            return under(Path.of(path));
        }
        List<String> files = DataFiles.onServer(server, session, DataFile.literally(folder)).stream()
                .map(DataFile::path)
                .toList();
        String leaf = path.substring(path.lastIndexOf('/') + 1) + "/";
        String root = files.get(0).substring(0, files.get(0).lastIndexOf("/" + leaf) + leaf.length());
        return among(
                root,
                files.stream().map(file -> file.substring(root.length() + 1)).toList(),
                file -> "");
    }

    /** Of these files, which are named from the root. {@code start} gives the first bytes of one, if it can. */
    static List<DataSet> among(String root, List<String> files, UnaryOperator<String> start) {
        Map<String, String> tables = new TreeMap<>();
        foldersOf(files, "_delta_log/.*").forEach(folder -> tables.put(folder, "delta"));
        foldersOf(files, "metadata/[^/]*\\.metadata\\.json").forEach(folder -> tables.put(folder, "iceberg"));
        List<String> checkpoints = foldersOf(files, "offsets/\\d+");
        Map<String, List<String>> plain = files.stream()
                .filter(file -> Stream.concat(tables.keySet().stream(), checkpoints.stream())
                        .noneMatch(file::startsWith))
                .filter(file -> DataFiles.isVisible(Path.of(file)))
                .collect(Collectors.groupingBy(DataSets::ownerOf, TreeMap::new, Collectors.toList()));
        List<DataSet> all = new ArrayList<>();
        tables.forEach((folder, format) -> all.add(dataSet(folder, format, Map.of("path", root + "/" + folder), "*")));
        plain.forEach((owner, parts) -> all.add(ofFiles(root, owner, parts, start)));
        return all;
    }

    private static List<String> foldersOf(List<String> files, String marker) {
        Pattern marked = Pattern.compile("(|.*?/)" + marker);
        return files.stream()
                .map(marked::matcher)
                .filter(Matcher::matches)
                .map(file -> file.group(1))
                .distinct()
                .toList();
    }

    /** The folder above its partitions for a part of a data set, and the file itself for any other. */
    private static String ownerOf(String file) {
        String folder = file.substring(0, file.lastIndexOf('/') + 1);
        String owner = PARTITIONS.matcher(folder).replaceFirst("$1");
        return file.startsWith("part-", folder.length()) || !owner.equals(folder) ? owner : file;
    }

    /** CSV is never typed, since "007" and "7" would then match. Whatever is not known is compared byte for byte. */
    private static DataSet ofFiles(String root, String owner, List<String> parts, UnaryOperator<String> start) {
        Map<String, String> options = new TreeMap<>(Map.of("path", DataFile.literally(root + "/" + owner)));
        String ending = PACKED.matcher(parts.get(0)).replaceFirst("").replaceFirst(".*\\.", "");
        List<String> starts = parts.stream()
                .limit(100)
                .map(start)
                .filter(text -> !text.isEmpty())
                .toList();
        String first = starts.isEmpty() ? "" : starts.get(0);
        Optional<String> typed = Map.of("parquet", "PAR1", "orc", "ORC\n", "avro", "Obj\u0001").entrySet().stream()
                .filter(format ->
                        ending.equals(format.getKey()) || (first.startsWith(format.getValue()) && first.contains("\0")))
                .map(Map.Entry::getKey)
                .findFirst();
        if (typed.isPresent()) {
            options.put("mergeSchema", "true");
            return dataSet(owner, typed.get(), options, "*");
        }
        if (ending.equals("json") && parts.get(0).matches("(.*/)?part-[^/]*")) {

            options.put("prefersDecimal", "true");
            return dataSet(owner, "json", options, "*");
        }
        List<String> firstLines = starts.stream()
                .map(text -> text.lines().findFirst().orElse(""))
                .distinct()
                .toList();
        Matcher header = HEADER.matcher(firstLines.size() == 1 ? firstLines.get(0) : "");
        if (ending.equals("csv") && header.matches()) {
            options.putAll(Map.of(
                    "header",
                    "true",
                    "multiLine",
                    "true",
                    "mode",
                    "FAILFAST",
                    "nullValue",
                    "\u0001",
                    "emptyValue",
                    "\"\"",
                    "sep",
                    Objects.requireNonNullElse(header.group(1), ",")));
            return dataSet(owner, "csv", options, "*");
        }
        return first.contains("\0")
                ? dataSet(owner, "binaryFile", options, "sha2(content, 256) AS content")
                : dataSet(owner, "text", options, "*");
    }

    private static DataSet dataSet(String path, String format, Map<String, String> options, String columns) {
        String view = "assay_output_" + Cache.digest(options.toString());
        String given = options.entrySet().stream()
                .map(option -> option.getKey() + " " + Sql.literal(option.getValue()))
                .collect(Collectors.joining(", "));
        return new DataSet(path.isEmpty() ? "." : path.replaceFirst("/$", ""), session -> {
            if (format.equals("iceberg")) {
                viewOfIceberg(session, view, options.getOrDefault("path", ""));
                return "SELECT * FROM " + view;
            }
            session.with(
                    Map.of("spark.sql.sources.partitionColumnTypeInference.enabled", "false"),
                    () -> session.execute("CREATE OR REPLACE TEMPORARY VIEW " + view + " USING " + format + " OPTIONS ("
                            + given + ")"));
            return "SELECT " + columns + " FROM " + view;
        });
    }

    /** Iceberg reads a path through a catalog of this name, which would otherwise be Hive's. */
    private static void viewOfIceberg(Session session, String view, String path) {
        String catalog = "spark.sql.catalog.default_iceberg";
        Map.of(
                        catalog,
                        "org.apache.iceberg.spark.SparkCatalog",
                        catalog + ".type",
                        "hadoop",
                        catalog + ".warehouse",
                        path,
                        catalog + ".cache-enabled",
                        "false")
                .forEach(session::set);
        session.perform(
                "reading " + path,
                () -> session.spark().read().format("iceberg").load(path).createOrReplaceTempView(view));
    }

    static String start(Path file) {
        try (InputStream bytes = Files.newInputStream(file)) {
            boolean gzipped = file.toString().endsWith(".gz") && Files.size(file) > 0;
            return !gzipped && PACKED.matcher(file.toString()).find()
                    ? ""
                    : new String(
                            (gzipped ? new GZIPInputStream(bytes) : bytes).readNBytes(SNIFFED_BYTES),
                            StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
