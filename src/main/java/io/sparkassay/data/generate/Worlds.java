package io.sparkassay.data.generate;

import io.sparkassay.data.generate.Puzzle.Condition;
import io.sparkassay.data.generate.Puzzle.Slot;
import io.sparkassay.data.generate.Puzzle.Weight;
import io.sparkassay.data.generate.Repair.Outcome;
import io.sparkassay.data.generate.Term.Cell;
import io.sparkassay.data.generate.Term.Choice;
import io.sparkassay.data.generate.Term.Variable;
import io.sparkassay.data.generate.Values.Special;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Solves one puzzle again and again, each time with fresh keys. The same puzzle always gives the same worlds. */
final class Worlds {
    private static final long SEED = 26;
    private static final int FIRST_TRIES = 60;
    private static final int TRIES = 12;
    private static final int SWEEPS = 12;

    private final Puzzle puzzle;
    private final Map<String, List<List<String>>> given;
    private final Random random = new Random(SEED);
    private final Ordinary ordinary = new Ordinary(random);
    private final Map<String, Set<Integer>> columns = new HashMap<>();
    private final Map<Cell, Object> shared = new HashMap<>();
    private final List<Row> common;
    /** What even the best world breaks, so that no search goes on for more. */
    private final long floor;

    /** @param given by table, the rows of those that have their own, as text */
    Worlds(Puzzle puzzle, boolean allColumns, Map<String, List<List<String>>> given) {
        this.puzzle = puzzle;
        this.given = given;
        Stream<Variable> used = allColumns
                ? puzzle.variables.stream()
                : puzzle.used.stream().flatMap(term -> term.variables().stream());
        cells(used)
                .forEach(cell -> columns.computeIfAbsent(cell.slot().table().view(), unused -> new HashSet<>())
                        .add(cell.column()));
        Outcome first = best(List.of(), false, FIRST_TRIES, 0);
        floor = first.broken();
        cells(puzzle.variables.stream())
                .filter(cell -> cell.slot().shared())
                .forEach(cell -> shared.put(cell, first.world().value(cell)));
        common = rowsOf(first.world(), Slot::shared);
    }

    static Stream<Cell> cells(Stream<? extends Variable> variables) {
        return variables.filter(Cell.class::isInstance).map(Cell.class::cast);
    }

    boolean isUsed(Cell cell) {
        return columns.getOrDefault(cell.slot().table().view(), Set.of()).contains(cell.column());
    }

    boolean isAsGoodAsAny(Outcome outcome) {
        return outcome.broken() <= floor;
    }

    /** @param varied whether groups, unions and outer joins start in a random shape */
    Outcome reaching(List<Term> goal, boolean varied, boolean persistent) {
        return best(goal, varied, persistent ? TRIES : 2, floor);
    }

    /** The same world with other keys, which is far cheaper than solving anew. Failing that, a new one. */
    World rekeyed(World solved, List<Term> goal, boolean persistent) {
        World world = solved.copy();
        Map<Object, Object> fresh = new HashMap<>();
        for (Cell cell :
                cells(puzzle.variables.stream()).filter(puzzle.keys::contains).toList()) {
            if (world.holdAll(cell.slot().when())) {
                Values.fitted(
                                fresh.computeIfAbsent(world.value(cell), unused -> ordinary(cell)),
                                cell.field().dataType(),
                                false)
                        .ifPresent(key -> world.set(cell, key));
            }
        }
        Outcome mended = repair(world).solve(conditions(goal), SWEEPS / 3);
        return isAsGoodAsAny(mended) || !persistent
                ? mended.world()
                : reaching(goal, false, true).world();
    }

    /** The world with these cells held to these values, and the others mended around them. It keeps its shape. */
    World pinned(World base, Map<Cell, Object> pins, List<Term> goal) {
        World world = base.copy();
        puzzle.variables.stream()
                .filter(Choice.class::isInstance)
                .forEach(choice -> world.freeze(choice, world.value(choice)));
        pins.forEach(world::freeze);
        List<Condition> conditions = conditions(goal).stream()
                .filter(each -> each.weight() != Weight.WISH
                        || Collections.disjoint(each.holds().variables(), pins.keySet()))
                .toList();
        return repair(world).solve(conditions, SWEEPS / 3).world();
    }

