package io.sparkassay.timing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Spark's plans as text that can be set side by side. */
final class PlanDiff {
    private static final String PHYSICAL = "== Physical Plan ==";
    private static final int LONGEST_LINE = 600;
    private static final Pattern TREE = Pattern.compile("^[\\s:|+-]*");
    private static final Pattern JOIN = Pattern.compile("(?m)^[\\s:|+*-]*(\\w+Join|\\w*CartesianProduct)(?:Exec)?\\b");
    private static final List<Map.Entry<Pattern, String>> IDS = List.of(
            rule(",? ?\\[(?:plan_)?id=#?\\d+]", ""),
            rule("#\\d+L?", ""),
            rule("\\*\\(\\d+\\)", "*"),
            rule("(QueryStage) \\d+", "$1"),
            rule("(\\w+FileIndex)\\(\\d+ paths?\\)\\[[^]]*]", "$1"),
            rule("\\$\\$Lambda\\S*?@\\p{XDigit}+|(?<=[\\w$])@\\p{XDigit}{5,8}\\b", ""),
            rule("\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}", "<id>"),
            rule("\\bassay_\\p{XDigit}{8,}", "<workspace>"),
            rule("(?<=\\bfile:)/[^\\s,\\]]*", "<path>"));

    private PlanDiff() {}

    /** Without the numbers, addresses and paths that change from one run to the next. */
    private static String withoutIds(String plan) {
        String text = plan;
        for (Map.Entry<Pattern, String> rule : IDS) {
            text = rule.getKey().matcher(text).replaceAll(rule.getValue());
        }
        return text.strip();
    }

    /** The physical part of an explanation. Of an adaptive plan that has run, only the final form is kept. */
    static String physicalIn(String explanation) {
        int start = explanation.indexOf(PHYSICAL);
        List<String> kept = new ArrayList<>();
        int initialDepth = Integer.MAX_VALUE;
        for (String line : explanation
                .substring(start < 0 ? 0 : start + PHYSICAL.length())
                .lines()
                .toList()) {
            int depth = line.length() - operatorOf(line).length();
            if (line.contains("== Initial Plan ==")) {
                initialDepth = Math.min(initialDepth, depth);
            } else if (depth < initialDepth) {
                initialDepth = Integer.MAX_VALUE;
                kept.add(line);
            }
        }
        return withoutIds(String.join("\n", kept))
                .lines()
                .map(line -> line.length() > LONGEST_LINE ? line.substring(0, LONGEST_LINE) + "..." : line)
                .collect(Collectors.joining("\n"));
    }

    /** What comes before the physical part. */
    static String logicalIn(String explanation) {
        int end = explanation.indexOf(PHYSICAL);
        return end < 0 ? "" : withoutIds(explanation.substring(0, end));
    }

    /** The lines, counted from 0, that the other plan lacks at any depth. */
    public static Set<Integer> linesNotIn(String other, String plan) {
        List<String> unmatched =
                other.lines().map(PlanDiff::operatorOf).collect(Collectors.toCollection(ArrayList::new));
        List<String> lines = plan.lines().toList();
        Set<Integer> own = new TreeSet<>();
        for (int i = 0; i < lines.size(); i++) {
            if (!unmatched.remove(operatorOf(lines.get(i)))) {
                own.add(i);
            }
        }
        return own;
    }

    /** The join strategies, such as "BroadcastHashJoin, 2 x SortMergeJoin", or "none". */
    public static String joinsIn(String plan) {
        Map<String, Long> counts = JOIN.matcher(plan)
                .results()
                .collect(Collectors.groupingBy(
                        (MatchResult join) -> join.group(1), TreeMap::new, Collectors.counting()));
        return counts.isEmpty()
                ? "none"
                : counts.entrySet().stream()
                        .map(join -> (join.getValue() > 1 ? join.getValue() + " x " : "") + join.getKey())
                        .collect(Collectors.joining(", "));
    }

    static boolean generatesCode(String plan) {
        return plan.lines().anyMatch(line -> operatorOf(line).startsWith("* "));
    }

    private static String operatorOf(String line) {
        return TREE.matcher(line).replaceFirst("");
    }

    private static Map.Entry<Pattern, String> rule(String pattern, String replacement) {
        return Map.entry(Pattern.compile(pattern), replacement);
    }
}
