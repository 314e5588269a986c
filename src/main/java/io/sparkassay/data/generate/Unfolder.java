package io.sparkassay.data.generate;

import static io.sparkassay.data.generate.Resolver.plus;

import io.sparkassay.data.analysed.Expr;
import io.sparkassay.data.analysed.Node;
import io.sparkassay.data.generate.Puzzle.Weight;
import io.sparkassay.data.generate.Term.Choice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes a puzzle of a plan. Each operator gives the terms of one row of its output, and adds what that row needs. */
final class Unfolder {
    /** Each aggregate doubles the rows below it, so beyond this many a group has no second row. */
    private static final int MOST_SLOTS = 300;

    private static final int LARGEST_GROUP = 60;

    private final Puzzle puzzle = new Puzzle();
    private final Map<String, TableShape> tables;
    private final Map<String, Node> guarantees;
    private final Map<String, Node> definitions = new HashMap<>();
    private final IdentityHashMap<Node, Integer> places = new IdentityHashMap<>();
    private final SingleRows singleRows = new SingleRows(puzzle);

    /** A row of an operator's output, with its columns' ids in order. */
    private record Row(List<String> ids, Map<String, Term> terms) {
        static Row of(List<String> ids, List<Term> terms) {
            Map<String, Term> byId = new HashMap<>();
            IntStream.range(0, Math.min(ids.size(), terms.size())).forEach(i -> byId.put(ids.get(i), terms.get(i)));
            return new Row(ids, byId);
        }

        /** The row that is chosen, under the ids of the first. */
        static Row oneOf(Choice choice, List<Row> rows) {
            List<Term> columns = new ArrayList<>();
            for (int column = 0; column < rows.get(0).ids().size(); column++) {
                List<Term> args = new ArrayList<>();
                for (int i = 0; i < rows.size(); i++) {
                    args.addAll(List.of(choice.is(i), rows.get(i).value(column)));
                }
                columns.add(new Term.Call("case", plus(args, Term.NULL)));
            }
            return of(rows.get(0).ids(), columns);
        }

        List<Term> values() {
            return ids.stream()
                    .map(id -> terms.getOrDefault(id, Term.call(Expr.UNREAD)))
                    .toList();
        }

        Term value(int index) {
            return index < ids.size() ? values().get(index) : Term.call(Expr.UNREAD);
        }

        Row map(UnaryOperator<Term> change) {
            return of(ids, values().stream().map(change).toList());
        }

        Row beside(Row other) {
            return of(
                    Stream.concat(ids.stream(), other.ids.stream()).toList(),
                    Stream.concat(values().stream(), other.values().stream()).toList());
        }
    }

    /** @param outer the columns of the enclosing queries */
    private record Scope(List<Term> when, Map<String, Term> outer, boolean shared) {
        Scope given(Term condition) {
            return new Scope(plus(when, condition), outer, shared);
        }
    }

    private Unfolder(Map<String, TableShape> tables, Map<String, Node> guarantees) {
        this.tables = tables;
        this.guarantees = guarantees;
    }

    /** @param guarantees by table, the plan of a query that filters it by what its rows always satisfy */
    static Puzzle unfold(Node plan, Map<String, TableShape> tables, Map<String, Node> guarantees) {
        Unfolder unfolder = new Unfolder(tables, guarantees);
        unfolder.puzzle.used.addAll(
                unfolder.row(plan, new Scope(List.of(), Map.of(), false)).values());
        unfolder.singleRows.keepOthersOut();
        return unfolder.puzzle;
    }

    private Row row(Node node, Scope scope) {
        return switch (node.name()) {
            case "Table" -> table(node, scope);
            case "Project" -> projected(node.list(0), resolver(node, row(node.child(0), scope), scope), scope);
            case "Filter" -> filtered(node, node.items().get(0), row(node.child(0), scope), scope);
            case "Join" -> join(node, scope);
            case "Aggregate", "Window" -> grouped(node, scope);
            case "Union" -> union(node, scope);
            case "Intersect", "Except" -> matched(node, scope);
            case "Generate" -> generated(node, scope);
            case "Expand" -> expanded(node, scope);
            case "WithCTE" -> {
                node.children().stream()
                        .filter(child -> child.isNamed("CTERelationDef"))
                        .forEach(child -> definitions.put(child.line().split(",", -1)[0], child));
                yield row(node.child(node.children().size() - 1), scope);
            }
            case "CTERelationRef" ->
                Optional.ofNullable(definitions.get(node.line().split(",", -1)[0]))
                        .map(definition -> Row.of(
                                idsOf(node.list(0)), row(definition, scope).values()))
                        .orElseGet(() -> Row.of(idsOf(node.list(0)), List.of()));
            default -> other(node, scope);
        };
    }