    Repair repair(World world) {
        return new Repair(world, random, this::ordinary);
    }

    boolean keepsGuarantees(World world) {
        return puzzle.conditions.stream()
                .noneMatch(each -> each.weight() == Weight.GUARANTEE && Repair.isBroken(each, world));
    }

    Case caseOf(World world) {
        boolean usual =
                shared.keySet().stream().allMatch(cell -> world.value(cell).equals(shared.get(cell)));
        return new Case(
                rowsOf(world, slot -> !slot.shared()), usual ? common : rowsOf(world, Slot::shared), Optional.empty());
    }

    private Outcome best(List<Term> goal, boolean varied, int tries, long enough) {
        List<Condition> conditions = conditions(goal);
        Outcome best = repair(fresh(varied)).solve(conditions, SWEEPS);
        for (int i = 1; i < tries && best.broken() > enough; i++) {
            Outcome next = repair(fresh(varied || i % 2 == 0)).solve(conditions, SWEEPS);
            best = next.broken() < best.broken() ? next : best;
        }
        // Cells are filled when first read, and the copies of this world must agree on them.
        World world = best.world();
        cells(puzzle.variables.stream())
                .filter(cell -> isUsed(cell) && world.holdAll(cell.slot().when()))
                .forEach(world::value);
        return best;
    }

    private List<Condition> conditions(List<Term> goal) {
        return Stream.concat(
                        goal.stream().map(term -> new Condition(term, List.of(), Weight.GOAL, "")),
                        puzzle.conditions.stream())
                .toList();
    }

    private World fresh(boolean varied) {
        World world = new World(puzzle.variables.size(), variable -> ordinary((Cell) variable));
        for (Variable variable : puzzle.variables) {
            if (variable instanceof Choice choice) {
                world.set(
                        choice,
                        BigDecimal.valueOf(
                                varied && choice.varies() ? random.nextInt(choice.options()) : choice.usual()));
            }
        }
        for (Slot slot : puzzle.slots) {
            List<List<String>> rows = given.getOrDefault(slot.table().view(), List.of());
            if (!rows.isEmpty()) {
                List<String> row = rows.get(random.nextInt(rows.size()));
                puzzle.cellsOf(slot)
                        .forEach(cell -> world.freeze(
                                cell,
                                Optional.ofNullable(row.get(cell.column()))
                                        .map(text -> Values.fitted(
                                                        text, cell.field().dataType(), true)
                                                .orElse(Special.UNKNOWN))
                                        .orElse(Special.NULL)));
            }
        }
        shared.forEach(world::freeze);
        return world;
    }

    private Object ordinary(Cell cell) {
        return ordinary.of(cell.field().dataType(), puzzle.keys.contains(cell));
    }

    private List<Row> rowsOf(World world, Predicate<Slot> wanted) {
        Map<Integer, Integer> extra = new HashMap<>();
        for (Puzzle.Repeat repeat : puzzle.repeats) {
            repeat.slots().stream()
                    .filter(slot -> world.holdAll(slot.when()) && isGenerated(slot))
                    .findFirst()
                    .ifPresent(slot -> extra.merge(
                            slot.firstCell(), ((BigDecimal) world.value(repeat.extra())).intValue(), Math::max));
        }
        List<Row> rows = new ArrayList<>();
        for (Slot slot : puzzle.slots) {
            if (wanted.test(slot) && isGenerated(slot) && world.holdAll(slot.when())) {
                Map<Integer, Object> cells = new TreeMap<>();
                puzzle.cellsOf(slot).stream()
                        .filter(this::isUsed)
                        .forEach(cell -> cells.put(cell.column(), world.value(cell)));
                rows.addAll(Collections.nCopies(
                        1 + extra.getOrDefault(slot.firstCell(), 0),
                        new Row(slot.table().view(), cells)));
            }
        }
        return rows;
    }

    private boolean isGenerated(Slot slot) {
        return !given.containsKey(slot.table().view());
    }
}
