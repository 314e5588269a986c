package io.sparkassay.data.analysed;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An operator of an analysed plan.
 *
 * @param line what is printed after its name
 * @param items that line as expressions and lists of them
 * @param subqueries the plans of the subqueries in those, by id
 * @param names the names of all columns of the plan, by id
 */
public record Node(
        String name,
        String line,
        List<Expr> items,
        List<Node> children,
        Map<String, Node> subqueries,
        Map<String, String> names) {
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

    /**
     * The id among those of its input that its line means. Where a table is used twice, Spark gives the second use new
     * ids, and still prints the old ones inside BETWEEN, nvl and the other functions that it later replaces.
     */
    public String meantBy(String id, List<String> input) {
        String name = names.getOrDefault(id, "");
        if (input.contains(id)
                || line.toLowerCase(Locale.ROOT).contains("outer(" + name.toLowerCase(Locale.ROOT) + "#" + id)) {
            return id;
        }
        List<String> namesakes = input.stream()
                .filter(other -> name.equalsIgnoreCase(names.get(other)))
                .distinct()
                .toList();
        return namesakes.size() == 1 ? namesakes.get(0) : id;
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