    /** Any other operator is taken to pass its input on, and to depend on every column that it names. */
    private Row other(Node node, Scope scope) {
        if (node.children().isEmpty()) {
            if (!node.isNamed("OneRowRelation", "Range", "LocalRelation", "UnionLoopRef")) {
                puzzle.foreign.add(
                        node.name() + " " + node.line().split("\\[", -1)[0].strip());
            }
            return Row.of(idsOf(node.list(0)), List.of());
        }
        Row input = node.children().stream()
                .map(child -> row(child, scope))
                .reduce(Row::beside)
                .orElseThrow();
        Resolver resolver = resolver(node, input, scope);
        puzzle.used.addAll(resolved(node.items(), resolver, scope));
        node.subqueries().values().stream()
                .filter(unused -> node.isNamed("LateralJoin"))
                .forEach(lateral ->
                        puzzle.used.addAll(row(lateral, new Scope(scope.when(), resolver.columns(), scope.shared()))
                                .values()));
        if (node.isNamed("Distinct", "Deduplicate")) {
            puzzle.used.addAll(input.values());
        }
        return input;
    }

    private Row table(Node node, Scope scope) {
        TableShape table = Optional.ofNullable(tables.get(node.line())).orElseThrow();
        int place = places.computeIfAbsent(node, unused -> places.size());
        List<Term> cells = List.copyOf(
                puzzle.cellsOf(singleRows.slotOf(node, () -> puzzle.slot(table, place, scope.when(), scope.shared()))));
        Optional.ofNullable(guarantees.get(table.view())).ifPresent(plan -> {
            Node leaf =
                    plan.all().filter(each -> each.isNamed("Table")).findFirst().orElseThrow();
            Resolver own = new Resolver(
                    new Puzzle(), Row.of(idsOf(leaf.list(0)), cells).terms(), (expr, when) -> Optional.empty());
            plan.all()
                    .filter(each -> each.isNamed("Filter"))
                    .forEach(filter -> puzzle.require(
                            own.resolve(filter.items().get(0), List.of()), scope.when(), Weight.GUARANTEE, ""));
        });
        return Row.of(idsOf(node.list(0)), cells);
    }

    private Row filtered(Node node, Expr condition, Row input, Scope scope) {
        if (condition.is("and")) {
            condition.args().forEach(part -> filtered(node, part, input, scope));
        } else {
            puzzle.require(
                    resolver(node, input, scope).resolve(condition, scope.when()),
                    scope.when(),
                    Weight.QUERY,
                    condition.shown());
        }
        return input;
    }

    private Row join(Node node, Scope scope) {
        String type = node.items().get(0).text();
        boolean anti = type.equals("LeftAnti");
        boolean keepsRight = type.equals("RightOuter");
        Optional<Term> partner = anti || type.endsWith("Outer")
                ? Optional.of(puzzle.choice(2, anti ? 0 : 1, !anti).is(1))
                : Optional.empty();
        Scope matched = partner.map(scope::given).orElse(scope);
        Row left = row(node.child(0), keepsRight ? matched : scope);
        Row right = row(node.child(1), keepsRight ? scope : matched);
        node.items().stream().skip(1).limit(1).forEach(on -> filtered(node, on, left.beside(right), matched));
        if (anti || type.equals("LeftSemi")) {
            return left;
        }
        UnaryOperator<Term> optional =
                term -> partner.map(found -> Term.when(found, term)).orElse(term);
        return keepsRight ? left.map(optional).beside(right) : left.beside(right.map(optional));
    }

    private Row grouped(Node node, Scope scope) {
        boolean window = node.isNamed("Window");
        int before = puzzle.slots.size();
        Row input = row(node.child(0), scope);
        Resolver first = resolver(node, input, scope);
        Choice extra = puzzle.choice(window ? 1 : LARGEST_GROUP, 0, false);
        puzzle.repeats.add(new Puzzle.Repeat(extra, List.copyOf(puzzle.slots.subList(before, puzzle.slots.size()))));
        boolean room = puzzle.slots.size() < MOST_SLOTS;
        Term two = puzzle.choice(room ? 2 : 1, 0, room).is(1);
        puzzle.groupSizes.add(extra);
        puzzle.groupSizes.addAll(two.variables());
        Resolver second = room ? resolver(node, row(node.child(0), scope.given(two)), scope) : first;
        // Spark prints no empty list, so an aggregate with one list has no keys, and a window's last list may be its
        // order.
        List<Expr> keys = window ? node.list(1) : node.list(1).isEmpty() ? List.of() : node.list(0);
        boolean partitions = !window || !node.list(2).isEmpty() || !node.line().matches("(?s).* NULLS (FIRST|LAST)]");
        if (!window && keys.isEmpty()) {
            puzzle.slots.stream().skip(before).forEach(slot -> puzzle.totalled.add(slot.firstCell()));
        }
        for (Expr key : keys) {
            Term value = first.resolve(key, scope.when());
            puzzle.used.add(value);
            if (partitions) {
                first.keyBy(value);
                puzzle.require(
                        Term.call("<=>", value, second.resolve(key, plus(scope.when(), two))),
                        plus(scope.when(), two),
                        Weight.QUERY,
                        "");
            }
        }
        puzzle.used.addAll(resolved(node.list(2), first, scope));
        Aggregates aggregates = new Aggregates(first, second, two, extra);
        Resolver group = new Resolver(
                puzzle,
                first.columns(),
                (expr, when) -> aggregates
                        .resolve(expr, scope.when())
                        .or(() -> first.special().apply(expr, when)));
        return window
                ? input.beside(projected(node.list(0), group, scope))
                : projected(node.list(node.list(1).isEmpty() ? 0 : 1), group, scope);
    }

