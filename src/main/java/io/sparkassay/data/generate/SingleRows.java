package io.sparkassay.data.generate;

import io.sparkassay.data.analysed.Node;
import io.sparkassay.data.generate.Puzzle.Condition;
import io.sparkassay.data.generate.Puzzle.Slot;
import io.sparkassay.data.generate.Puzzle.Weight;
import io.sparkassay.data.generate.Term.Call;
import io.sparkassay.data.generate.Term.Cell;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows behind subqueries that must give one value. A second row that passed such a subquery's filter would fail it. */
final class SingleRows {
    private final Puzzle puzzle;
    private final Map<String, Term> values = new HashMap<>();
    private final IdentityHashMap<Node, String> filtersOfTables = new IdentityHashMap<>();
    private final Map<String, Slot> slots = new HashMap<>();
    private final List<Filtered> filtered = new ArrayList<>();

    private record Filtered(Slot slot, Term filter) {}

    SingleRows(Puzzle puzzle) {
        this.puzzle = puzzle;
    }

    /** The value of a subquery, which is unfolded unless an equal one has been. */
    Term valueOf(Node plan, Supplier<Term> unfolded) {
        Term known = values.get(textOf(plan.all()));
        if (known != null) {
            return known;
        }
        List<Node> tables = plan.all().filter(node -> node.isNamed("Table")).toList();
        if (tables.size() == 1) {
            filtersOfTables.put(tables.get(0), textOf(plan.all().filter(node -> node.isNamed("Table", "Filter"))));
        }
        int firstSlot = puzzle.slots.size();
        int firstCondition = puzzle.conditions.size();
        Term value = unfolded.get();
        List<Term> filter = puzzle.conditions.stream()
                .skip(firstCondition)
                .filter(each -> each.weight() == Weight.QUERY)
                .map(Condition::holds)
                .toList();
        if (puzzle.slots.size() == firstSlot + 1 && !filter.isEmpty()) {
            filtered.add(new Filtered(puzzle.slots.get(firstSlot), new Call("and", filter)));
        }
        values.put(textOf(plan.all()), value);
        return value;
    }

    /** Subqueries that filter one table alike have the same row, whatever they compute from it. */
    Slot slotOf(Node table, Supplier<Slot> fresh) {
        String filter = filtersOfTables.get(table);
        return filter == null ? fresh.get() : slots.computeIfAbsent(filter, unused -> fresh.get());
    }

    /** Requires of every other row of such a table that it does not pass the filter. */
    void keepOthersOut() {
        for (Filtered one : filtered) {
            puzzle.slots.stream()
                    .filter(other ->
                            !other.shared() && other.table().equals(one.slot().table()))
                    .forEach(other -> puzzle.require(
                            Term.call("untrue", on(other, one.filter())), other.when(), Weight.QUERY, ""));
        }
    }

    private Term on(Slot row, Term term) {
        if (term instanceof Call call) {
            return new Call(
                    call.op(), call.args().stream().map(arg -> on(row, arg)).toList());
        }
        return term instanceof Cell cell && cell.slot().table().equals(row.table())
                ? puzzle.cellsOf(row).get(cell.column())
                : term;
    }

    private static String textOf(Stream<Node> nodes) {
        return nodes.map(node -> node.name() + node.line())
                .collect(Collectors.joining())
                .replaceAll("#\\d+", "");
    }
}
