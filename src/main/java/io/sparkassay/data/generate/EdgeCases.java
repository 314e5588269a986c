package io.sparkassay.data.generate;

import io.sparkassay.data.generate.Case.Step;
import io.sparkassay.data.generate.Case.Tier;
import io.sparkassay.data.generate.Case.Twist;
import io.sparkassay.data.generate.Edges.Edge;
import io.sparkassay.data.generate.Forms.Misfit;
import io.sparkassay.data.generate.Generator.Goal;
import io.sparkassay.data.generate.Puzzle.Condition;
import io.sparkassay.data.generate.Puzzle.Weight;
import io.sparkassay.data.generate.Term.Call;
import io.sparkassay.data.generate.Term.Cell;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;

/** Puts hard values into ordinary worlds, one at a time: those of each type, and those that the query suggests. */
final class EdgeCases {
    private static final int MOST_CONSTANTS = 9;
    private static final Set<String> WITHOUT_CONSTANTS =
            Set.of("cast", "try_cast", "element", "substr", "substring", "round", "case", "split", "date_format");

    private final Puzzle puzzle;
    private final Worlds worlds;
    private final Set<Call> calls = new LinkedHashSet<>();
    private final Map<String, Set<Object>> constants = new HashMap<>();
    private final Set<String> done = new HashSet<>();
    private final List<Case> cases = new ArrayList<>();

    EdgeCases(Puzzle puzzle, Worlds worlds) {
        this.puzzle = puzzle;
        this.worlds = worlds;
        puzzle.used.forEach(this::collect);
    }

    List<Case> at(List<Goal> goals) {
        World any = worlds.reaching(List.of(), false, false).world();
        calls.forEach(call -> noteConstants(call, any));
        for (Goal goal : goals) {
            World sample = goal.world();
            goal.cells().stream()
                    .filter(cell -> worlds.isUsed(cell)
                            && (!cell.slot().shared() || isComputedWith(cell))
                            && sample.holdAll(cell.slot().when()))
                    .forEach(cell -> edgesOf(cell)
                            .forEach(edge -> add(
                                    worlds.rekeyed(sample, goal.when(), goal.attainable()),
                                    goal.when(),
                                    cell,
                                    edge,
                                    Map.of())));
        }
        calls.forEach(this::equalColumns);
        puzzle.conditions.stream().filter(wish -> wish.weight() == Weight.WISH).forEach(this::zeroDivisor);
        return cases;
    }

    /** Each case of a row that all cases share takes a run of its own, which a mere comparison is not worth. */
    private boolean isComputedWith(Cell cell) {
        return calls.stream()
                .anyMatch(call ->
                        !Resolver.PLAIN_TESTS.contains(call.op()) && call.args().contains(cell));
    }

    /** Whether the cell makes a sum zero where that is a divisor, or the like. Other rows in its group would undo that. */
    private boolean troublesAnAggregate(World world, Cell cell) {
        return puzzle.conditions.stream()
                .filter(wish ->
                        wish.weight() == Weight.WISH && wish.holds().variables().contains(cell))
                .filter(wish -> !Collections.disjoint(wish.holds().variables(), puzzle.groupSizes))
                .anyMatch(wish -> Repair.isBroken(wish, world));
    }

    private void collect(Term term) {
        if (term instanceof Call call && !call.variables().isEmpty() && calls.add(call)) {
            call.args().forEach(this::collect);
        }
    }

    private void noteConstants(Call call, World any) {
        List<Cell> cells = Worlds.cells(call.variables().stream()).toList();
        if (cells.size() != 1 || WITHOUT_CONSTANTS.contains(call.op()) || Moments.PARSERS.contains(call.op())) {
            return;
        }
        Cell cell = cells.get(0);
        Set<Object> values = constants.computeIfAbsent(placeOf(cell), unused -> new LinkedHashSet<>());
        call.args().stream()
                .filter(arg -> arg.variables().isEmpty())
                .flatMap(arg -> Values.fitted(any.value(arg), cell.field().dataType(), false).stream())
                .flatMap(EdgeCases::around)
                .flatMap(value -> Values.fitted(value, cell.field().dataType(), false).stream())
                .filter(value -> values.size() < MOST_CONSTANTS)
                .forEach(values::add);
    }

