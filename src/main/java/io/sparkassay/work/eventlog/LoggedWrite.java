package io.sparkassay.work.eventlog;

import io.sparkassay.plan.Reasons;
import io.sparkassay.stored.Write;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * A write to a path or through a connector, as a logged plan shows it.
 *
 * @param arguments those of Spark's command, or none if the plan does not show them
 */
public record LoggedWrite(String statement, boolean byFileWriter, String arguments) {
    private static final String COMMAND = "(InsertIntoHadoopFsRelation|SaveIntoDataSource)Command";

    /** A formatted plan has the arguments under the command's name, and a simple one beside it. */
    private static final Pattern WITH_ARGUMENTS = Pattern.compile("(?m)^(?:\\(\\d+\\) |[ :+*-]*)(?:\\w*Execute )?\\w*?"
            + COMMAND + "(?: (?!\\(\\d)|\\n(?:(?:Input|Output).*\\n)*+Arguments: )(.+)$");

    private static final Pattern EXECUTED = Pattern.compile("\\w*Execute \\w*?" + COMMAND);
    private static final Pattern PATH = Pattern.compile("^(.*?), (?:\\[[^\\]]*], )?(?:true|false), ");
    private static final Pattern PATH_OPTION =
            Pattern.compile("[\\[( ]path(?:=| -> )(.*?)(?:, \\w+(?:=| -> )|[\\])], )");
    private static final Pattern TEXT_OPTIONS =
            Pattern.compile(", (?:CSV|JSON), \\[(.*)], (?:Append|Overwrite|ErrorIfExists|Ignore), .*?\\[([^\\[]*)]$");
    private static final Pattern OPTION = Pattern.compile("(?:^|, )([\\w.]+)=(.*?)(?=, [\\w.]+=|$)");

    public static List<LoggedWrite> in(LoggedExecution execution) {
        return in(
                execution.statement(),
                execution.finalPlan(Reasons.UNKNOWN).plan().text());
    }

    static List<LoggedWrite> in(String statement, String plan) {
        List<LoggedWrite> shown = WITH_ARGUMENTS
                .matcher(plan)
                .results()
                .map(found -> new LoggedWrite(statement, found.group(1).startsWith("Insert"), found.group(2)))
                .toList();
        return shown.isEmpty()
                ? EXECUTED.matcher(plan)
                        .results()
                        .limit(1)
                        .map(found -> new LoggedWrite(statement, found.group(1).startsWith("Insert"), ""))
                        .toList()
                : shown;
    }

    /** The latest of these that wrote CSV or JSON to the path. In a shadow, a relative path has the shadow's before it. */
    public static Optional<Write> to(String path, List<LoggedWrite> writes) {
        String plain = path.replaceFirst("^file:/+", "/");
        return writes.stream()
                .filter(write -> write.target().endsWith(plain))
                .map(LoggedWrite::target)
                .min(Comparator.comparingInt(String::length))
                .flatMap(target -> writes.stream()
                        .filter(write -> write.target().equals(target))
                        .reduce((earlier, later) -> later))
                .flatMap(LoggedWrite::asText);
    }

    /** Whether it goes through Hadoop, and so into a shadow if there is one. */
    public boolean storesFiles() {
        return byFileWriter || arguments.contains("DeltaDataSource");
    }

    /** The path, or else the connector. */
    public String target() {
        return first(byFileWriter ? PATH : PATH_OPTION)
                .map(found -> found.group(1))
                .orElse(
                        arguments.isEmpty()
                                ? "a place that its plan does not show"
                                : arguments.split("[@,]", 2)[0]);
    }

    private Optional<Write> asText() {
        return first(TEXT_OPTIONS)
                .filter(found -> !found.group(1).contains(" more field"))
                .map(found -> {
                    Map<String, String> options = new HashMap<>();
                    OPTION.matcher(found.group(1))
                            .results()
                            .forEach(option -> options.put(option.group(1), unescaped(option.group(2))));
                    // The plan names the columns, and does not give their types.
                    StructType columns = new StructType();
                    for (String name : found.group(2).split(", ", -1)) {
                        columns = columns.add(name, DataTypes.StringType);
                    }
                    return new Write(options, columns);
                });
    }

    private static String unescaped(String value) {
        return value.replace("\\r", "\r").replace("\\n", "\n");
    }

    private Optional<MatchResult> first(Pattern pattern) {
        return pattern.matcher(arguments).results().findFirst();
    }
}
