package io.sparkassay.plan;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells the operators that store rows from the commands that only wrap such an operator, or store nothing. */
public final class Writers {
    private static final Pattern WRITER = Pattern.compile("AppendData|OverwriteByExpression|OverwritePartitionsDynamic"
            + "|ReplaceData|WriteDelta|WriteFiles|WriteToDataSourceV2|(Native|Iceberg|RapidsDelta)Write");
    private static final Pattern FILE_COMMAND =
            Pattern.compile("Execute InsertInto(HadoopFsRelationCommand|HiveTable|HiveDirCommand)");
    private static final Pattern COMMAND = Pattern.compile("Execute \\w+|(Atomic)?(Create|Replace)TableAsSelect");

    /** These hand their query to a connector, such as JDBC's or Delta Lake's, whose writer need be in no plan. */
    private static final Pattern CONNECTOR_COMMAND = Pattern.compile("(AppendData|OverwriteByExpression)ExecV1"
            + "|Execute ((Save|Insert)IntoDataSource|MergeInto|Update|Delete)Command");

    /** The sink that discards rows. Spark Assay runs a query into it when it needs none of them. */
    private static final Pattern NOOP = Pattern.compile("(?m)\\.noop\\.Noop\\w+\\$|[:,] NoopWrite$");

    private Writers() {}

    /**
     * Whether a command that ran no job of its own must be judged, because no other plan shows who wrote its rows.
     *
     * @param nested the plans of the executions that it started
     */
    public static boolean isOnlySignOfAWrite(Plan command, Stream<Plan> nested) {
        return command.operators().stream().anyMatch(operator -> is(operator, CONNECTOR_COMMAND))
                && nested.noneMatch(plan -> plan.operators().stream()
                        .anyMatch(operator -> writes(operator, plan) && !is(operator, CONNECTOR_COMMAND)));
    }

    /** Whether the operator is a writer or a command, which does work on the data only if it {@link #writes}. */
    static boolean mayWrite(Operator operator) {
        return is(operator, WRITER) || is(operator, COMMAND) || is(operator, CONNECTOR_COMMAND);
    }

    static boolean writes(Operator operator, Plan plan) {
        if (!is(operator, COMMAND) || is(operator, CONNECTOR_COMMAND)) {
            return mayWrite(operator) && !NOOP.matcher(operator.details()).find();
        }
        // A command with no input of its own starts a nested execution, which shows the writer.
        boolean takesRows = is(operator, FILE_COMMAND)
                || plan.operators().stream()
                        .anyMatch(other -> !other.inSubquery()
                                && other.parent() != null
                                && other.parent().line() == operator.line());
        return takesRows && plan.operators().stream().noneMatch(other -> is(other, WRITER));
    }

    private static boolean is(Operator operator, Pattern kind) {
        return kind.matcher(operator.plainName()).matches();
    }
}
