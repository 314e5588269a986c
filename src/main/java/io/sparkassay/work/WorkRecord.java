package io.sparkassay.work;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.Result;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.plan.Planning;
import io.sparkassay.runtime.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one piece of work left on a side, whatever its kind. Then steps judge this.
 *
 * @param engine what the side was at the time
 * @param text the work as the report shows it
 * @param statements its SQL, where it can be planned without being run
 * @param recipe how to do it again, if there is more to that than its statements
 * @param executions none if it was only planned
 */
public record WorkRecord(
        Engine engine,
        String text,
        List<Statement> statements,
        @Nullable Recipe recipe,
        List<Execution> executions,
        Output output) {

    /** The execution that ended the work. */
    public Optional<Execution> failure() {
        return executions.stream()
                .filter(execution -> execution.error() != null)
                .findFirst();
    }

    public Optional<QueryError> error() {
        return failure().map(Execution::error);
    }

    public Optional<Result> result() {
        if (output instanceof Output.Written written) {
            return Optional.ofNullable(written.readBack());
        }
        return output instanceof Output.Rows rows ? Optional.of(rows.result()) : Optional.empty();
    }

    public List<DataSet> written() {
        return output instanceof Output.Written written ? written.dataSets() : List.of();
    }

    public WorkRecord with(Output other) {
        return new WorkRecord(engine, text, statements, recipe, executions, other);
    }

    /** Empty unless that of every execution is known. */
    public Optional<List<Planning>> finalPlans() {
        List<Planning> all = new ArrayList<>();
        for (Execution execution : executions) {
            Optional<List<Planning>> plans = execution.finalPlans().get();
            if (plans.isEmpty()) {
                return Optional.empty();
            }
            all.addAll(plans.get());
        }
        return Optional.of(all);
    }

    /** Whether the engine has an accelerator, and no execution shows an operator on it. */
    public boolean leftAcceleratorIdle() {
        Accelerator accelerator = engine.accelerator();
        return !accelerator.equals(Accelerator.NONE)
                && !executions.isEmpty()
                && executions.stream().noneMatch(execution -> execution.used(accelerator));
    }

    /** With the output that a query for it gave. If that query fails, so has the work. */
    public WorkRecord readBack(WorkRecord reading, boolean isPartOfTheWork) {
        List<Execution> all = new ArrayList<>(executions);
        if (isPartOfTheWork || reading.failure().isPresent()) {
            all.addAll(reading.executions);
        }
        return new WorkRecord(engine, text, statements, recipe, all, reading.output);
    }
}
