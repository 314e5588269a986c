package io.sparkassay.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the operators out of one tree as Spark draws it. */
final class PlanTree {
    static final int STEP = 3;
    private static final int OUTSIDE = Integer.MAX_VALUE;
    private static final Pattern BRANCH = Pattern.compile("[ :|]*[+:]- ");
    private static final Pattern INDENT = Pattern.compile("[ :|]*");
    private static final Pattern HEADING = Pattern.compile("== (Initial|Current|Final) Plan ==");
    private static final Pattern SUBQUERY = Pattern.compile("\\w*Subquery(?!Alias)\\w*");
    private static final Pattern NAME = Pattern.compile("[!'*]?(?:\\(\\d+\\))? ?(\\w*Execute \\w+|Scan In-memory"
            + "|\\w*Scan (?!\\w+[#.])[A-Za-z]\\w*(?=[ \\[]|$)|[A-Za-z]\\w*)");

    final List<Operator> operators = new ArrayList<>();
    final List<Operator> initial = new ArrayList<>();

    private final boolean isSubquery;
    /** The operators above the next line, by their column. */
    private final NavigableMap<Integer, Operator> above = new TreeMap<>();

    private final AdaptiveSections sections = new AdaptiveSections();

    private int skippedFrom = OUTSIDE;

    /** Reads the lines from the index {@code from} up to, and not including, {@code to}. */
    PlanTree(List<String> lines, int from, int to, boolean isSubquery) {
        this.isSubquery = isSubquery;
        for (int start = from, end; start < to; start = end) {
            StringBuilder node = new StringBuilder(lines.get(start));
            for (end = start + 1; end < to && !follows(lines.get(end), node.toString()); end++) {
                node.append('\n').append(lines.get(end));
            }
            read(node.toString(), start);
        }
    }

    static String nameIn(String description) {
        Matcher name = NAME.matcher(description);
        return name.lookingAt() ? name.group(1) : description;
    }

    /** Whether the line starts the next node, and is not more of a string in this one. */
    private static boolean follows(String line, String node) {
        int at = column(node);
        if (HEADING.matcher(node.substring(at)).matches()) {
            return true;
        }
        if (!BRANCH.matcher(line).lookingAt()) {
            return false;
        }
        int next = column(line);
        boolean fits = next > at
                ? next <= at + 2 * STEP
                : (next >= STEP && node.charAt(next - STEP) == ':')
                        || HEADING.matcher(line.substring(next)).matches();
        // A string is always printed inside brackets. In doubt the line is a node, so that none is hidden.
        return fits || count(node, "([") <= count(node, ")]");
    }

    private static long count(String text, String marks) {
        return text.chars().filter(each -> marks.indexOf(each) >= 0).count();
    }

    static int column(String line) {
        Matcher branch = BRANCH.matcher(line);
        Matcher indent = INDENT.matcher(line);
        return branch.lookingAt() ? branch.end() : indent.lookingAt() ? indent.end() : 0;
    }

    private void read(String node, int line) {
        String content = node.substring(column(node)).strip();
        if (content.isEmpty()) {
            return;
        }
        if (HEADING.matcher(content).matches()) {
            int cache = above.isEmpty() ? -1 : above.lastEntry().getValue().cache();
            sections.heading(column(node), content.contains("Initial"), cache);
            return;
        }
        String name = nameIn(content);
        int column = sections.place(node, name);
        if (column > skippedFrom) {
            return;
        }
        skippedFrom = OUTSIDE;
        above.tailMap(column, true).clear();
        boolean startsSubquery = SUBQUERY.matcher(name).matches();
        Map.Entry<Integer, Operator> parent = above.lastEntry();
        if (parent != null && !startsSubquery && isLogical(name, column - parent.getKey(), parent.getValue())) {
            skippedFrom = column;
            return;
        }
        boolean inSubquery = isSubquery
                || startsSubquery
                || (parent != null && parent.getValue().inSubquery());
        Operator operator =
                new Operator(name, content, "", line, inSubquery, parent == null ? null : parent.getValue());
        above.put(column, operator);
        (sections.isInitial(operator.cache()) ? initial : operators).add(operator);
    }

    /** Two steps in, Spark draws what an operator only refers to. Of that, only a cached plan is physical. */
    private static boolean isLogical(String name, int indent, Operator parent) {
        return parent.plainName().equals("EmptyRelation")
                || (indent > STEP
                        && !name.equals(Operator.CACHE)
                        && !parent.name().equals(Operator.CACHE));
    }
}
