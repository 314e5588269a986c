package io.sparkassay.loop;

import io.sparkassay.work.dbt.ProjectFiles;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A scenario as it is written.
 *
 * @param file its feature file, the same on every machine
 */
public record ScenarioText(String file, int line, List<Step> steps) {
    public static final String ACCEPTANCE = "the accepted differences:";
    private static final Pattern FOLDER =
            Pattern.compile("^(?:every query|at least .*% of the queries) in ([\"'])(.*?)\\1 ");

    /** A step without its keyword, and its doc string or the cells of its table. */
    public record Step(int line, String text, List<String> arguments) {
        /** The SQL files that it judges one by one. A dbt project is judged whole. */
        public Optional<String> folder() {
            return FOLDER.matcher(text)
                    .results()
                    .findFirst()
                    .map(found -> found.group(2))
                    .filter(pattern -> !isADbtProject(pattern));
        }

        boolean accepts() {
            return text.equals(ACCEPTANCE);
        }

        String words() {
            return text + arguments.stream().map(argument -> "\0" + argument).collect(Collectors.joining());
        }

        private static boolean isADbtProject(String pattern) {
            try {
                return new ProjectFiles(Path.of(pattern)).exist();
            } catch (InvalidPathException e) {
                return false;
            }
        }
    }

    boolean hasAFolder() {
        return steps.stream().anyMatch(step -> step.folder().isPresent());
    }

    public String place() {
        return file + ":" + line;
    }
}
