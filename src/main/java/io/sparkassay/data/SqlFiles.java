package io.sparkassay.data;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.notebook.Notebook;
import io.sparkassay.data.notebook.SqlCells;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Words;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** The statements in a .sql file, or in a folder or glob of them. */
public final class SqlFiles {
    private static final Pattern NUMBER = Pattern.compile("\\d+");

    private SqlFiles() {}

    /** A file, named by the folders that tell it from the others. */
    public record SqlFile(String name, Path path) {
        /** As {@link #runnable}, and the scenario skips if that is not all of it. */
        public List<Statement> statements() {
            gap().ifPresent(gap -> {
                throw new Gap(gap.gap(), name + ": " + gap.why()).skip();
            });
            return runnable();
        }

        /** Why a notebook's later cells are left out. */
        public Optional<Gap> gap() {
            return cells().flatMap(SqlCells::gap);
        }

        /** Bad input if it cannot be read, or is a template. */
        public List<Statement> runnable() {
            Optional<SqlCells> cells = cells();
            String text = TextFile.read(path);
            try {
                if (cells.isPresent()) {
                    List<Statement> statements = cells.get().statements();
                    statements.forEach(statement -> refuseTemplate(statement.text()));
                    return statements;
                }
                refuseTemplate(text);
                return Sql.statements(text).stream().map(Statement::of).toList();
            } catch (AssayException e) {
                throw AssayException.badInput(path + ": " + e.getMessage());
            }
        }

        private Optional<SqlCells> cells() {
            return Optional.of(path).filter(Notebook::is).map(Notebook::read).map(SqlCells::new);
        }

        private static void refuseTemplate(String sql) {
            Sql.templateTagIn(sql).ifPresent(tag -> {
                throw AssayException.badInput(Words.shorten(tag, 60)
                        + " is a Jinja tag, which Spark does not fill. Use the compiled SQL: dbt compile writes it to target/compiled."
                        + " For a whole project, write: When both build the dbt project \"...\"");
            });
        }

        /** The file's name, numbered if it has several statements, or with the statement's cell. */
        public String nameOf(int index, int statements) {
            return cells().map(cells -> name + ", " + cells.names().get(index))
                    .orElse(statements == 1 ? name : name + " #" + (index + 1));
        }
    }

    /** The statements of all the files, as one script. */
    public static List<Statement> script(String pattern) {
        List<SqlFile> files = read(pattern);
        // A notebook that another runs would otherwise run twice.
        Set<Path> included = files.stream()
                .flatMap(file -> file.cells().stream())
                .flatMap(cells -> cells.notebook().included().stream())
                .collect(Collectors.toSet());
        List<Statement> all = files.stream()
                .filter(file -> !included.contains(file.path()))
                .flatMap(file -> file.statements().stream())
                .toList();
        if (all.isEmpty()) {
            throw noSql(pattern);
        }
        return all;
    }

    /** In name order. */
    public static List<SqlFile> read(String pattern) {
        Path root = Path.of(pattern).toAbsolutePath().normalize();
        List<Path> files = DataFiles.local(pattern).stream()
                .map(file -> Path.of(file.path()))
                .filter(file -> file.equals(root)
                        || file.toString().toLowerCase(Locale.ROOT).endsWith(".sql"))
                .sorted(Comparator.comparing(SqlFiles::withNumbersPadded))
                .toList();
        int sharedFolders = Files.isDirectory(root) ? root.getNameCount() : sharedFolders(files);
        if (files.isEmpty()) {
            throw noSql(pattern);
        }
        return files.stream()
                .map(file -> new SqlFile(
                        file.subpath(sharedFolders, file.getNameCount()).toString(), file))
                .toList();
    }

    public static AssayException noSql(String pattern) {
        return AssayException.badInput("\"" + pattern + "\" holds no SQL. In a folder, only .sql files are read.");
    }

    /** So that q2 comes before q10. */
    private static String withNumbersPadded(Path file) {
        return NUMBER.matcher(file.toString()).replaceAll(number -> StringUtils.leftPad(number.group(), 20, '0'));
    }

    /** A glob may find the same name in two folders, so names keep the folders that differ. */
    private static int sharedFolders(List<Path> files) {
        int shared = files.stream().mapToInt(Path::getNameCount).min().orElse(1) - 1;
        for (Path file : files) {
            while (shared > 0 && !file.subpath(0, shared).equals(files.get(0).subpath(0, shared))) {
                shared--;
            }
        }
        return shared;
    }
}
