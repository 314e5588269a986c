package io.sparkassay.work;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.Result;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.plan.ExecutedPlans;
import io.sparkassay.plan.Placement;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.RowFlow;
import io.sparkassay.runtime.Server;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One statement, stream or fit that a side executed.
 *
 * @param operators those of a query's final plan, which come with its rows
 * @param finalPlans asks the server. Empty if it cannot tell
 * @param caught whether the work went on after its error
 * @param counted the operators of each plan that it ran, with their rows. Asking may take a call to the server
 */
public record Execution(
        String statement,
        double seconds,
        @Nullable QueryError error,
        List<ExecutedOperator> operators,
        Supplier<Optional<List<Planning>>> finalPlans,
        boolean caught,
        Supplier<List<List<ExecutedOperator>>> counted) {

    public Execution(
            String statement,
            double seconds,
            @Nullable QueryError error,
            List<ExecutedOperator> operators,
            Supplier<Optional<List<Planning>>> finalPlans,
            boolean caught) {
        this(statement, seconds, error, operators, finalPlans, caught, () -> List.of(operators));
    }

    public Execution(
            String statement,
            double seconds,
            @Nullable QueryError error,
            List<ExecutedOperator> operators,
            Supplier<Optional<List<Planning>>> finalPlans) {
        this(statement, seconds, error, operators, finalPlans, false);
    }

    /** Does work whose plans Connect does not report, and keeps any error of Spark's. */
    public static Execution attempt(Server server, Session session, String statement, Runnable work) {
        ExecutedPlans watch = ExecutedPlans.watch(server, session);
        long start = System.nanoTime();
        try {
            work.run();
            return new Execution(statement, (System.nanoTime() - start) / 1e9, null, List.of(), watch.end())
                    .counting(watch::counted);
        } catch (QueryError error) {
            return failed(statement, (System.nanoTime() - start) / 1e9, error);
        }
    }

    public static Execution failed(String statement, double seconds, QueryError error) {
        return new Execution(statement, seconds, error, List.of(), Optional::empty);
    }

    /** The planner supplies what the report of a query's execution leaves out. */
    public static Execution of(Result result, Function<String, Planning> planner) {
        List<ExecutedOperator> operators = result.executedPlan();
        return new Execution(
                result.sql(),
                result.seconds(),
                null,
                operators,
                () -> operators.isEmpty()
                        ? Optional.empty()
                        : Optional.of(List.of(planner.apply(result.sql()).executed(operators))));
    }

    /** For a statement such as SET or DROP, which has nothing to place. */
    public Execution withoutData() {
        return new Execution(statement, seconds, error, List.of(), () -> Optional.of(List.of()));
    }

    public Execution counting(Supplier<List<List<ExecutedOperator>>> plans) {
        return new Execution(statement, seconds, error, operators, finalPlans, caught, plans);
    }

    /** The rows through each of its plans. See {@link RowFlow#of} for {@code inParts}. */
    public List<RowFlow> flows(boolean inParts) {
        return error != null
                ? List.of()
                : counted.get().stream().map(plan -> RowFlow.of(plan, inParts)).toList();
    }

    boolean used(Accelerator accelerator) {
        return Placement.tookPart(operators, accelerator)
                || finalPlans.get().orElse(List.of()).stream()
                        .anyMatch(plan -> !plan.on(accelerator).accelerated().isEmpty());
    }
}
