package io.sparkassay.data.generate;

import io.sparkassay.data.analysed.Expr;
import io.sparkassay.data.generate.Term.Cell;
import io.sparkassay.data.generate.Term.Choice;
import io.sparkassay.data.generate.Term.Variable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What it takes for a few rows to yield one row of a query's result: a row for each use of a table, and conditions. */
final class Puzzle {
    final List<Variable> variables = new ArrayList<>();
    final List<Slot> slots = new ArrayList<>();
    final List<Condition> conditions = new ArrayList<>();
    final List<Branch> branches = new ArrayList<>();
    final List<Repeat> repeats = new ArrayList<>();
    /** The expressions on which the result depends. */
    final List<Term> used = new ArrayList<>();
    /** The cells by which rows join or group, which must differ from world to world. */
    final Set<Variable> keys = new HashSet<>();
    /** The first cells of the rows under an aggregate without keys, which gives one row however many it takes. */
    final Set<Integer> totalled = new HashSet<>();
    /** The choices of how many rows a group has. A term that depends on one is an aggregate. */
    final Set<Variable> groupSizes = new HashSet<>();

    /** What the query reads that is not generated. */
    final Set<String> foreign = new LinkedHashSet<>();

    /**
     * One row of a table.
     *
     * @param place which of the plan's uses of a table it stands for
     * @param when all of these hold in a world that has the row
     * @param shared whether all worlds have the same one, as a subquery that must give one value needs
     */
    record Slot(TableShape table, int place, int firstCell, List<Term> when, boolean shared) {}

    /** How much a condition matters where not all can hold. */
    enum Weight {
        /** An ordinary row has text that parses, and no divisor of zero. */
        WISH(1),
        QUERY(10),
        GOAL(1_000),
        GUARANTEE(100_000);

        final int points;

        Weight(int points) {
            this.points = points;
        }
    }

    /** @param when the condition counts only where all of these hold */
    record Condition(Term holds, List<Term> when, Weight weight, String shown) {}

    /** A part of an expression that is computed only for some rows. */
    record Branch(Expr source, String shown, Term value, List<Term> when) {}

    /** How often one of these rows is there, to make a group large enough. */
    record Repeat(Choice extra, List<Slot> slots) {}

    Slot slot(TableShape table, int place, List<Term> when, boolean shared) {
        Slot slot = new Slot(table, place, variables.size(), when, shared);
        IntStream.range(0, table.width()).forEach(column -> variables.add(new Cell(variables.size(), slot, column)));
        slots.add(slot);
        return slot;
    }

    List<Cell> cellsOf(Slot slot) {
        return variables
                .subList(slot.firstCell(), slot.firstCell() + slot.table().width())
                .stream()
                .map(Cell.class::cast)
                .toList();
    }

    Choice choice(int options, int usual, boolean varies) {
        Choice choice = new Choice(variables.size(), options, usual, varies);
        variables.add(choice);
        return choice;
    }

    /** Each part of an AND becomes a condition of its own, so that one which cannot hold leaves the others in force. */
    void require(Term holds, List<Term> when, Weight weight, String shown) {
        if (holds instanceof Term.Call and && and.op().equals("and")) {
            and.args().forEach(part -> require(part, when, weight, shown));
        } else {
            conditions.add(new Condition(holds, when, weight, shown));
            if (weight != Weight.WISH) {
                used.add(holds);
            }
        }
    }
}
