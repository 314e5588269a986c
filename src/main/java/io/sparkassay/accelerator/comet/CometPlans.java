package io.sparkassay.accelerator.comet;

import io.sparkassay.accelerator.PlanDialect;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Comet in a plan, where its operators start with Comet, and in the annotated plans that it logs and appends. */
final class CometPlans implements PlanDialect, PlanDialect.Bridge {
    /** IcebergCommit hands the files that the writer under it has made to the table's catalog. */
    private static final Pattern CONVERSION = Pattern.compile(
            "Comet(\\w*(ColumnarToRow|RowToColumnar|ColumnarToColumnar)|SinkPlaceHolder)|IcebergCommit");

    private static final Pattern SCAN = Pattern.compile("Comet(\\w*Native|Batch|)Scan");
    private static final Pattern AGGREGATE = Pattern.compile(
            "CometHashAggregate (?:\\[(?!Partial|Final|Complete).*?], )?(\\[?(?:Partial|Final|Complete)[\\w, ]*?]?, (?=\\[))?");
    private static final Pattern DECLINED =
            Pattern.compile("[ :|+-]*([A-Za-z].*?) *\\[COMET: (.*?)](?: \\[COMET-INFO: .*)?\\s*");
    private static final Pattern DISPATCHED =
            Pattern.compile("[ :|+-]*(Comet\\w+).*\\[COMET-INFO: .*JVM codegen dispatcher: ([^]]*)].*");

    /** Comet has handed expressions to the JVM since 0.17. */
    private static final Pattern WITHOUT_DISPATCH = Pattern.compile("comet-spark.*[:-]0\\.(\\d|1[0-6])\\.\\d");

    @Override
    public String plainName(String operator) {
        return operator.replaceFirst("^Comet", "");
    }

    @Override
    public boolean converts(String operator) {
        return CONVERSION.matcher(operator).matches();
    }

    @Override
    public Optional<String> nativeScanSwitch() {
        return Optional.of("spark.comet.scan.enabled");
    }

    @Override
    public boolean scansNatively(String operator) {
        return SCAN.matcher(operator).lookingAt();
    }

    /** Its aggregate lists its input, modes, keys and functions without naming them, and leaves out a list that is empty. */
    @Override
    public String inSparksWords(String line) {
        Matcher opening = AGGREGATE.matcher(line);
        if (!opening.lookingAt()) {
            return plainName(line);
        }
        String lists = line.substring(opening.end());
        boolean onlyFunctions = opening.group(1) != null
                && !lists.contains("], [")
                && lists.contains("(")
                && !lists.matches(".*#\\d+L?]");
        return "HashAggregate(" + (onlyFunctions ? "functions=" : "keys=") + lists;
    }

    /** Spark appends a provider's notes to a plan from 4.0 on. */
    @Override
    public Map<String, String> explainSettings() {
        return Map.of(
                "spark.comet.explainFallback.enabled", "true",
                "spark.comet.explain.codegen.enabled", "true",
                "spark.comet.explain.format", "verbose",
                "spark.sql.extendedExplainProviders", "org.apache.comet.ExtendedExplainInfo");
    }

    @Override
    public List<Reason> reasonsIn(String text) {
        List<Reason> reasons = new ArrayList<>();
        for (String line : text.lines().filter(each -> each.contains("[COMET")).toList()) {
            Matcher declined = DECLINED.matcher(line);
            Matcher dispatched = DISPATCHED.matcher(line);
            if (dispatched.matches()) {
                // Advice can follow the names, as sentences.
                String names = dispatched.group(2).split(", (?=[A-Z]\\w* )", 2)[0];
                reasons.add(
                        new Reason(dispatched.group(1), true, "Comet runs Spark's own code in the JVM for " + names));
            } else if (declined.matches()) {
                reasons.add(new Reason(declined.group(1), false, declined.group(2)));
            }
        }
        return reasons;
    }

    @Override
    public Optional<Bridge> bridge() {
        return Optional.of(this);
    }

    @Override
    public String name() {
        return "CometCodegenDispatch";
    }

    @Override
    public boolean shownBy(String arguments, String note) {
        return reasonsIn(note).stream().anyMatch(Reason::bridged);
    }

    @Override
    public Map<String, String> closed() {
        return Map.of("spark.comet.exec.scalaUDF.codegen.enabled", "false");
    }

    @Override
    public boolean mayHide(boolean annotated, List<String> components) {
        return !annotated && components.stream().noneMatch(WITHOUT_DISPATCH.asPredicate());
    }
}
