package io.sparkassay.data.analysed;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the analysed plan out of EXPLAIN EXTENDED. */
public final class AnalysedPlan {
    /** Stands for a line break in a literal while the tree is read. */
    static final char BREAK = '\uE000';

    private static final Pattern SECTION =
            Pattern.compile("(?s)== Analyzed Logical Plan ==\\n(.*?)\\n\\n== Optimized Logical Plan ==");
    private static final Pattern LINE = Pattern.compile("((?:[ :]  )*[:+]- )?([A-Z]\\w*) ?(.*)", Pattern.DOTALL);
    private static final Pattern VIEW = Pattern.compile("\\(`((?:[^`]|``)*)`, \\[.*", Pattern.DOTALL);
    private static final Pattern SUBQUERY =
            Pattern.compile("\\b(?:scalar-subquery|exists|list|lateral-subquery)#(\\d+) \\[");
    private static final int INDENT = 3;

    private final Set<String> tables;
    private final List<String> literals;
    private final Map<String, String> names = new HashMap<>();

    private record Line(int depth, String name, String rest, List<Line> below) {}

    private AnalysedPlan(Set<String> tables, Collection<String> literals) {
        this.tables = tables;
        this.literals = literals.stream()
                .map(text -> text.replace('\n', BREAK))
                .filter(text -> !text.isEmpty())
                .distinct()
                .sorted(Comparator.comparingInt(text -> -text.length()))
                .toList();
    }

    /**
     * The root of the plan, if the text has one.
     *
     * @param tables the temporary views that stand for tables. Each becomes a leaf named Table, whose line is its name
     * @param literals the strings in the SQL. Spark prints them without quotes, so only these tell where one ends
     */
    public static Optional<Node> read(String explained, Set<String> tables, Collection<String> literals) {
        Matcher section = SECTION.matcher(explained);
        if (!section.find()) {
            return Optional.empty();
        }
        String text = section.group(1);
        for (String literal : literals) {
            text = literal.contains("\n") && !literal.isBlank()
                    ? text.replace(literal, literal.replace('\n', BREAK))
                    : text;
        }
        return tree(text).map(new AnalysedPlan(tables, literals)::node);
    }

    /** The first line is the schema. A line that starts no operator goes on with a literal of the line before. */
    private static Optional<Line> tree(String text) {
        List<String> lines = new ArrayList<>();
        for (String line : text.substring(text.indexOf('\n') + 1).split("\n", -1)) {
            if (lines.isEmpty() || line.matches("(?s)([ :]  )*[:+]- .*")) {
                lines.add(line);
            } else {
                lines.add(lines.remove(lines.size() - 1) + BREAK + line);
            }
        }
        List<Line> open = new ArrayList<>();
        for (String printed : lines) {
            Matcher parts = LINE.matcher(printed);
            if (parts.matches()) {
                Line line = new Line(parts.start(2) / INDENT, parts.group(2), parts.group(3), new ArrayList<>());
                open.removeIf(earlier -> earlier.depth() >= line.depth());
                if (!open.isEmpty()) {
                    open.get(open.size() - 1).below().add(line);
                }
                open.add(line);
            }
        }
        return open.stream().findFirst().filter(root -> root.depth() == 0);
    }

    /** Children come first, since they give the names of the columns that a line uses. */
    private Node node(Line line) {
        Matcher view = VIEW.matcher(line.rest());
        if (line.name().equals("View")
                && view.matches()
                && tables.contains(view.group(1).replace("``", "`"))) {
            return new Node(
                    "Table", view.group(1).replace("``", "`"), declared(line.rest()), List.of(), Map.of(), names);
        }
        List<Node> children = line.below().stream()
                .filter(below -> below.depth() == line.depth() + 1)
                .map(this::node)
                .toList();
        // Spark draws the plan of a subquery two levels in.
        List<Line> inner = line.below().stream()
                .filter(below -> below.depth() > line.depth() + 1)
                .toList();
        List<String> ids =
                SUBQUERY.matcher(line.rest()).results().map(id -> id.group(1)).toList();
        ids = ids.size() == inner.size() ? ids : ids.stream().distinct().toList();
        Map<String, Node> subqueries = new LinkedHashMap<>();
        for (int i = 0; i < Math.min(ids.size(), inner.size()); i++) {
            subqueries.put(ids.get(i), node(inner.get(i)));
        }
        List<Expr> items = switch (line.name()) {
            case "SubqueryAlias", "View", "CTERelationDef", "Distinct", "WithCTE" -> List.of();
            default ->
                children.isEmpty() ? declared(line.rest()) : new ExprParser(line.rest(), names, literals).items();
        };
        return new Node(line.name(), line.rest(), items, children, subqueries, names);
    }

    /** The columns of a leaf. */
    private List<Expr> declared(String line) {
        int start = line.indexOf('[');
        List<Expr> columns = new ArrayList<>();
        Matcher column = Pattern.compile("\\G(?:, ?)?(.+?)#(\\d+)L?(?=[,\\]])").matcher(line.substring(start + 1));
        while (start >= 0 && column.find()) {
            names.put(column.group(2), column.group(1));
            columns.add(Expr.leaf(Expr.COLUMN, column.group(2)));
        }
        return List.of(new Expr(Expr.LIST, "", columns));
    }
}
