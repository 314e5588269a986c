package io.sparkassay.report;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.saved.ResultsFile;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The folder of {@code --out}. It lists the files that it writes, and replaces or deletes no others. */
final class OutputFolder {
    static final String PAGE = "report/index.html";
    static final String RAW = "allure-results";
    static final String SUMMARY = "summary.md";
    static final String JUNIT = "junit.xml";

    /** Ours by its name, so that CI can carry it alone from one build to the next. */
    static final String HISTORY = "assay-history";

    private static final String LIST = "assay-files.txt";
    private static final List<String> FIXED =
            List.of(PAGE, ResultsFile.NAME, SUMMARY, JUNIT, RAW + "/categories.json", RAW + "/environment.properties");

    /** The list itself could have been edited, so nothing is deleted unless it also has a name of our making. */
    private static final Pattern DISPOSABLE = Pattern.compile(RAW + "/[0-9a-f-]{36}-(result\\.json|attachment[.\\w]*)");

    private final Path root;

    OutputFolder(Path root) {
        this.root = root;
    }

    /** Fills an empty folder with the new outputs, given the history so far. */
    interface Author {
        void write(Path draft, Path history) throws IOException;
    }

    void check() {
        try {
            for (String name : List.of("", "report", RAW, HISTORY)) {
                Path nearest = root.resolve(name).toAbsolutePath();
                while (!Files.exists(nearest) && nearest.getParent() != null) {
                    nearest = nearest.getParent();
                }
                if (!Files.isDirectory(nearest) || !Files.isWritable(nearest)) {
                    throw AssayException.badInput("Cannot write the report in " + root + ": " + nearest
                            + " is not a writable folder. Choose another --out.");
                }
            }
            Set<String> ours = listed();
            for (String name : FIXED) {
                if (Files.exists(root.resolve(name), LinkOption.NOFOLLOW_LINKS) && !ours.contains(name)) {
                    throw AssayException.badInput(
                            root.resolve(name)
                                    + " was not written by Spark Assay, and the report would replace it. Move it, or choose another --out.");
                }
            }
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot read " + root.resolve(LIST), e);
        }
    }

    /** The last run's outputs stay until the new ones are whole. Runs that share the folder take turns. */
    void replace(Author author) throws IOException {
        check();
        Path history = Files.createDirectories(root.resolve(HISTORY));
        synchronized (OutputFolder.class) {
            try (FileChannel turn =
                    FileChannel.open(history.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                turn.lock();
                Path draft = history.resolve(".draft");
                Folders.delete(draft);
                try {
                    author.write(Files.createDirectory(draft), history);
                    publish(draft);
                } finally {
                    Folders.delete(draft);
                }
            }
        }
    }

    private void publish(Path draft) throws IOException {
        Set<String> fresh = new TreeSet<>();
        try (Stream<Path> tree = Files.walk(draft)) {
            tree.filter(Files::isRegularFile)
                    .forEach(file -> fresh.add(draft.relativize(file).toString().replace(File.separatorChar, '/')));
        }
        Set<String> old = listed();
        list(Stream.concat(old.stream(), fresh.stream()).distinct().toList(), draft);
        for (String name : fresh) {
            Path target = root.resolve(name);
            Files.createDirectories(target.getParent());
            Files.move(draft.resolve(name), target, StandardCopyOption.REPLACE_EXISTING);
        }
        for (String name : old) {
            if (!fresh.contains(name) && DISPOSABLE.matcher(name).matches()) {
                Files.deleteIfExists(root.resolve(name));
            }
        }
        list(fresh, draft);
    }

    private Set<String> listed() throws IOException {
        Path list = root.resolve(LIST);
        return Files.exists(list) ? Set.copyOf(Files.readAllLines(list)) : Set.of();
    }

    private void list(Collection<String> names, Path draft) throws IOException {
        Files.move(Files.write(draft.resolve(LIST), names), root.resolve(LIST), StandardCopyOption.REPLACE_EXISTING);
    }
}
