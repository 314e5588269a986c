package io.sparkassay.data.generate;

import io.sparkassay.data.analysed.Expr;
import io.sparkassay.data.analysed.Node;
import io.sparkassay.data.generate.Puzzle.Branch;
import io.sparkassay.data.generate.Puzzle.Condition;
import io.sparkassay.data.generate.Puzzle.Slot;
import io.sparkassay.data.generate.Repair.Outcome;
import io.sparkassay.data.generate.Term.Call;
import io.sparkassay.data.generate.Term.Cell;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the cases for one query: rows that get through its joins and filters, and into each of its branches. */
public final class Generator {
    private static final int VARIED_WORLDS = 12;
    private static final int MOST_INSTANCES = 8;
    private static final int MOST_AT_ONCE = 400;
    private static final int LARGEST_PRODUCT = 40_000;

    private final Puzzle puzzle;
    private final Worlds worlds;
    private final List<Goal> goals = new ArrayList<>();
    private final List<World> solved = new ArrayList<>();
    private final Set<String> unreached = new LinkedHashSet<>();

    /**
     * A place in the query that rows should reach.
     *
     * @param when what holds in a world that reaches it
     * @param cells those whose edge cases are tried there
     * @param world one that reaches it, or comes nearest
     * @param attainable whether a world that reaches it was as good as any
     */
    record Goal(List<Term> when, List<Cell> cells, World world, boolean attainable) {}

    /** @param shown its name in a finding, or nothing */
    private record Place(List<Term> when, List<Cell> cells, String shown) {}

    /**
     * What is known of a query's tables. Each map has the view that stands for a table as its key.
     *
     * @param guarantees the plan of a query that filters the table by what its rows always satisfy
     * @param given some rows, as text, of the tables that keep their own
     * @param allColumns whether the columns that the query does not use get values too
     */
    public record Inputs(
            Map<String, TableShape> tables,
            Map<String, Node> guarantees,
            Map<String, List<List<String>>> given,
            boolean allColumns) {}

