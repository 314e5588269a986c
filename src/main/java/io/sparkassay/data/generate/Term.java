package io.sparkassay.data.generate;

import io.sparkassay.data.generate.Values.Special;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.types.StructField;

/** An expression of a query, followed back through every alias and view to the cells of generated rows. */
sealed interface Term {
    Term NULL = new Constant(Special.NULL);

    Set<Variable> variables();

    static Term of(long number) {
        return new Constant(BigDecimal.valueOf(number));
    }

    static Term call(String op, Term... args) {
        return new Call(op, List.of(args));
    }

    /** The value where the condition holds, and null elsewhere. */
    static Term when(Term condition, Term value) {
        return call("case", condition, value, NULL);
    }

    record Constant(Object value) implements Term {
        @Override
        public Set<Variable> variables() {
            return Set.of();
        }
    }

    /** What the solver may change. Its index is its place in a world. */
    sealed interface Variable extends Term {
        int index();

        @Override
        default Set<Variable> variables() {
            return Set.of(this);
        }
    }

    /** One column of one row. */
    record Cell(int index, Puzzle.Slot slot, int column) implements Variable {
        StructField field() {
            return slot.table().field(column);
        }

        Kind kind() {
            return Kind.of(field().dataType());
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Cell cell && cell.index == index;
        }

        @Override
        public int hashCode() {
            return index;
        }
    }

    /**
     * A choice of shape, such as which branch of a union a row takes, or whether a join finds a partner.
     *
     * @param usual the choice that a world starts with
     * @param varies whether some ordinary worlds start with another
     */
    record Choice(int index, int options, int usual, boolean varies) implements Variable {
        Term is(int option) {
            return call("=", this, of(option));
        }
    }

    /** A function or operator. Terms share their parts, so two calls are equal only if they are the same object. */
    final class Call implements Term {
        private final String op;
        private final List<Term> args;
        private final Set<Variable> variables = new LinkedHashSet<>();

        Call(String op, List<Term> args) {
            this.op = op;
            this.args = args;
            args.forEach(arg -> variables.addAll(arg.variables()));
        }

        String op() {
            return op;
        }

        List<Term> args() {
            return args;
        }

        Term arg(int index) {
            return index < args.size() ? args.get(index) : NULL;
        }

        @Override
        public Set<Variable> variables() {
            return Collections.unmodifiableSet(variables);
        }
    }
}
