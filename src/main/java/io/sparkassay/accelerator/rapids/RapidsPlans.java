package io.sparkassay.accelerator.rapids;

import io.sparkassay.accelerator.KnownDifference;
import io.sparkassay.accelerator.PlanDialect;
import io.sparkassay.accelerator.PlanDialect.Ruling;
import io.sparkassay.finding.Gap.Reason;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** RAPIDS in a plan, where its operators start with Gpu, and in the log, where it marks each one that it declines. */
final class RapidsPlans implements PlanDialect, PlanDialect.Bridge {
    private static final Pattern MARK = Pattern.compile("^Gpu|(?<=Execute )Gpu");
    private static final Pattern CONVERSION = Pattern.compile("HostColumnarToGpu|Gpu(RowToColumnar|ColumnarToRow"
            + "|CoalesceBatches|ShuffleCoalesce|BringBackToHost|BroadcastToRow)");
    private static final Pattern FUNCTION_MARK =
            Pattern.compile("(?<![A-Za-z])gpu(?:basic|decimal128|decimal)?(?=\\w+\\$?\\()");
    private static final Pattern OWN_ARGUMENTS = Pattern.compile(
            "\\[loreId=\\d+]|, filters=.*|GpuBuild(Left|Right)|CoalesceReadOption\\([^)]*\\)|\\bNever\\b");
    private static final Pattern TYPE_BEFORE_KEYS = Pattern.compile("^(\\w+HashJoin) (\\w+, )(\\[.*?], \\[.*?], )");
    private static final Pattern BATCH_SIZE = Pattern.compile(", (?:\\d{7,}|\\d\\.\\d+)(?=, |$)");
    private static final Pattern CACHE_SCAN = Pattern.compile("InMemoryTableScan|Scan In-memory");
    private static final Pattern LOGGED =
            Pattern.compile("\\s*([!^@*#$]) ?(\\w*) <([^>]*)>.*?(?:(?:on GPU|CPU bridge) because (.*))?");

    /** The bridge came with release 26.02, whose code for it dates from January 2026. */
    private static final Pattern WITHOUT_BRIDGE = Pattern.compile("rapids-4-spark.*[:-](0|2[1-5])\\.\\d+\\.\\d");

    private static final Instant BEFORE_BRIDGE = Instant.parse("2026-01-01T00:00:00Z");

    @Override
    public String plainName(String operator) {
        return MARK.matcher(operator).replaceAll("");
    }

    /** The GPU's scan of a cached table has Spark's name, but only it feeds the GPU with no conversion between. */
    @Override
    public boolean runs(String operator, String consumer) {
        return CACHE_SCAN.matcher(operator).matches()
                ? consumer.startsWith("Gpu") && !consumer.equals("GpuRowToColumnar")
                : PlanDialect.super.runs(operator, consumer);
    }

    @Override
    public boolean converts(String operator) {
        return CONVERSION.matcher(operator).matches();
    }

    @Override
    public boolean writes(String format) {
        return format.equals("parquet") || format.equals("orc");
    }

    @Override
    public String inSparksWords(String line) {
        String plain = FUNCTION_MARK
                .matcher(OWN_ARGUMENTS.matcher(line).replaceAll(""))
                .replaceAll("");
        if (plain.matches("(?s)\\w+Join .*")) {
            plain = BATCH_SIZE
                    .matcher(TYPE_BEFORE_KEYS.matcher(plain).replaceFirst("$1 $3$2"))
                    .replaceAll("");
        }
        return plainName(plain.replace("GpuTopN", "TakeOrderedAndProject").replace("GpuFileGpuScan", "FileScan"));
    }

    @Override
    public Map<String, String> explainSettings() {
        return Map.of("spark.rapids.sql.explain", "ALL");
    }

    @Override
    public List<Ruling> rulingsIn(String explanation) {
        return RapidsExplanation.rulingsIn(explanation);
    }

    @Override
    public String logger() {
        return "com.nvidia.spark.rapids.GpuOverrides";
    }

    @Override
    public List<Reason> reasonsIn(String text) {
        List<Reason> reasons = new ArrayList<>();
        String operator = "";
        for (Matcher line :
                text.lines().map(LOGGED::matcher).filter(Matcher::matches).toList()) {
            boolean isOperator = line.group(2).equals("Exec");
            operator = isOperator ? line.group(3) : operator;
            String why = line.group(4);
            if (why != null && "!$^".contains(line.group(1))) {
                reasons.add(
                        new Reason(operator, line.group(1).equals("^"), isOperator ? why : line.group(3) + ": " + why));
            }
        }
        // An operator's line that says only this adds nothing to the reasons of its expressions.
        List<Reason> specific = reasons.stream()
                .filter(reason -> !reason.text().equals("not all expressions can be replaced"))
                .toList();
        return reasons.stream()
                .filter(reason -> specific.contains(reason)
                        || specific.stream()
                                .noneMatch(other ->
                                        !other.bridged() && other.operator().equals(reason.operator())))
                .toList();
    }

    @Override
    public Optional<String> fix(String reasons, String arguments) {
        if (reasons.contains("CollectLimitExec")) {
            return Optional.of("A top-level LIMIT is cheap on the CPU: allow it with \"except for CollectLimit\".");
        }
        if (reasons.contains("StaticInvoke") && arguments.contains("readSidePadding")) {
            return Optional.of("Spark pads CHAR columns as it reads them. Declare them as STRING, or if the files hold"
                    + " padded values, set spark.sql.readSideCharPadding=false on both sides.");
        }
        return PlanDialect.super.fix(reasons, arguments);
    }

    @Override
    public Optional<KnownDifference.Source> differences() {
        return Optional.of(new RapidsDifferences());
    }

    @Override
    public Optional<Bridge> bridge() {
        return Optional.of(this);
    }

    @Override
    public String name() {
        return "GpuCpuBridge";
    }

    @Override
    public boolean shownBy(String arguments, String note) {
        return arguments.contains(name() + "(gpuInputs=[");
    }

    @Override
    public boolean mayBeInArguments(List<String> components, Instant printed) {
        return printed.isAfter(BEFORE_BRIDGE) && components.stream().noneMatch(WITHOUT_BRIDGE.asPredicate());
    }

    @Override
    public Map<String, String> closed() {
        return Map.of("spark.rapids.sql.expression.cpuBridge.enabled", "false");
    }
}
