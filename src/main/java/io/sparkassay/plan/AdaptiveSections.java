package io.sparkassay.plan;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;

/**
 * Follows the headings under which Spark draws an adaptive plan's final tree and then its initial one. Where adaptive
 * plans are nested, Spark draws the inner one too far to the left, so its lines are moved back under their operator.
 */
final class AdaptiveSections {
    private static final int STEP = PlanTree.STEP;
    private static final Pattern LEAF = Pattern.compile(".*Scan.*|\\w*Range|Reused\\w+");
    private static final Pattern REFERS = Pattern.compile(Operator.CACHE + "|\\w*Subquery\\w*");

    /** The innermost is first. */
    private final Deque<Section> open = new ArrayDeque<>();

    private int lastColumn;

    private static final class Section {
        final int column;
        final int shift;
        final int cache;
        boolean initial;
        String last = "";
        boolean lastIsLeaf;

        Section(int column, int shift, int cache) {
            this.column = column;
            this.shift = shift;
            this.cache = cache;
        }

        /** In doubt a line is outside an initial tree, where it is judged. */
        boolean holds(int at, String name) {
            if (last.isEmpty() || (shift > 0 && !initial)) {
                return true;
            }
            if (at <= column || shift == 0) {
                return at > column;
            }
            int before = PlanTree.column(last);
            if (at <= before) {
                return last.charAt(at - STEP) == ':';
            }
            return at == before + STEP
                    ? !lastIsLeaf
                    : at == before + 2 * STEP
                            && (REFERS.matcher(name).matches() || last.startsWith(Operator.CACHE, before));
        }
    }

    /** Takes a heading. The cache is the line of the cached relation that the adaptive plan is in, or -1. */
    void heading(int column, boolean initial, int cache) {
        while (initial && !open.isEmpty() && open.element().initial) {
            open.pop();
        }
        if (!initial || open.isEmpty()) {
            open.stream().limit(1).forEach(outer -> outer.lastIsLeaf = true);
            open.push(new Section(column, initial ? 0 : Math.max(0, lastColumn + STEP - column), cache));
        }
        open.element().initial = initial;
        open.element().last = "";
    }

    /** Takes an operator's line, and gives the column in which the operator belongs. */
    int place(String line, String name) {
        int drawn = PlanTree.column(line);
        while (!open.isEmpty() && !open.element().holds(drawn, name)) {
            open.pop();
        }
        lastColumn = drawn;
        if (!open.isEmpty()) {
            Section section = open.element();
            section.last = line;
            section.lastIsLeaf = LEAF.matcher(name).matches();
            lastColumn += section.shift;
        }
        return lastColumn;
    }

    /** Whether the latest line is in an initial tree of this cached plan, or with -1 of the query itself. */
    boolean isInitial(int cache) {
        return open.stream().anyMatch(section -> section.initial && section.cache == cache);
    }
}
