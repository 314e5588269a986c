package io.sparkassay.accelerator.rapids;

import io.sparkassay.accelerator.KnownDifference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Where NVIDIA documents that the GPU's answers may differ. With their switches off, the planner names most of them itself. */
final class RapidsDifferences implements KnownDifference.Source {
    private static final String SQL = Rapids.PREFIX + "sql.";
    private static final String EXPRESSION = SQL + "expression.";
    private static final String REGEXP = SQL + "regexp.enabled";

    /** The first stands for every expression that the release itself marks as incompatible. */
    static final List<String> SWITCHES = Stream.concat(
                    Stream.of(
                            "incompatibleOps",
                            "variableFloatAgg",
                            "castFloatToString",
                            "castStringToFloat",
                            "castFloatToDecimal",
                            "castDecimalToFloat",
                            "castFloatToIntegralTypes",
                            "formatNumberFloat",
                            "regexp"),
                    Stream.of("csv", "json", "format.hive.text")
                            .flatMap(format ->
                                    Stream.of("float", "double", "decimal").map(type -> format + ".read." + type)))
            .map(name -> SQL + name + ".enabled")
            .toList();

    private static final Pattern LINE = Pattern.compile(
            "( *)([!^@*#$])(\\w*) <([^>]*)> (.*?) ?(?:will|could|cannot) run on GPU(?:(?: via CPU bridge)? because (.*)|.*)");

    private static final Pattern KEY = Pattern.compile("spark\\.rapids\\.sql\\.[\\w.]*\\w");
    private static final Pattern ALIAS = Pattern.compile(".* AS (.+)");

    /** The advice to turn the switch on again, which ends a reason. */
    private static final Pattern ADVICE =
            Pattern.compile("(?s)[\\s,.]*(?:\\b(?:[Tt]o enable|[Pp]lease set|Set)\\b|spark\\.rapids\\.).*");

    /** The parts of a regular expression that are documented to differ, beside a line break or outside ASCII. */
    private static final Pattern RISKY_REGEXP = Pattern.compile("\\\\[bBZ]|\\$(?![\\d{])");

    /** These have no switch, so the planner never names them. */
    private static final Map<String, String> DOCUMENTED = Map.of(
            "A?(Sin|Cos|Tan|sin|cos|tan)h?|Atan2|Cot|Exp|Expm1|Log|Log1p|Log2|Log10|Logarithm|Pow|Cbrt|Hypot",
            "The GPU's mathematical library may differ from Java's in the last bits",
            "RowNumber|Lead|Lag|NthValue|TakeOrderedAndProjectExec",
            "The GPU does not keep the order of rows whose sort keys are equal, so a tie may go to another row",
            "(Stddev|Variance)(Pop|Samp)",
            "Partial results are merged in another order, which changes the last bits, and may give NaN for Infinity on an overflow");

    /** One expression or operator of an explanation. */
    private record Line(
            int depth,
            String mark,
            String kind,
            String name,
            String text,
            String why,
            @Nullable Line parent) {
        Line operator() {
            return kind.equals("Exec") || parent == null ? this : parent.operator();
        }

        /** An operator has no text, so it goes by its name alone. */
        String identity() {
            return name + " " + text;
        }

        boolean isOnGpu() {
            return mark.equals("*") && operator().mark.equals("*");
        }

        String where() {
            for (Line above = parent; above != null && !above.kind.equals("Exec"); above = above.parent) {
                Matcher alias = ALIAS.matcher(above.text);
                if (above.name.equals("Alias") && alias.matches()) {
                    return text + ", for the column " + alias.group(1);
                }
            }
            return text.isEmpty() ? plainName() : text + " in " + operator().plainName();
        }

        String plainName() {
            return name.replaceFirst("Exec$", "");
        }
    }

    /** An expression's own key overrides its switch, so one that is on is turned off too. */
    @Override
    public Map<String, String> exact(Map<String, String> settings) {
        return Stream.concat(
                        SWITCHES.stream(),
                        settings.keySet().stream().filter(key -> key.matches(Pattern.quote(EXPRESSION) + "\\w+")))
                .distinct()
                .collect(Collectors.toMap(key -> key, key -> "false"));
    }

