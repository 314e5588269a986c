package io.sparkassay.data;

import io.sparkassay.data.hints.Hints;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Folders such as year=2024 below a table's own, which are columns. */
final class Partitions {
    private static final Pattern PARTITIONED = Pattern.compile("(.*?)((?:/[^/=]+=[^/]*)+)/[^/]+");
    private static final Pattern FOLDER = Pattern.compile("/([^/=]+)=([^/]*)");

    /** What Spark takes for a number, and what a number would print as. */
    private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.]+([eE][-+]?\\d+)?[dDfF]?");

    private static final Pattern PLAIN_NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d*[1-9])?");

    private final String pattern;
    private final Set<String> text = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    Partitions(String pattern, List<DataFile> files, Hints hints, List<String> notes) {
        this.pattern = pattern;
        files.stream().flatMap(this::foldersOf).forEach(folder -> {
            String value = folder.group(2);
            if (hints.saysText(folder.group(1))) {
                text.add(folder.group(1));
            } else if (NUMBER.matcher(value).matches()
                    && !PLAIN_NUMBER.matcher(value).matches()
                    && text.add(folder.group(1))) {
                notes.add(folder.group(1) + " is kept as it is written, because of the folder "
                        + folder.group().substring(1));
            }
        });
    }

    /** The options with which Spark finds the columns. */
    Map<String, String> options(DataFile file) {
        return partitioned(file).map(path -> Map.of("basePath", path.group(1))).orElse(Map.of());
    }

    /** The file's folders, each with a slash before it. */
    String below(DataFile file) {
        return partitioned(file).map(path -> path.group(2)).orElse("");
    }

    /** Those of the file's partition columns that a number would change. */
    List<String> textColumns(DataFile file) {
        return foldersOf(file)
                .map(folder -> folder.group(1))
                .filter(text::contains)
                .toList();
    }

    private Stream<MatchResult> foldersOf(DataFile file) {
        return FOLDER.matcher(below(file)).results();
    }

    private Optional<Matcher> partitioned(DataFile file) {
        return Optional.of(PARTITIONED.matcher(file.path()))
                .filter(path -> path.matches() && !pattern.endsWith(file.name()));
    }
}
