package io.sparkassay.work;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.KnownDifference;
import io.sparkassay.compare.Result;
import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.finding.Seen;
import io.sparkassay.plan.Planning;
import io.sparkassay.probe.gpu.GpuReading;
import io.sparkassay.probe.resources.ResourceUse;
import io.sparkassay.runtime.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one piece of work left on a side, whatever its kind. Then steps judge this.
 *
 * @param engine what the side was at the time
 * @param text the work as the report shows it
 * @param statements its SQL, if that is what it was
 * @param executions none if it was only planned
 * @param plans how a planner would place it, which may mean asking one
 * @param resources its tasks, failures, executors and host samples
 * @param gpu one reading for each query or run that has any
 * @param traces what a program of the user's caught, printed and wrote on the side
 * @param detail what only its own kind of work can tell
 */
public record WorkRecord(
        Engine engine,
        String text,
        List<Statement> statements,
        List<Execution> executions,
        Output output,
        Supplier<Seen<Planning>> plans,
        List<ResourceUse> resources,
        Seen<GpuReading> gpu,
        @Nullable Traces traces,
        @Nullable Detail detail) {
    private static final Gap NOT_PLANNABLE = new Gap(
            Reason.NOT_PLANNABLE,
            "The candidate's last work is not SQL that can be planned apart from running it. For an application, write: When the candidate screens \"...\"");
    private static final Gap NOT_PROBED = new Gap(Reason.NOT_PROBED, "The GPU was not probed during this work.");

    /** Such as a stream's micro-batches or a fit's coefficients. Only the steps of that kind of work read it. */
    public interface Detail {}

    /** Where an accelerator's answers may differ, for work whose plans do not show it. Asking may take another run. */
    public record Differences(Supplier<Seen<KnownDifference>> ask) implements Detail {}

    /** Everything else is a gap until it is added. */
    public static WorkRecord of(Engine engine, String text, List<Execution> executions, Output output) {
        return new WorkRecord(
                engine,
                text,
                List.of(),
                executions,
                output,
                () -> Seen.nothing(NOT_PLANNABLE),
                List.of(),
                Seen.nothing(NOT_PROBED),
                null,
                null);
    }

    public WorkRecord withStatements(List<Statement> sql) {
        return new WorkRecord(engine, text, sql, executions, output, plans, resources, gpu, traces, detail);
    }

    public WorkRecord withPlans(Supplier<Seen<Planning>> planned) {
        return new WorkRecord(engine, text, statements, executions, output, planned, resources, gpu, traces, detail);
    }

    public WorkRecord withResources(List<ResourceUse> used) {
        return new WorkRecord(engine, text, statements, executions, output, plans, used, gpu, traces, detail);
    }

    public WorkRecord withGpu(Seen<GpuReading> readings) {
        return new WorkRecord(engine, text, statements, executions, output, plans, resources, readings, traces, detail);
    }

    public WorkRecord with(Output other) {
        return new WorkRecord(engine, text, statements, executions, other, plans, resources, gpu, traces, detail);
    }

    public WorkRecord with(Traces left) {
        return new WorkRecord(engine, text, statements, executions, output, plans, resources, gpu, left, detail);
    }

    public WorkRecord with(Detail own) {
        return new WorkRecord(engine, text, statements, executions, output, plans, resources, gpu, traces, own);
    }

    /** With the output that a query for it gave. If that query fails, so has the work. */
    public WorkRecord readBack(WorkRecord reading, boolean isPartOfTheWork) {
        List<Execution> all = new ArrayList<>(executions);
        if (isPartOfTheWork || reading.failure().isPresent()) {
            all.addAll(reading.executions);
        }
        return new WorkRecord(engine, text, statements, all, reading.output, plans, resources, gpu, traces, detail);
    }

    public <T extends Detail> Optional<T> detail(Class<T> kind) {
        return Optional.ofNullable(detail).filter(kind::isInstance).map(kind::cast);
    }

    /** The execution that ended the work. An error that the work caught did not. */
    public Optional<Execution> failure() {
        return executions.stream()
                .filter(execution -> execution.error() != null && !execution.caught())
                .findFirst();
    }

    public Optional<QueryError> error() {
        return failure().map(Execution::error);
    }

    /** This record, or else its error is thrown. */
    public WorkRecord succeeded() {
        error().ifPresent(error -> {
            throw error;
        });
        return this;
    }

    public Optional<Result> result() {
        if (output instanceof Output.Written written) {
            return Optional.ofNullable(written.readBack());
        }
        return output instanceof Output.Rows rows ? Optional.of(rows.result()) : Optional.empty();
    }

    /** Its error is thrown, and its lack of a result is a skip. */
    public Result requireResult(Role role) {
        return succeeded()
                .result()
                .orElseThrow(() -> new Gap(
                                Reason.NO_ROWS,
                                "The " + role + "'s work has no result: "
                                        + (output instanceof Output.None none
                                                ? none.reason()
                                                : "it wrote tables or files. Write \"Then the outputs match\"."))
                        .skip());
    }

    public Seen<DataSet> written() {
        return output instanceof Output.Written written
                ? new Seen<>(
                        written.dataSets(),
                        Stream.ofNullable(written.gap())
                                .map(why -> new Gap(Reason.UNLISTED_OUTPUTS, why))
                                .toList())
                : Seen.whole(List.of());
    }

    public Seen<Planning> finalPlans() {
        return Seen.together(executions.stream()
                .map(execution -> execution
                        .finalPlans()
                        .get()
                        .map(Seen::<Planning>whole)
                        .orElseGet(() -> Seen.nothing(new Gap(
                                Reason.UNSEEN_PLAN,
                                "The server did not report the plan of everything that the candidate executed.")))));
    }

    /** Whether the engine has an accelerator, and no execution shows an operator on it. */
    public boolean leftAcceleratorIdle() {
        Accelerator accelerator = engine.accelerator();
        return !accelerator.equals(Accelerator.NONE)
                && !executions.isEmpty()
                && executions.stream().noneMatch(execution -> execution.used(accelerator));
    }
}