    @Override
    public Optional<List<KnownDifference>> in(String usual, String exact) {
        List<Line> planned = linesOf(usual);
        Set<String> onGpu =
                planned.stream().filter(Line::isOnGpu).map(Line::identity).collect(Collectors.toSet());
        Map<String, KnownDifference> found = new LinkedHashMap<>();
        for (Line line : linesOf(exact)) {
            if (onGpu.contains(line.identity())) {
                switched(line).forEach(difference -> found.putIfAbsent(line.identity() + difference.fix(), difference));
            }
        }
        planned.stream()
                .filter(Line::isOnGpu)
                .forEach(line ->
                        documented(line).ifPresent(difference -> found.putIfAbsent(line.identity(), difference)));
        // An aggregate shows once for each of its phases.
        return planned.isEmpty()
                ? Optional.empty()
                : Optional.of(found.values().stream().distinct().toList());
    }

    private static Stream<KnownDifference> switched(Line line) {
        return Stream.of(line.why().split("; ")).flatMap(reason -> {
            List<String> keys =
                    KEY.matcher(reason).results().map(MatchResult::group).toList();
            boolean differs = keys.stream().anyMatch(SWITCHES::contains)
                    || (line.kind().equals("Expression") && reason.contains("disabled by default because"));
            if (keys.isEmpty()
                    || !differs
                    || (keys.contains(REGEXP)
                            && !RISKY_REGEXP.matcher(line.text()).find())) {
                return Stream.empty();
            }
            return Stream.of(new KnownDifference(
                    line.plainName(),
                    line.where(),
                    reasonOf(reason, keys.get(0)),
                    keys.get(0) + "=false",
                    line.mark().equals("^")
                            ? "the expression"
                            : "the whole " + line.operator().plainName()));
        });
    }

    /** Of some switches the planner says only that they are off. */
    private static String reasonOf(String said, String key) {
        if (key.equals(REGEXP)) {
            return "The anchors \\b, \\B, \\Z and $ may match otherwise beside a line break or outside ASCII";
        }
        if (key.contains("castFloatToIntegralTypes")) {
            return "The GPU casts a slightly different range of floats to integers";
        }
        return key.contains("hive.text")
                ? "Reading these numbers from Hive text is not fully compatible"
                : StringUtils.capitalize(ADVICE.matcher(said).replaceFirst(""));
    }

    private static Optional<KnownDifference> documented(Line line) {
        boolean isOperator = line.kind().equals("Exec");
        if (line.name().equals("NormalizeNaNAndZero") && line.operator().name().contains("Join")) {
            return Optional.of(new KnownDifference(
                    line.operator().plainName(),
                    line.where(),
                    "The GPU takes -0.0 and 0.0 for the same value in a join, and Spark does not always",
                    SQL + "exec." + line.operator().name() + "=false",
                    "the whole " + line.operator().plainName()));
        }
        return DOCUMENTED.entrySet().stream()
                .filter(known -> line.name().matches(known.getKey()))
                .findFirst()
                .map(known -> new KnownDifference(
                        line.plainName(),
                        line.where(),
                        known.getValue(),
                        (isOperator ? SQL + "exec." : EXPRESSION) + line.name() + "=false",
                        (isOperator ? "the whole " : "at most the whole ")
                                + line.operator().plainName()));
    }

    private static List<Line> linesOf(String log) {
        List<Line> lines = new ArrayList<>();
        // A string in the query may hold a line break, which would cut its expression's line in two.
        for (String text :
                log.replaceAll("#\\d+L?", "").split("\\R(?= *[!^@*#$] ?\\w* <\\w|\\d\\d/\\d\\d/\\d\\d |\\R|\\z)", -1)) {
            Matcher found = LINE.matcher(text.replaceAll("\\R", " "));
            if (found.matches()) {
                int depth = found.group(1).length();
                Line parent = lines.isEmpty() ? null : lines.get(lines.size() - 1);
                while (parent != null && parent.depth() >= depth) {
                    parent = parent.parent();
                }
                lines.add(new Line(
                        depth,
                        found.group(2),
                        found.group(3),
                        found.group(4),
                        found.group(5),
                        Objects.requireNonNullElse(found.group(6), ""),
                        parent));
            }
        }
        return lines;
    }
}