    private static Stream<Object> around(Object value) {
        if (value instanceof BigDecimal number) {
            return Stream.of(number, number.add(BigDecimal.ONE), number.subtract(BigDecimal.ONE));
        }
        return Values.isTemporal(value)
                ? Stream.of(value, Moments.moved(value, BigDecimal.ONE, 1), Moments.moved(value, BigDecimal.ONE, -1))
                : Stream.of(value);
    }

    private List<Edge> edgesOf(Cell cell) {
        DataType type = cell.field().dataType();
        List<Edge> edges = new ArrayList<>(Edges.of(type, cell.field().nullable()));
        constants.getOrDefault(placeOf(cell), Set.of()).stream()
                .filter(value -> edges.stream().noneMatch(edge -> edge.value().equals(value)))
                .toList()
                .forEach(value -> edges.add(Edge.exactly("a value at or beside a constant of the query", type, value)));
        return edges;
    }

    private void equalColumns(Call call) {
        List<List<Cell>> sides = call.args().stream()
                .map(arg -> Worlds.cells(arg.variables().stream()).toList())
                .toList();
        if (sides.size() != 2
                || sides.stream().anyMatch(cells -> cells.size() != 1)
                || Set.of("=", "<=>", "and", "or", "total").contains(call.op())) {
            return;
        }
        Cell cell = sides.get(0).get(0);
        Cell other = sides.get(1).get(0);
        if (cell.kind() != other.kind()
                || placeOf(cell).equals(placeOf(other))
                || !done.add(placeOf(cell) + "=" + placeOf(other))) {
            return;
        }
        List<Term> when = Stream.concat(cell.slot().when().stream(), other.slot().when().stream())
                .toList();
        World base = worlds.reaching(when, false, true).world();
        String name = RowsSql.name(other.field().name());
        UnaryOperator<String> test =
                column -> cell.slot().firstCell() == other.slot().firstCell()
                        ? column + " = " + name
                        : column + " IN (SELECT " + name + " FROM "
                                + other.slot().table().name() + ")";
        add(
                base,
                when,
                cell,
                Edge.of(
                        "the same value as " + nameOf(other),
                        cell.field().dataType(),
                        base.value(other),
                        test,
                        Tier.MILD),
                Map.of(other, base.value(other)));
    }

    /** A divisor that is computed may be zero where none of its columns is. */
    private void zeroDivisor(Condition wish) {
        if (!(wish.holds() instanceof Call not && not.op().equals("untrue") && not.arg(0) instanceof Call zero)) {
            return;
        }
        Term divisor = zero.arg(0);
        List<Cell> cells = Worlds.cells(divisor.variables().stream()).toList();
        if (cells.isEmpty()
                || !done.add("zero"
                        + cells.stream().map(EdgeCases::placeOf).distinct().toList() + sqlOf(divisor))) {
            return;
        }
        World base = worlds.reaching(wish.when(), false, true).world();
        for (Cell cell : cells) {
            World probe = base.copy();
            Map<Cell, Object> others = new HashMap<>();
            divisor.variables().stream()
                    .filter(variable -> !variable.equals(cell))
                    .forEach(variable -> probe.freeze(variable, base.value(variable)));
            cells.stream().filter(other -> !other.equals(cell)).forEach(other -> others.put(other, base.value(other)));
            worlds.repair(probe).make(zero, true);
            Object value = probe.value(cell);
            if (probe.holds(zero) && base.holdAll(cell.slot().when())) {
                boolean oneRow = cells.stream()
                        .allMatch(
                                other -> other.slot().firstCell() == cell.slot().firstCell());
                UnaryOperator<String> test = column -> sqlOf(divisor)
                        .filter(unused -> oneRow)
                        .map(sql -> sql + " = 0")
                        .orElse(column + " IS NOT NULL");
                if (Values.number(value).filter(number -> number.signum() == 0).isEmpty()) {
                    add(
                            base,
                            wish.when(),
                            cell,
                            Edge.of(
                                    "a value that makes a divisor zero",
                                    cell.field().dataType(),
                                    value,
                                    test,
                                    Tier.MILD),
                            others);
                }
                return;
            }
        }
    }

