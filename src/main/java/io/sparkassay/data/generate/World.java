package io.sparkassay.data.generate;

import io.sparkassay.data.generate.Term.Variable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** One answer to a puzzle, or a try at one: a value for each of its variables. */
final class World {
    private final Object[] values;
    /** When each was last changed. A repair prefers to change what has been left alone for longest. */
    private final int[] changed;

    private final BitSet frozen;
    private final Function<Variable, Object> initial;
    /** The values of calls since the last change. Terms share so many parts that working each out anew takes minutes. */
    private Map<Term.Call, Object> workedOut = new HashMap<>();

    private int clock;

    World(int size, Function<Variable, Object> initial) {
        this(new Object[size], new int[size], new BitSet(), initial);
    }

    private World(Object[] values, int[] changed, BitSet frozen, Function<Variable, Object> initial) {
        this.values = values;
        this.changed = changed;
        this.frozen = frozen;
        this.initial = initial;
    }

    World copy() {
        World copy = new World(values.clone(), changed.clone(), (BitSet) frozen.clone(), initial);
        copy.clock = clock;
        return copy;
    }

    Object value(Term term) {
        if (term instanceof Variable variable) {
            if (values[variable.index()] == null) {
                values[variable.index()] = initial.apply(variable);
            }
            return values[variable.index()];
        }
        if (term instanceof Term.Call call) {
            Object value = workedOut.get(call);
            if (value == null) {
                value = Functions.apply(call, this);
                workedOut.put(call, value);
            }
            return value;
        }
        return ((Term.Constant) term).value();
    }

    boolean holds(Term condition) {
        Object value = value(condition);
        return value.equals(true) || value.equals("true");
    }

    boolean holdAll(List<Term> conditions) {
        for (Term condition : conditions) {
            if (!holds(condition)) {
                return false;
            }
        }
        return true;
    }

    /** False if the variable is frozen. */
    boolean set(Variable variable, Object value) {
        if (frozen.get(variable.index())) {
            return false;
        }
        values[variable.index()] = value;
        changed[variable.index()] = ++clock;
        workedOut = new HashMap<>();
        return true;
    }

    void freeze(Variable variable, Object value) {
        frozen.clear(variable.index());
        set(variable, value);
        frozen.set(variable.index());
    }

    /** When any cell of the term was last changed, or the largest number if none of its variables can be. */
    int lastChange(Term term) {
        int last = 0;
        boolean free = false;
        for (Variable variable : term.variables()) {
            free |= !frozen.get(variable.index());
            last = variable instanceof Term.Cell ? Math.max(last, changed[variable.index()]) : last;
        }
        return free ? last : Integer.MAX_VALUE;
    }
}
