package io.sparkassay.work.notebook;

import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The packages that a cell counts on. They go into the side's environment beforehand, since pip in a cell would change it. */
final class Installs {
    /** Any other option may name an index, where the same name is another package. Such a line is not run. */
    private static final Pattern PIP = Pattern.compile(
            "(?m)^([ \\t]*)[%!][ \\t]*(?:python3? -m )?pip3? install((?:[ \\t]+(?:-[qU]+|--quiet|--upgrade|--user|[\"']?[A-Za-z0-9][\\w.,\\[\\]<>=!~*-]*[\"']?))+)[ \\t]*(?:#.*)?$");

    private static final Pattern SPARKS_OWN =
            Pattern.compile("(?i)(pyspark|py4j|findspark|databricks-connect)(?![\\w-]).*");
    private static final Pattern IMPORT = Pattern.compile("(?m)^[ \\t]*(?:import|from)[ \\t]+(\\w+)");

    /** Databricks and Jupyter's images come with these, so notebooks do not list them. */
    private static final Map<String, String> TAKEN_FOR_GRANTED = Map.of(
            "matplotlib", "matplotlib",
            "seaborn", "seaborn",
            "plotly", "plotly",
            "scipy", "scipy",
            "delta", "delta-spark",
            "sklearn", "scikit-learn");

    private Installs() {}

    static Stream<String> in(String source) {
        return Stream.of(
                        PIP.matcher(source)
                                .results()
                                .flatMap(line -> Pattern.compile("[\\s\"']+").splitAsStream(line.group(2)))
                                .filter(word -> word.matches("\\w.*")
                                        && !SPARKS_OWN.matcher(word).matches()),
                        IMPORT.matcher(source)
                                .results()
                                .map(line -> TAKEN_FOR_GRANTED.get(line.group(1)))
                                .filter(Objects::nonNull),
                        Stream.of("matplotlib").filter(unused -> source.matches("(?s).*\\.(plot|hist)[.(].*")),
                        // IPython reads another notebook with this.
                        Stream.of("nbformat").filter(unused -> source.matches("(?s).*%run .*\\.ipynb.*")))
                .flatMap(each -> each);
    }

    static String without(String source) {
        return PIP.matcher(source).replaceAll("$1pass");
    }
}
