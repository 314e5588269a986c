package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.config.TextFile;
import io.sparkassay.data.notebook.Cell;
import io.sparkassay.data.notebook.Notebook;
import io.sparkassay.work.dbt.ProjectFiles;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The work in a team's folder, as far as its files' text tells. Nothing in it is run. */
final class Repository {
    private static final int MOST_FILES = 50_000;
    private static final Pattern NO_WORK = Pattern.compile(
            "\\..*|tests?|test_.*|.*_test\\.py|conftest\\.py|setup\\.py|target|build|dist|node_modules|site-packages|__pycache__");
    private static final Pattern USES_SPARK =
            Pattern.compile("(?m)^\\s*(from|import) pyspark|\\b(spark|sc|sqlContext)\\.\\w+[.(]");
    private static final Pattern HAS_MAIN = Pattern.compile("(?m)^(if\\s+__name__\\s*==|main\\()");
    private static final Pattern STARTS_SPARK = Pattern.compile(
            "(?m)^(with |\\w[\\w, :]*=[\\s(\\\\]*)([\\w.]*(SparkSession|SparkContext)\\b|[\\w.]*([sS]park|[sS]ession)\\w*\\()");
    private static final Pattern IMPORT =
            Pattern.compile("(?m)^\\s*(?:from\\s+([\\w.]+)\\s+)?import\\s+([\\w., ]+|\\(|\\*)");

    private final List<Path> dbtProjects = new ArrayList<>();
    private final List<Path> sql = new ArrayList<>();
    private final List<Notebook> notebooks = new ArrayList<>();
    private final Map<Path, String> modules = new TreeMap<>();

    /** The modules that an import such as "lib/session" may mean, from whichever folder. */
    private final Map<String, List<Path>> byName = new HashMap<>();

    private final List<String> unreadable = new ArrayList<>();
    private int seen;

    Repository(Path top) {
        enter(top.toAbsolutePath().normalize());
    }

    List<Path> dbtProjects() {
        return dbtProjects;
    }

    /** The files and notebooks of nothing but SQL, outside dbt projects. */
    List<Path> sql() {
        return sql;
    }

    List<String> unreadable() {
        return unreadable;
    }

    /** The notebooks and scripts that use Spark, but for those that another one runs or imports. */
    List<Path> jobs() {
        Set<Path> used = notebooks.stream()
                .flatMap(each -> each.included().stream())
                .collect(Collectors.toCollection(HashSet::new));
        modules.forEach((file, code) ->
                importedBy(code).filter(other -> !other.equals(file)).forEach(used::add));
        notebooks.forEach(notebook -> importedBy(codeOf(notebook)).forEach(used::add));
        Stream<Path> scripts = modules.entrySet().stream()
                .filter(module -> HAS_MAIN.matcher(module.getValue()).find()
                        || (STARTS_SPARK.matcher(module.getValue()).find() && !used.contains(module.getKey())))
                .filter(module -> !module.getValue().matches("(?s).*(from|import) airflow.*"))
                .map(Map.Entry::getKey)
                .filter(file -> USES_SPARK.matcher(codeOf(file)).find());
        Stream<Path> others = notebooks.stream()
                .filter(notebook -> !used.contains(notebook.file()))
                .filter(notebook -> notebook.cells().stream().anyMatch(Cell::isSql)
                        || USES_SPARK.matcher(codeOf(notebook.file())).find())
                .map(Notebook::file);
        return Stream.concat(scripts, others).sorted().toList();
    }

    /** A job's own code, and then that of the repository's modules that it imports, however indirectly. */
    String codeOf(Path job) {
        StringBuilder code = new StringBuilder(ownCodeOf(job));
        Set<Path> done = new LinkedHashSet<>(List.of(job));
        for (List<Path> next = List.of(job); !next.isEmpty(); ) {
            next = next.stream()
                    .flatMap(file -> importedBy(modules.containsKey(file) ? modules.get(file) : ownCodeOf(file)))
                    .filter(done::add)
                    .toList();
            next.forEach(module -> code.append('\n').append(modules.get(module)));
        }
        return code.toString();
    }

    static String ownCodeOf(Path job) {
        return Notebook.is(job) ? codeOf(Notebook.read(job)) : TextFile.read(job);
    }

    private static String codeOf(Notebook notebook) {
        return notebook.cells().stream().map(Cell::source).collect(Collectors.joining("\n"));
    }

    private Stream<Path> importedBy(String code) {
        return IMPORT.matcher(code)
                .results()
                .flatMap(line -> Stream.concat(
                        Stream.ofNullable(line.group(1)),
                        Pattern.compile(",")
                                .splitAsStream(line.group(2))
                                .map(name -> (line.group(1) == null ? "" : line.group(1) + ".")
                                        + name.strip().split(" ", 2)[0])))
                .map(name -> name.replaceFirst("^\\.+", "").replace('.', '/'))
                .flatMap(name -> byName.getOrDefault(name, List.of()).stream());
    }

    private void enter(Path folder) {
        if (new ProjectFiles(folder).exist()) {
            dbtProjects.add(folder);
            return;
        }
        for (Path each : Folders.list(folder).stream().sorted().toList()) {
            if (++seen > MOST_FILES) {
                throw AssayException.badInput(
                        "There are over " + MOST_FILES + " files there. Name the folder that holds the work.");
            }
            if (NO_WORK.matcher(String.valueOf(each.getFileName())).matches()
                    || Files.exists(each.resolve("pyvenv.cfg"))) {
                continue;
            }
            if (Files.isDirectory(each, LinkOption.NOFOLLOW_LINKS)) {
                enter(each);
            } else if (each.toString().matches("(?is).*\\.(py|ipynb|sql)") && Files.isRegularFile(each)) {
                add(each);
            }
        }
    }

    private void add(Path file) {
        boolean isSql = file.toString().matches("(?is).*\\.sql");
        try {
            if (Notebook.is(file)) {
                Notebook notebook = Notebook.read(file);
                if (isSql && notebook.cells().stream().allMatch(Cell::isSql)) {
                    sql.add(file);
                } else {
                    notebooks.add(notebook);
                }
            } else if (isSql) {
                sql.add(file);
            } else {
                modules.put(file, TextFile.read(file));
                Path module = Path.of(file.toString().replaceFirst("(/__init__)?\\.py$", ""));
                for (int start = 0; start < module.getNameCount(); start++) {
                    byName.computeIfAbsent(
                                    module.subpath(start, module.getNameCount()).toString(),
                                    unused -> new ArrayList<>())
                            .add(file);
                }
            }
        } catch (AssayException e) {
            unreadable.add(String.valueOf(e.getMessage()));
        }
    }
}
