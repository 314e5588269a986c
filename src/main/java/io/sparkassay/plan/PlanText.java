package io.sparkassay.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the parts of EXPLAIN's text: the trees, each operator's arguments, and an accelerator's notes. Spark prints the
 * user's strings among them unquoted, so a heading counts only where it agrees with the tree that opens the text.
 */
final class PlanText {
    private static final String PHYSICAL = "== Physical Plan ==";
    private static final Pattern NUMBERED = Pattern.compile("(?s).* \\((\\d{1,9})\\)(?:, Statistics.*)?");
    private static final Pattern ARGUMENTS = Pattern.compile("\\((\\d{1,9})\\) (.*)");
    private static final Pattern SUBPLAN = Pattern.compile("Subquery:\\d+ Hosting operator id = .*|Subplan:\\d+");
    private static final Pattern NOTES = Pattern.compile("== Extended Information \\(.*\\) ==");

    private final List<String> lines;
    private final List<Operator> operators = new ArrayList<>();
    private final List<Operator> initial = new ArrayList<>();

    private PlanText(String text) {
        this.lines = List.of(text.split("\n", -1));
    }

    static Plan read(String explained) {
        String whole = explained.replace("\r\n", "\n").strip();
        String text = whole.substring(Math.max(0, ("\n" + whole).indexOf("\n" + PHYSICAL + "\n")));
        PlanText reader = new PlanText(text);
        reader.readAll(text.startsWith(PHYSICAL) ? 1 : 0);
        return reader.assemble(text);
    }

    /** Spark draws a cached plan at each scan of its cache, and it is kept once. */
    private Plan assemble(String text) {
        Map<Integer, List<Operator>> finals = byCache(operators);
        Map<Integer, List<Operator>> initials = byCache(initial);
        Map<List<String>, Plan> cached = new LinkedHashMap<>();
        finals.forEach((cache, own) -> {
            if (cache >= 0) {
                cached.putIfAbsent(
                        own.stream().map(Operator::details).toList(),
                        new Plan(text, own, initials.getOrDefault(cache, List.of()), List.of()));
            }
        });
        return new Plan(
                text,
                finals.getOrDefault(-1, List.of()),
                initials.getOrDefault(-1, List.of()),
                List.copyOf(cached.values()));
    }

    private static Map<Integer, List<Operator>> byCache(List<Operator> operators) {
        return operators.stream()
                .filter(operator -> !operator.name().equals(Operator.CACHE))
                .collect(Collectors.groupingBy(Operator::cache, TreeMap::new, Collectors.toUnmodifiableList()));
    }

    private void readAll(int root) {
        int notes = IntStream.range(root + 1, lines.size() - 1)
                .filter(i -> isHeading(i, NOTES))
                .max()
                .orElse(lines.size());
        if (IntStream.range(root, endOfTree(root)).anyMatch(i -> number(lines.get(i)) > 0)
                && endOfTree(root) < lines.size()) {
            readFormatted(root);
        } else if (notes < lines.size() && startAlike(root, notes + 1)) {
            add(new PlanTree(lines, root, notes, false), Map.of());
        } else {
            add(new PlanTree(lines, root, lines.size(), false), Map.of());
        }
        if (notes < lines.size() && !operators.isEmpty()) {
            annotate(new PlanTree(lines, notes + 1, lines.size(), false).operators);
        }
    }

    private void readFormatted(int root) {
        // A subquery's operators are numbered after the main plan's, and described after its root.
        int last = number(lines.get(root));
        int described = first(root, i -> isHeading(i, ARGUMENTS) && lines.get(i).startsWith("(" + last + ") "));
        List<Integer> roots = new ArrayList<>(List.of(root));
        IntStream.range(described < lines.size() ? described : root, lines.size())
                .filter(i -> isHeading(i, SUBPLAN))
                .map(heading -> first(heading + 1, i -> number(lines.get(i)) > 0))
                .filter(i -> endOfTree(i) < lines.size() && number(lines.get(i)) > last)
                .distinct()
                .forEach(roots::add);
        // A cached plan that several trees read is described under the first alone.
        Map<Integer, String> arguments = new HashMap<>();
        for (int start : roots) {
            int end = endOfTree(start);
            int next = roots.stream().filter(i -> i > end).findFirst().orElse(lines.size());
            arguments.putAll(arguments(start, end, next));
            add(new PlanTree(lines, start, end, start != root), arguments);
        }
    }

    /** What is written about each operator of a tree, by its number. */
    private Map<Integer, String> arguments(int start, int end, int next) {
        Map<Integer, String> awaited = new HashMap<>();
        lines.subList(start, end).forEach(line -> awaited.put(number(line), line));
        Map<Integer, StringJoiner> written = new HashMap<>();
        StringJoiner current = new StringJoiner("\n");
        for (int i = end; i < next; i++) {
            Matcher heading = ARGUMENTS.matcher(lines.get(i));
            if (lines.get(i - 1).isEmpty() && heading.matches()) {
                int number = Integer.parseInt(heading.group(1));
                if (awaited.getOrDefault(number, "").contains(PlanTree.nameIn(heading.group(2)))) {
                    current = written.computeIfAbsent(number, unused -> new StringJoiner("\n"));
                }
            }
            current.add(lines.get(i));
        }
        return written.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().toString()));
    }

    private void add(PlanTree tree, Map<Integer, String> arguments) {
        UnaryOperator<Operator> described =
                operator -> operator.with(arguments.getOrDefault(number(operator.details()), operator.details()), "");
        tree.operators.stream().map(described).forEach(operators::add);
        tree.initial.stream().map(described).forEach(initial::add);
    }

    /** Gives each operator its note. An accelerator's notes redraw the plan without numbers, so they are matched by name. */
    private void annotate(List<Operator> notes) {
        for (Operator note : notes) {
            List<Integer> alike = IntStream.range(0, operators.size())
                    .filter(i -> operators.get(i).name().equals(note.name())
                            && operators.get(i).inSubquery() == note.inSubquery()
                            && operators.get(i).inCache() == note.inCache())
                    .boxed()
                    .toList();
            int index = alike.stream()
                    .filter(i -> operators.get(i).note().isEmpty())
                    .findFirst()
                    .orElse(alike.isEmpty() ? 0 : alike.get(0));
            Operator operator = operators.get(index);
            operators.set(index, operator.with(operator.details(), operator.note() + note.details() + "\n"));
        }
    }

    /** In formatted mode, two blank lines part a tree from the arguments of its first operator. */
    private int endOfTree(int root) {
        int arguments =
                first(root + 3, i -> isHeading(i, ARGUMENTS) && lines.get(i - 2).isEmpty());
        return arguments < lines.size() ? arguments - 2 : arguments;
    }

    private boolean startAlike(int one, int other) {
        return PlanTree.nameIn(lines.get(one)).equals(PlanTree.nameIn(lines.get(other)));
    }

    private boolean isHeading(int index, Pattern form) {
        return index > 0
                && lines.get(index - 1).isEmpty()
                && form.matcher(lines.get(index)).matches();
    }

    private int first(int from, IntPredicate test) {
        return IntStream.range(from, lines.size()).filter(test).findFirst().orElse(lines.size());
    }

    /** The number of the operator on a line of a formatted tree, or 0. */
    private static int number(String line) {
        Matcher numbered = NUMBERED.matcher(line);
        return numbered.matches() ? Integer.parseInt(numbered.group(1)) : 0;
    }
}
