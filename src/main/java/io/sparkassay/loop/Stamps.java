package io.sparkassay.loop;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;

/**
 * Digests of the local files that some text names, and of those that they name in turn. It errs towards taking a word
 * for a file, since a needless rerun costs time and a missed change would pass on old evidence.
 */
final class Stamps {
    private static final int MOST_FILES = 50_000;
    private static final long LARGEST_READ = 4L << 20;
    private static final long MOST_READ = 64L << 20;
    private static final int LONGEST_NAME = 1024;
    private static final Path HERE = Path.of("").toAbsolutePath();
    private static final List<Pattern> NAMES = Stream.of(
                    "\"([^\"\\n]++)\"",
                    "'([^'\\n]++)'",
                    "`([^`\\n]++)`",
                    "%run\\s+\"?([^\\s\"]++)",
                    "(?<![^\\s'\"`=,(\\[])([^\\s'\"`=,;()\\[\\]/]*+/[^\\s'\"`,;()\\[\\]]++)")
            .map(Pattern::compile)
            .toList();
    private static final Pattern WORDS = Pattern.compile("[^\\s'\"=,]++");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{[^}]*+}|\\{\\w*+}");
    private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
    private static final Set<String> SOURCE =
            Set.of("sql", "py", "ipynb", "scala", "java", "conf", "properties", "yaml", "yml");
    private static final Set<String> PYTHON = Set.of("py", "ipynb");
    private static final Set<String> NOT_THE_USERS =
            Set.of(".git", "__pycache__", "node_modules", ".ipynb_checkpoints");

    private final Path out;
    private final Map<Path, Tree> trees = new HashMap<>();
    private final Map<Path, String> modules = new HashMap<>();
    private long read;

    /** A file or a folder, with the paths that its source files name. */
    private record Tree(String digest, Set<Path> named, boolean hasPython) {}

    /** The folder of the results changes with every run, and is no input. */
    Stamps(Path out) {
        this.out = out.toAbsolutePath().normalize();
    }

    /** For a step's words or a setting's value, where a bare word may be a file too. */
    String ofNamedIn(Collection<String> texts) {
        Set<Path> named = new TreeSet<>();
        for (String text : texts) {
            named.addAll(pathsIn(text, HERE));
            Stream.concat(
                            Stream.of(text),
                            WORDS.matcher(text)
                                    .results()
                                    .map(MatchResult::group)
                                    .filter(word -> word.contains(".")))
                    .forEach(name -> named.addAll(pathsOf(name, HERE)));
        }
        return of(named);
    }

    String of(Collection<Path> paths) {
        Map<Path, String> digests = new TreeMap<>();
        Deque<Path> waiting = new ArrayDeque<>(paths);
        while (!waiting.isEmpty()) {
            Path path = waiting.pop().toAbsolutePath().normalize();
            if (!digests.containsKey(path)) {
                Tree tree = trees.computeIfAbsent(path, this::tree);
                digests.put(path, tree.digest() + (tree.hasPython() ? importable(path) : ""));
                waiting.addAll(tree.named());
            }
        }
        return Cache.digest(digests.entrySet().stream()
                .map(file -> (file.getKey().startsWith(HERE) ? HERE.relativize(file.getKey()) : file.getKey()) + " "
                        + file.getValue())
                .collect(Collectors.joining("\n")));
    }

    /** What is in a file, and nothing that it names. */
    String ofContents(Path file) {
        return trees.computeIfAbsent(file.toAbsolutePath().normalize(), this::tree)
                .digest();
    }

    /** Python may import any module beside it or under the working directory. */
    private String importable(Path program) {
        Path beside = Files.isDirectory(program) ? program : Objects.requireNonNull(program.getParent());
        return modules.computeIfAbsent(
                        beside.startsWith(HERE) ? HERE : beside,
                        root -> tree(root, true).digest())
                + modules.computeIfAbsent(HERE, root -> tree(root, true).digest());
    }

    private Tree tree(Path root) {
        return tree(root, false);
    }

    /** What cannot be read whole gets a digest that no later run will have. */
    private Tree tree(Path root, boolean onlyPython) {
        StringBuilder stamps = new StringBuilder();
        Set<Path> named = new TreeSet<>();
        boolean hasPython = false;
        try {
            for (Path file : filesUnder(root, onlyPython)) {
                String kind = FilenameUtils.getExtension(file.toString()).toLowerCase(Locale.ROOT);
                hasPython |= PYTHON.contains(kind);
                long size = Files.size(file);
                stamps.append(root.relativize(file)).append(' ').append(size).append(' ');
                if (size > LARGEST_READ || (read > MOST_READ && !SOURCE.contains(kind))) {
                    stamps.append(Files.getLastModifiedTime(file));
                    continue;
                }
                read += size;
                try (InputStream bytes = Files.newInputStream(file)) {
                    byte[] contents = bytes.readNBytes((int) size);
                    stamps.append(Cache.digest(new String(contents, StandardCharsets.ISO_8859_1)));
                }
                if (SOURCE.contains(kind) && !onlyPython) {
                    named.addAll(pathsIn(textOf(file), Objects.requireNonNull(file.getParent())));
                }
            }
        } catch (IOException e) {
            stamps.append(UUID.randomUUID());
        }
        return new Tree(Cache.digest(stamps.toString()), named, hasPython);
    }

    private static String textOf(Path file) {
        try {
            return TextFile.read(file).replace("\\\"", "\"");
        } catch (AssayException notText) {
            return "";
        }
    }

    private List<Path> filesUnder(Path root, boolean onlyPython) throws IOException {
        List<Path> files = new ArrayList<>();
        Files.walkFileTree(root, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
            private int seen;

            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                boolean skipped = folder.equals(out)
                        || NOT_THE_USERS.contains(String.valueOf(folder.getFileName()))
                        || Files.exists(folder.resolve("pyvenv.cfg"))
                        || Cache.isMarked(folder);
                return skipped ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                if (++seen > MOST_FILES) {
                    throw new IOException(root + " holds too many files");
                }
                if (attributes.isRegularFile()
                        && (!onlyPython || file.toString().endsWith(".py"))) {
                    files.add(file);
                }
                return FileVisitResult.CONTINUE;
            }
        });
        return files.stream().sorted().toList();
    }

    private static Set<Path> pathsIn(String text, Path beside) {
        return NAMES.stream()
                .flatMap(names -> names.matcher(text).results())
                .map(found -> found.group(1))
                .distinct()
                .flatMap(name -> Stream.of(HERE, beside).distinct().flatMap(folder -> pathsOf(name, folder).stream()))
                .collect(Collectors.toSet());
    }

    /** A part that is only known later may be anything. A notebook is named without its ending. */
    private static List<Path> pathsOf(String name, Path folder) {
        String pattern = VARIABLE.matcher(name.replaceFirst("^file:(//)?", "")).replaceAll("*");
        if (pattern.length() > LONGEST_NAME
                || pattern.contains("://")
                || pattern.chars().noneMatch(Character::isLetterOrDigit)) {
            return List.of();
        }
        try {
            Matcher wildcard = WILDCARD.matcher(pattern);
            if (!wildcard.find()) {
                return Stream.of("", ".sql", ".py", ".ipynb")
                        .limit(pattern.startsWith(".") ? 4 : 1)
                        .map(ending -> folder.resolve(pattern + ending))
                        .filter(Files::exists)
                        .toList();
            }
            int start = pattern.lastIndexOf('/', wildcard.start()) + 1;
            String fixed = pattern.substring(0, start);
            String glob = StringUtils.substringBefore(pattern.substring(start), "/");
            // A path that starts with a variable is under that variable's value, which is named where it is given.
            if ((fixed + glob).chars().noneMatch(Character::isLetterOrDigit) && !name.startsWith("*")) {
                return List.of();
            }
            try (DirectoryStream<Path> matches = Files.newDirectoryStream(folder.resolve(fixed), glob)) {
                return StreamSupport.stream(matches.spliterator(), false).toList();
            }
        } catch (IOException | IllegalArgumentException | DirectoryIteratorException noSuchPath) {
            return List.of();
        }
    }
}
