package io.sparkassay.data.analysed;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An operator of an analysed plan.
 *
 * @param line what is printed after its name
 * @param items that line as expressions and lists of them
 * @param subqueries the plans of the subqueries in those, by id
 */
public record Node(String name, String line, List<Expr> items, List<Node> children, Map<String, Node> subqueries) {
    public Node child(int index) {
        return children.get(index);
    }

    /** The members of its first, second or later list. */
    public List<Expr> list(int index) {
        return items.stream()
                .filter(item -> item.is(Expr.LIST))
                .skip(index)
                .findFirst()
                .map(Expr::args)
                .orElse(List.of());
    }

    /** This and all below it, subqueries included. */
    public Stream<Node> all() {
        return Stream.concat(
                Stream.of(this),
                Stream.concat(children.stream(), subqueries.values().stream()).flatMap(Node::all));
    }

    public boolean isNamed(String... names) {
        return List.of(names).contains(name);
    }
}