    /** Of plain arithmetic only. */
    private static Optional<String> sqlOf(Term term) {
        if (term instanceof Cell cell) {
            return Optional.of(RowsSql.name(cell.field().name()));
        }
        if (term instanceof Call call) {
            return switch (call.op()) {
                case "cast" -> sqlOf(call.arg(0));
                case "+", "-", "*", "/" ->
                    sqlOf(call.arg(0))
                            .flatMap(left ->
                                    sqlOf(call.arg(1)).map(right -> "(" + left + " " + call.op() + " " + right + ")"));
                default -> Optional.empty();
            };
        }
        return term instanceof Term.Constant constant
                ? Values.number(constant.value()).map(Values::text)
                : Optional.empty();
    }

    private void add(World base, List<Term> when, Cell cell, Edge edge, Map<Cell, Object> held) {
        twisted(base, when, cell, edge, edge.value(), held).ifPresent(world -> {
            String column = RowsSql.name(cell.field().name());
            Optional<Misfit> misfit = misfitIn(world, cell);
            List<Supplier<Step>> milder = edge.milder().stream()
                    .flatMap(value -> Values.fitted(value, edge.type(), false).stream())
                    .<Supplier<Step>>map(step -> () -> {
                        String bound = (Values.compare(edge.value(), step).orElse(1) > 0 ? " > " : " < ")
                                + RowsSql.literal(step, edge.type());
                        return new Step(
                                worlds.caseOf(twisted(base, when, cell, edge, step, held)
                                        .orElse(base)),
                                edge.around().apply(column, name -> name + bound));
                    })
                    .toList();
            Case rows = worlds.caseOf(world);
            cases.add(new Case(
                    rows.own(),
                    rows.common(),
                    Optional.of(new Twist(
                            cell.slot().table(),
                            nameOf(cell) + edge.path(),
                            misfit.map(Misfit::kind).orElse(edge.kind()),
                            edge.value() == Values.Special.NULL ? "NULL" : RowsSql.literal(edge.value(), edge.type()),
                            misfit.map(found -> found.counted().apply(column))
                                    .orElseGet(() -> edge.around().apply(column, edge.test())),
                            edge.tier(),
                            cell.slot().shared() || troublesAnAggregate(world, cell),
                            worlds.caseOf(base),
                            milder))));
        });
    }

    private Optional<World> twisted(
            World base, List<Term> when, Cell cell, Edge edge, Object value, Map<Cell, Object> held) {
        return Values.fitted(
                        edge.put().apply(base.value(cell), value),
                        cell.field().dataType(),
                        cell.field().nullable())
                .map(fitted -> {
                    Map<Cell, Object> pins = new HashMap<>(held);
                    pins.put(cell, fitted);
                    return worlds.pinned(base, pins, when);
                })
                .filter(worlds::keepsGuarantees);
    }

    /** What the query itself says is wrong with the text, which is a better name for it than ours. */
    private Optional<Misfit> misfitIn(World world, Cell cell) {
        return puzzle.conditions.stream()
                .filter(wish ->
                        cell.kind() == Kind.TEXT && wish.weight() == Weight.WISH && world.value(cell) instanceof String)
                .filter(wish -> wish.holds().variables().contains(cell) && Repair.isBroken(wish, world))
                .flatMap(wish -> Forms.misfitOf(wish.holds()).stream())
                .findFirst();
    }

    private static String nameOf(Cell cell) {
        return cell.slot().table().name().replace("`", "") + "." + cell.field().name();
    }

    private static String placeOf(Cell cell) {
        return cell.slot().place() + "." + cell.column();
    }
}
