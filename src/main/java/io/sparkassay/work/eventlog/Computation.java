package io.sparkassay.work.eventlog;

import io.sparkassay.accelerator.Accelerator;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;

/**
 * What a plan computes, apart from how: the tables and columns that it reads, its conditions, keys, functions and
 * constants. Ids, exchanges, join strategies and what Spark infers are left out, so engines and releases agree on it.
 */
final class Computation {
    private static final Pattern EXPRESSIONS =
            Pattern.compile(".*(Filter|Project|Aggregate|Join|CartesianProduct|Window(Exec)?|Expand|Generate"
                    + "|(?<!Group)Limit(Exec)?|Python|Pandas|InArrow|Sample)(Exec)?");
    private static final Pattern WRITES = Pattern.compile(
            "Execute|.*TableAsSelect.*|AppendData.*|Overwrite.*|ReplaceData|WriteDelta|WriteToDataSourceV2");
    private static final Pattern OBJECTS =
            Pattern.compile("SerializeFromObject|DeserializeToObject|Map(Elements|Partitions|Groups)|CoGroup|Union");
    private static final Pattern NAME = Pattern.compile("\\w+");
    private static final Pattern COLUMN = Pattern.compile("(?U)(?<!\\w)(\\w++)#\\d+");
    private static final Pattern TABLE = Pattern.compile("^ \\w+ (?:\\w+\\.)*+(\\w+) ?\\[");
    private static final Pattern BOUNDS = Pattern.compile("\\(-?\\d+, -?\\d+");
    private static final Pattern MOMENT =
            Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[ T](\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,6})?))?");
    private static final Pattern AVERAGE = Pattern.compile("(?U)\\bavg\\((\\w+#\\d+L?)");
    private static final Pattern ORDER =
            Pattern.compile("(?U)(?<!\\w)(\\w++)#\\d+L?\\)* (ASC|DESC) NULLS (FIRST|LAST)");
    private static final Pattern TOKEN = Pattern.compile(
            "(?U)\\d[\\d.:-]*+(?:E-?\\d+)?(?![\\w#])|\\w++\\$?(?:#\\d+L?|\\()?|(?<= )(?:[<>=]++|[-+*/%])(?= )|-(?=\\d)");

    /** Ids, types, checks and settings, which differ between releases and runs. */
    private static final Pattern INCIDENTAL = Pattern.compile(String.join(
            "|",
            "(?<!\\w)#\\d+L?",
            "\\[(?:plan_)?id=#?\\d+]",
            "\\.\\.\\. \\d+ more fields?",
            "offset=0",
            "(?<![\\w.$])[\\w.$]*\\$Lambda[\\w$/@.]*",
            "@\\p{XDigit}{5,}",
            " as \\w+(?:\\(\\d+,\\d+\\))?(?=\\))",
            "DecimalType\\(\\d+, ?\\d+\\)",
            "Some\\([A-Z][\\w/+:-]*\\)",
            "\\(skew=true\\)",
            "(?<!NOT )isnotnull\\(\\w+#\\d+L?\\)",
            // The seed that Spark draws for rand(), uuid() or a sample that was given none.
            "(?<=(?:rand|randn|random|Some)\\()-?\\d{10,19}",
            "(?<=(?:true|false), )-?\\d{10,19}$",
            "might_contain\\(.*?, 42\\)"));

    private static final Set<String> IDLE_WORDS = Set.of(
            "and",
            "as",
            "true",
            "false",
            "none",
            "null",
            "keys",
            "functions",
            "output",
            "orderby",
            "asc",
            "desc",
            "nulls",
            "first",
            "last",
            "inner",
            "cross",
            "buildleft",
            "buildright",
            "subquery",
            "reusedsubquery",
            "final",
            "in",
            "inset",
            "longtype",
            "doubletype",
            "integertype",
            "legacy",
            "ansi",
            "list(",
            "vector(",
            "arraybuffer(",
            "wrappedarray(",
            "arrayseq(",
            "some(",
            "cast(",
            "ansicast(",
            "promoteprecision(",
            "checkoverflow(",
            "makedecimal(",
            "unscaledvalue(",
            "knownfloatingpointnormalized(",
            "normalizenanandzero(",
            "knownnotnull(",
            "specialframeboundary(",
            "dynamicpruningexpression(",
            "isnotnull(");

    private final SortedSet<String> facts = new TreeSet<>();

    private final UnaryOperator<String> constants;

    private Computation(UnaryOperator<String> constants) {
        this.constants = constants;
    }

    /** Equal for plans that compute the same. One that shows nothing, as after a failed analysis, goes by its description. */
    static String of(PlanNode root, String description) {
        return of(root, description, UnaryOperator.identity());
    }

    /** @param constants rewrites the text of expressions, in which dates and times are numbers */
    static String of(PlanNode root, String description, UnaryOperator<String> constants) {
        SortedSet<String> facts =
                factsIn(root.all().stream().map(PlanNode::details).toList(), constants);
        return DigestUtils.sha256Hex(facts.isEmpty() ? root.name() + "\n" + description : String.join("\n", facts));
    }

    /** @param operators as Spark prints them, each on its own */
    static SortedSet<String> factsIn(List<String> operators) {
        return factsIn(operators, UnaryOperator.identity());
    }

    private static SortedSet<String> factsIn(List<String> operators, UnaryOperator<String> constants) {
        Computation computation = new Computation(constants);
        for (String operator : operators) {
            String line = StringUtils.stripStart(operator, "!'");
            computation.read(Accelerator.all().stream()
                    .map(Accelerator::plans)
                    .filter(dialect -> dialect.runs(line, ""))
                    .findFirst()
                    .map(dialect -> dialect.inSparksWords(line))
                    .orElse(line));
        }
        return computation.facts;
    }

    private void read(String line) {
        String name =
                NAME.matcher(line).results().findFirst().map(MatchResult::group).orElse("");
        String arguments = line.substring(line.indexOf(name) + name.length());
        if (name.contains("Scan")) {
            addColumns("reads", StringUtils.substringBefore(arguments, "]"));
            TABLE.matcher(arguments).results().forEach(table -> facts.add("table " + table.group(1)));
        } else if (name.equals("Range")) {
            BOUNDS.matcher(arguments).results().limit(1).forEach(bounds -> facts.add("range " + bounds.group()));
        } else if (name.contains("Exchange") && arguments.startsWith(" rangepartitioning")) {
            addOrder(arguments);
        } else if (WRITES.matcher(name).matches()) {
            facts.add("writes");
        } else if (OBJECTS.matcher(name).matches()) {
            facts.add(name);
        } else if (EXPRESSIONS.matcher(name).matches() && !arguments.contains("bloom_filter_agg")) {
            if (name.contains("Aggregate")) {
                facts.add("groups");
                addColumns("groups by", Objects.toString(StringUtils.substringBetween(arguments, "keys=[", "]"), ""));
            } else if (name.contains("Join") && arguments.startsWith(" [")) {
                int afterKeys = Math.max(0, StringUtils.ordinalIndexOf(arguments, "], ", 2));
                addColumns("joins on", arguments.substring(0, afterKeys));
                arguments = arguments.substring(afterKeys);
            }
            if (name.contains("Window")) {
                // An accelerator may work out a window's average from these.
                arguments = AVERAGE.matcher(arguments).replaceAll("sum($1 / count($1");
            }
            addOrder(arguments);
            addExpressions(constants.apply(
                    MOMENT.matcher(INCIDENTAL.matcher(arguments).replaceAll("")).replaceAll(Computation::asNumber)));
        }
    }

    private void addColumns(String use, String text) {
        COLUMN.matcher(text).results().forEach(column -> facts.add(use + " " + column.group(1)));
    }

    private void addOrder(String text) {
        ORDER.matcher(text)
                .results()
                .forEach(key -> facts.add("orders by " + key.group(1) + " " + key.group(2) + " " + key.group(3)));
    }

    /** Each constant, each function with its first argument, and each operator with its two neighbours. */
    private void addExpressions(String text) {
        // Elsewhere, true and false are an operator's own options.
        List<String> tokens = TOKEN.matcher(text.replace("= true)", "= yes)").replace("= false)", "= no)"))
                .results()
                .map(token -> plain(token.group()))
                .filter(token -> !IDLE_WORDS.contains(token.toLowerCase(Locale.ROOT)))
                .toList();
        for (int i = 0; i < tokens.size(); i++) {
            String token = tokens.get(i);
            String next = i + 1 < tokens.size() ? tokens.get(i + 1) : "";
            if (token.endsWith("$(") || token.equals("rank(")) {
                facts.add(token);
            } else if (token.endsWith("(")) {
                facts.add(token + next);
            } else if (!Character.isLetterOrDigit(token.charAt(0)) && token.charAt(0) != '_') {
                String before = i > 0 ? tokens.get(i - 1) : "";
                facts.add(token);
                if (isOperand(before) && isOperand(next)) {
                    facts.add(before + " " + token + " " + next);
                }
            } else if (!token.endsWith("#")) {
                facts.add(token);
            }
        }
    }

    /** A constant or a column, other than one that a planner made up. */
    private static boolean isOperand(String token) {
        return !token.startsWith("_") && !token.endsWith("(");
    }

    /** A column without its id, and a function in one spelling for all engines and phases. */
    private static String plain(String token) {
        if (token.endsWith("(")) {
            String lower = token.toLowerCase(Locale.ROOT);
            String phaseless =
                    lower.startsWith("partial_") || lower.startsWith("merge_") || lower.startsWith("finalmerge_")
                            ? lower.substring(lower.indexOf('_') + 1)
                            : lower;
            return phaseless.equals("substr(") ? "substring(" : phaseless.replace("_", "");
        }
        int id = token.indexOf('#');
        return id < 0 ? token : token.substring(0, id + 1);
    }

    /** Accelerators print a date as its day, and a timestamp as its microsecond, since 1970 in UTC. */
    private static String asNumber(MatchResult moment) {
        try {
            LocalDate day = LocalDate.parse(moment.group(1));
            return String.valueOf(
                    moment.group(2) == null
                            ? day.toEpochDay()
                            : ChronoUnit.MICROS.between(
                                    Instant.EPOCH,
                                    day.atTime(LocalTime.parse(moment.group(2))).toInstant(ZoneOffset.UTC)));
        } catch (DateTimeParseException onlyLooksLikeOne) {
            return moment.group();
        }
    }
}