    private Row union(Node node, Scope scope) {
        Choice branch = puzzle.choice(node.children().size(), 0, true);
        List<Row> rows = IntStream.range(0, node.children().size())
                .mapToObj(i -> row(node.child(i), scope.given(branch.is(i))))
                .toList();
        return Row.oneOf(branch, rows);
    }

    /** ROLLUP and UNPIVOT make several rows of each, and a column may be in only one of them. */
    private Row expanded(Node node, Scope scope) {
        Resolver input = resolver(node, row(node.child(0), scope), scope);
        return Row.oneOf(
                puzzle.choice(node.list(0).size(), 0, false),
                node.list(0).stream()
                        .map(columns -> Row.of(idsOf(node.list(1)), resolved(columns.args(), input, scope)))
                        .toList());
    }

    private Row matched(Node node, Scope scope) {
        Row left = row(node.child(0), scope);
        Scope both =
                node.isNamed("Except") ? scope.given(puzzle.choice(2, 0, false).is(1)) : scope;
        equate(left.values(), row(node.child(1), both), both);
        return left;
    }

    private void equate(List<Term> values, Row other, Scope scope) {
        Resolver keys = new Resolver(puzzle, Map.of(), (expr, when) -> Optional.empty());
        for (int i = 0; i < values.size(); i++) {
            keys.equate(values.get(i), other.value(i));
            puzzle.require(Term.call("=", values.get(i), other.value(i)), scope.when(), Weight.QUERY, "");
        }
    }

    private Row generated(Node node, Scope scope) {
        Row input = row(node.child(0), scope);
        Expr generator = node.items().get(0);
        Term call = resolver(node, input, scope).resolve(generator, scope.when());
        puzzle.used.add(call);
        List<String> ids = idsOf(node.items().get(node.items().size() - 1).args());
        boolean plain = generator.is("explode") && ids.size() == 1;
        Term value = plain ? Term.call("element", ((Term.Call) call).arg(0), Term.of(0)) : call;
        return input.beside(Row.of(ids, ids.stream().map(id -> value).toList()));
    }

    private Resolver resolver(Node node, Row input, Scope scope) {
        Map<String, Term> columns = new HashMap<>(scope.outer());
        columns.putAll(input.terms());
        return new Resolver(puzzle, columns, (expr, when) -> {
            if (expr.is(Expr.COLUMN)) {
                return Optional.ofNullable(columns.get(node.meantBy(expr.text(), input.ids())));
            }
            boolean in = expr.is("in") && expr.args().size() == 2 && expr.arg(1).is(Expr.SUBQUERY);
            if (!in && !expr.is(Expr.EXISTS) && !expr.is(Expr.SUBQUERY)) {
                return Optional.empty();
            }
            Scope inner = new Scope(scope.when(), columns, scope.shared());
            return Optional.ofNullable(node.subqueries().get(in ? expr.arg(1).text() : expr.text()))
                    .map(plan -> {
                        if (expr.is(Expr.SUBQUERY)) {
                            return scalar(plan, inner);
                        }
                        Term found = puzzle.choice(2, 1, false).is(1);
                        Row row = row(plan, inner.given(found));
                        if (in) {
                            equate(sought(expr.arg(0), resolver(node, input, scope), scope), row, inner.given(found));
                        }
                        return found;
                    });
        });
    }

    private static List<Term> sought(Expr value, Resolver resolver, Scope scope) {
        List<Expr> parts = value.is("named_struct")
                ? IntStream.range(0, value.args().size() / 2)
                        .mapToObj(i -> value.arg(2 * i + 1))
                        .toList()
                : List.of(value);
        return resolved(parts, resolver, scope);
    }

    /** Without an aggregate or an outer column, a second row in any world would make the subquery fail. */
    private Term scalar(Node plan, Scope scope) {
        if (plan.all()
                .anyMatch(node -> node.isNamed("Aggregate", "CTERelationRef", "GlobalLimit")
                        || node.line().contains("outer("))) {
            return row(plan, scope).value(0);
        }
        return singleRows.valueOf(
                plan, () -> row(plan, new Scope(List.of(), Map.of(), true)).value(0));
    }

    private static Row projected(List<Expr> columns, Resolver resolver, Scope scope) {
        return Row.of(idsOf(columns), resolved(columns, resolver, scope));
    }

    private static List<Term> resolved(List<Expr> exprs, Resolver resolver, Scope scope) {
        return exprs.stream().map(expr -> resolver.resolve(expr, scope.when())).toList();
    }

    private static List<String> idsOf(List<Expr> columns) {
        return columns.stream().map(Expr::text).toList();
    }
}