    public Generator(Node plan, Inputs inputs) {
        puzzle = Unfolder.unfold(plan, inputs.tables(), inputs.guarantees());
        worlds = new Worlds(puzzle, inputs.allColumns(), inputs.given());
        IntStream.range(0, VARIED_WORLDS)
                .forEach(i ->
                        solved.add(worlds.reaching(List.of(), i % 2 == 1, true).world()));
        puzzle.slots.stream()
                .collect(Collectors.groupingBy(Slot::place, LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(same -> aimAt(same.stream()
                        .map(slot -> new Place(slot.when(), puzzle.cellsOf(slot), ""))
                        .toList()));
        IdentityHashMap<Expr, List<Place>> bySource = new IdentityHashMap<>();
        List<List<Place>> branches = new ArrayList<>();
        for (Branch branch : puzzle.branches) {
            if (branch.value() != Term.NULL) {
                bySource.computeIfAbsent(branch.source(), unused -> {
                            branches.add(new ArrayList<>());
                            return branches.get(branches.size() - 1);
                        })
                        .add(new Place(branch.when(), cellsIn(branch.value()), branch.shown()));
            }
        }
        branches.forEach(this::aimAt);
        puzzle.conditions.stream()
                .filter(each -> !each.shown().isEmpty() && each.when().isEmpty())
                .collect(Collectors.groupingBy(Condition::shown, LinkedHashMap::new, Collectors.toList()))
                .forEach((shown, same) -> {
                    if (same.stream().noneMatch(this::isEverMet)) {
                        unreached.add("what comes after " + shown);
                    }
                });
    }

    /** Rows that should trouble no engine. */
    public List<Case> ordinary() {
        return solved.stream()
                .filter(worlds::keepsGuarantees)
                .map(worlds::caseOf)
                .toList();
    }

    /** Each has one hard value, and is ordinary otherwise. */
    public List<Case> edges() {
        return new EdgeCases(puzzle, worlds).at(goals);
    }

    /** The expressions that no row is known to reach. */
    public List<String> unreached() {
        return List.copyOf(unreached);
    }

    /** The conditions of which only Spark can tell whether the rows meet them. */
    public List<String> guessed() {
        return puzzle.conditions.stream()
                .filter(each -> !each.shown().isEmpty())
                .filter(each -> goals.stream()
                        .map(Goal::world)
                        .anyMatch(world ->
                                world.holdAll(each.when()) && world.value(each.holds()) == Values.Special.UNKNOWN))
                .map(Condition::shown)
                .distinct()
                .toList();
    }

    /** Whether it has an aggregate without keys, which gives a row even where it takes none. */
    public boolean hasATotal() {
        return !puzzle.totalled.isEmpty();
    }

    /** What the query reads, and no generated row stands in for. */
    public List<String> foreign() {
        return List.copyOf(puzzle.foreign);
    }

    /** How many cases one run can take. Tables that join by no key multiply their rows. */
    public int mostAtOnce() {
        List<Set<Integer>> parts = puzzle.slots.stream()
                .filter(slot -> !slot.shared() && slot.when().isEmpty() && !puzzle.totalled.contains(slot.firstCell()))
                .map(slot -> Set.of(slot.firstCell()))
                .collect(Collectors.toCollection(ArrayList::new));
        puzzle.conditions.stream()
                .flatMap(condition -> equalitiesIn(condition.holds()))
                .forEach(equality -> {
                    Set<Integer> joined = Worlds.cells(equality.variables().stream())
                            .map(cell -> cell.slot().firstCell())
                            .collect(Collectors.toCollection(HashSet::new));
                    List<Set<Integer>> touched = parts.stream()
                            .filter(part -> !Collections.disjoint(part, joined))
                            .toList();
                    parts.removeAll(touched);
                    touched.forEach(joined::addAll);
                    parts.addAll(touched.isEmpty() ? List.of() : List.of(joined));
                });
        return (int) Math.max(
                VARIED_WORLDS, Math.min(MOST_AT_ONCE, Math.pow(LARGEST_PRODUCT, 1.0 / Math.max(1, parts.size()))));
    }

    private static Stream<Term> equalitiesIn(Term condition) {
        if (condition instanceof Call call
                && (call.op().equals("and") || call.op().equals("or"))) {
            return call.args().stream().flatMap(Generator::equalitiesIn);
        }
        return Stream.of(condition)
                .filter(term -> term instanceof Call call
                        && (call.op().equals("=") || call.op().equals("<=>")));
    }

    /** A WITH query is unfolded at each use, and only some of those may let a row through a given part of it. */
    private void aimAt(List<Place> instances) {
        Place chosen = instances.get(0);
        Outcome best = worlds.reaching(chosen.when(), false, true);
        for (int i = 1; i < Math.min(instances.size(), MOST_INSTANCES) && !worlds.isAsGoodAsAny(best); i++) {
            Outcome next = worlds.reaching(instances.get(i).when(), false, true);
            chosen = next.broken() < best.broken() ? instances.get(i) : chosen;
            best = next.broken() < best.broken() ? next : best;
        }
        if (!chosen.shown().isEmpty()
                && !(best.world().holdAll(chosen.when()) && worlds.keepsGuarantees(best.world()))) {
            unreached.add(chosen.shown());
        }
        if (!chosen.when().isEmpty()) {
            solved.add(best.world());
        }
        goals.add(new Goal(chosen.when(), chosen.cells(), best.world(), worlds.isAsGoodAsAny(best)));
    }

    private boolean isEverMet(Condition condition) {
        return solved.stream()
                .anyMatch(world -> world.holdAll(condition.when())
                        && !Repair.isBroken(condition, world)
                        && worlds.keepsGuarantees(world));
    }

    /** A test that only compares cells does the same in a branch as anywhere else, so it needs no cases of its own. */
    private static List<Cell> cellsIn(Term value) {
        return value instanceof Call && isPlainTest(value)
                ? List.of()
                : Worlds.cells(value.variables().stream()).toList();
    }

    private static boolean isPlainTest(Term term) {
        return !(term instanceof Call call)
                || call.variables().isEmpty()
                || (Resolver.PLAIN_TESTS.contains(call.op())
                        && call.args().stream().allMatch(Generator::isPlainTest));
    }
}
