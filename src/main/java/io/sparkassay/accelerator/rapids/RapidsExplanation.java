package io.sparkassay.accelerator.rapids;

import io.sparkassay.accelerator.PlanDialect.Reason;
import io.sparkassay.accelerator.PlanDialect.Ruling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The tree that the planner logs for a query: a line for each operator, and under it those of its expressions. */
final class RapidsExplanation {
    private static final Pattern LINE =
            Pattern.compile("( *)([!^@*#$])(\\w*) <([^>]*)>.*?(?:(?:on GPU|CPU bridge) because (.*))?");
    private static final Pattern OPERATOR_CLASS = Pattern.compile(".*Exec(V1)?");
    private static final String POINTER = "not all expressions can be replaced";
    private static final int STEP = 2;

    private RapidsExplanation() {}

    /** The kind is Exec, Expression and so on, or empty for a class that RAPIDS does not know. */
    private record Line(
            int number,
            int depth,
            String mark,
            String kind,
            String name,
            @Nullable String why) {
        boolean isDeclined() {
            return "!$".contains(mark);
        }

        /** An operator that RAPIDS takes has no expression that it does not know. */
        boolean isOperatorUnder(@Nullable Line operator) {
            return kind.equals("Exec")
                    || (kind.isEmpty()
                            && isDeclined()
                            && (operator == null
                                    || OPERATOR_CLASS.matcher(name).matches()
                                    || (depth <= operator.depth + (operator.isDeclined() ? 0 : STEP))));
        }
    }

    static List<Ruling> rulingsIn(String explanation) {
        List<List<Line>> operators = new ArrayList<>();
        List<String> text = explanation.lines().toList();
        for (int number = 0; number < text.size(); number++) {
            Matcher found = LINE.matcher(text.get(number));
            if (found.matches()) {
                Line line = new Line(
                        number,
                        found.group(1).length(),
                        found.group(2),
                        found.group(3),
                        found.group(4),
                        found.group(5));
                if (line.isOperatorUnder(
                        operators.isEmpty()
                                ? null
                                : operators.get(operators.size() - 1).get(0))) {
                    operators.add(new ArrayList<>());
                }
                if (!operators.isEmpty()) {
                    operators.get(operators.size() - 1).add(line);
                }
            }
        }
        // One that is marked # is removed from the plan, as the sorts of a sort-merge join are.
        return operators.stream()
                .filter(lines -> !lines.get(0).mark().equals("#"))
                .map(RapidsExplanation::ruling)
                .toList();
    }

    private static Ruling ruling(List<Line> lines) {
        Line head = lines.get(0);
        boolean taken = head.mark().equals("*");
        Optional<String> command = lines.stream()
                .filter(line ->
                        head.name().endsWith("CommandExec") && line.name().endsWith("Command"))
                .map(Line::name)
                .findFirst();
        // A command that RAPIDS declines may be one that writes rows, so only a taken one passes for a mere wrapper.
        String name = command.map(each -> taken ? "Execute " + each : each)
                .orElse(head.name().replaceFirst("Exec$", ""));
        List<Reason> reasons = lines.stream()
                .filter(line -> line.why() != null && (taken ? line.mark().equals("^") : line.isDeclined()))
                .map(line -> new Reason(name, taken, (line.equals(head) ? "" : line.name() + ": ") + line.why()))
                .distinct()
                .toList();
        List<Reason> specific = reasons.stream()
                .filter(reason -> !reason.text().equals(POINTER))
                .toList();
        return new Ruling(name, head.number(), head.depth(), taken, specific.isEmpty() ? reasons : specific);
    }
}
