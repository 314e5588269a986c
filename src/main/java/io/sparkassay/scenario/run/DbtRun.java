package io.sparkassay.scenario.run;

import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Gap;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Pieces;
import io.sparkassay.scenario.side.Pieces.Piece;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.work.Output;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Writes;
import io.sparkassay.work.dbt.Task;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A dbt project's tasks on one side. As in dbt, a failure stops only what depends on it. */
final class DbtRun {
    private final Side side;
    private final List<Task> tasks;
    private final Side.Mark start;
    private final Map<String, Piece> done = new LinkedHashMap<>();

    /** Does them all. */
    DbtRun(Side side, List<Task> tasks) {
        this.side = side;
        this.tasks = tasks;
        this.start = side.mark();
        List<String> lacking = new ArrayList<>();
        for (Task task : tasks) {
            Optional<Gap> gap = obstacle(task, lacking, side);
            Piece piece = gap.isPresent()
                    ? new Piece(
                            task.name(),
                            Optional.empty(),
                            gap,
                            task.kind() == Task.Kind.MODEL || task.work().isEmpty())
                    : perform(task);
            done.put(task.name(), piece);
            if (!piece.succeeded()) {
                lacking.add(task.name());
            }
        }
    }

    /** Why a task cannot be done, given the tasks before it that failed or were left out. */
    static Optional<Gap> obstacle(Task task, List<String> lacking, Side side) {
        return lacking.stream()
                .filter(task.needs()::contains)
                .findFirst()
                .map(first -> "It was left out, because it needs " + first + ", which the " + side.role() + " lacks.")
                .or(() -> Optional.of(task.obstacle()).filter(why -> task.work().isEmpty()))
                .map(why -> new Gap(Gap.Reason.NOT_RUN, why));
    }

    /** What ends the settings of a task's hooks, which would otherwise hide a difference in a later model. */
    static List<Statement> undoing(Task.Work work, Session session) {
        return work.before().stream()
                .flatMap(hook -> hook.assignment().stream())
                .map(Statement.Assignment::key)
                .map(key -> Statement.of(session.setting(key)
                        .map(value -> "SET " + Sql.identifier(key) + "=" + Sql.identifier(value))
                        .orElse("RESET " + Sql.identifier(key))))
                .toList();
    }

    /** The record of the whole build, whose outputs are the models. */
    WorkRecord record() {
        List<WorkRecord> records =
                tasks.stream().flatMap(task -> recordOf(task).stream()).toList();
        List<WorkRecord> models = tasks.stream()
                .filter(task -> task.kind() == Task.Kind.MODEL)
                .flatMap(task -> recordOf(task).stream())
                .toList();
        List<Statement> statements =
                models.stream().flatMap(each -> each.statements().stream()).toList();
        return side.statements()
                .record(
                        statements.stream().map(Statement::text).collect(Collectors.joining(";\n\n")),
                        statements,
                        records.stream()
                                .flatMap(each -> each.executions().stream()
                                        .map(execution -> models.contains(each) ? execution : execution.withoutData()))
                                .toList(),
                        new Output.Written(models.stream()
                                .flatMap(each -> each.written().items().stream())
                                .toList()))
                .with(new Pieces(List.copyOf(done.values())));
    }

    /** Whether each test that ran found no fault, by its name. */
    Map<String, Boolean> tests() {
        Map<String, Boolean> passed = new LinkedHashMap<>();
        tasks.stream()
                .filter(task -> task.kind() == Task.Kind.TEST)
                .forEach(task -> recordOf(task).ifPresent(record -> passed.put(task.name(), passes(record))));
        return passed;
    }

    private Piece perform(Task task) {
        Task.Work work = task.work().orElseThrow();
        work.seed().ifPresent(seed -> side.prepare(connection -> seed.register(connection.session())));
        List<Statement> undo = undoing(work, side.session());
        WorkRecord record = work.before().stream()
                .map(this::run)
                .filter(hook -> hook.failure().isPresent())
                .findFirst()
                .orElseGet(() -> task.kind() == Task.Kind.TEST ? run(work.statement()) : store(work));
        undo.forEach(this::run);
        boolean telling = task.kind() == Task.Kind.TEST
                ? !passes(record)
                : task.kind() == Task.Kind.MODEL || record.failure().isPresent();
        Attempt attempt = Attempt.of(side, record).replayedFrom(start, again -> again(again, task));
        return new Piece(task.name(), Optional.of(attempt), Optional.empty(), telling);
    }

    /** A view's rows are stored too, so that the side's engine computes them, and any error comes with its own model. */
    private WorkRecord store(Task.Work work) {
        WorkRecord stored = run(work.statement());
        boolean noTypeOfParquet = stored.error()
                .filter(error -> error.errorClass().orElse("").startsWith("UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE"))
                .isPresent();
        WorkRecord record =
                work.view().filter(view -> noTypeOfParquet).map(this::run).orElse(stored);
        Writes writes = side.statements().newWrites();
        if (record.failure().isEmpty()) {
            record.statements().forEach(writes::add);
        }
        return writes.addedTo(record);
    }

    private WorkRecord run(Statement statement) {
        return side.statements().run(statement, Optional.empty());
    }

    /** A difference may come from any model before it, so those are built again too. */
    private WorkRecord again(Side copy, Task task) {
        List<Task> lineage = tasks.stream()
                .filter(each -> each.name().equals(task.name()) || task.needs().contains(each.name()))
                .toList();
        DbtRun second = new DbtRun(copy, lineage);
        return second.recordOf(task).orElseGet(second::record);
    }

    private Optional<WorkRecord> recordOf(Task task) {
        return Optional.ofNullable(done.get(task.name()))
                .flatMap(Piece::attempt)
                .map(Attempt::record);
    }

    private static boolean passes(WorkRecord test) {
        return test.result()
                .filter(result -> result.firstRowsAsText(1).stream()
                        .noneMatch(row -> row.get(1).equals("true")))
                .isPresent();
    }
}
