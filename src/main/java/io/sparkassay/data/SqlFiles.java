package io.sparkassay.data;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import io.sparkassay.connect.Sql;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** The statements in a .sql file, or in a folder or glob of them. */
public final class SqlFiles {
    private static final Pattern NUMBER = Pattern.compile("\\d+");

    private SqlFiles() {}

    /** A statement, named for its file, and numbered if the file has several. */
    public record Statement(String name, String sql) {}

    public static List<Statement> read(String pattern) {
        Path root = Path.of(pattern).toAbsolutePath().normalize();
        List<Path> files = DataFiles.local(pattern).stream()
                .map(file -> Path.of(file.path()))
                .filter(file -> file.equals(root)
                        || file.toString().toLowerCase(Locale.ROOT).endsWith(".sql"))
                .sorted(Comparator.comparing(SqlFiles::withNumbersPadded))
                .toList();
        int sharedFolders = Files.isDirectory(root) ? root.getNameCount() : sharedFolders(files);
        List<Statement> all = new ArrayList<>();
        for (Path file : files) {
            String name = file.subpath(sharedFolders, file.getNameCount()).toString();
            List<String> statements = statementsIn(file);
            for (int i = 0; i < statements.size(); i++) {
                all.add(new Statement(statements.size() == 1 ? name : name + " #" + (i + 1), statements.get(i)));
            }
        }
        if (all.isEmpty()) {
            throw AssayException.badInput("\"" + pattern + "\" holds no SQL. In a folder, only .sql files are read.");
        }
        return all;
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

    private static List<String> statementsIn(Path file) {
        String text = TextFile.read(file);
        try {
            return Sql.statements(text);
        } catch (AssayException e) {
            throw AssayException.badInput(file + ": " + e.getMessage());
        }
    }
}
