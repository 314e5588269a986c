package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.PlanDialect;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Why an accelerator declined operators and expressions, from the driver's log. */
public record Reasons(List<PlanDialect.Reason> all) {
    public static final Reasons UNKNOWN = new Reasons(List.of());

    private static final Pattern EXPRESSION_ID = Pattern.compile("#\\d+L?");

    /** The classes and commands whose operators a plan calls by another name. */
    private static final Map<String, String> PLAN_NAMES = Map.ofEntries(
            Map.entry("FileSourceScan", "Scan"),
            Map.entry("FileScan", "Scan"),
            Map.entry("RDDScan", "Scan"),
            Map.entry("ExternalRDDScan", "Scan"),
            Map.entry("RowDataSourceScan", "Scan"),
            Map.entry("InMemoryTableScan", "Scan"),
            Map.entry("OneRowRelation", "Scan"),
            Map.entry("ShuffleExchange", "Exchange"),
            Map.entry("DataWritingCommand", "WriteFiles"),
            Map.entry("Execute", "WriteFiles"),
            Map.entry("InsertIntoHadoopFsRelationCommand", "WriteFiles"),
            Map.entry("InsertIntoHiveTable", "WriteFiles"));

    public static Reasons inLog(String log) {
        return new Reasons(Accelerator.all().stream()
                .flatMap(accelerator -> accelerator.plans().reasonsIn(log).stream())
                .distinct()
                .toList());
    }

    /** The reasons in the operator's own note, or else those that the log gives for any operator of its kind. */
    List<String> of(Operator operator, boolean bridged) {
        List<String> noted = inLog(operator.note()).logged(operator, bridged);
        return noted.isEmpty() ? logged(operator, bridged) : noted;
    }

    boolean tellOfABridge() {
        return all.stream().anyMatch(PlanDialect.Reason::bridged);
    }

    private List<String> logged(Operator operator, boolean bridged) {
        return all.stream()
                .filter(reason -> reason.bridged() == bridged
                        && (bridged || kind(reason.operator()).equals(kind(operator.name()))))
                .map(reason ->
                        EXPRESSION_ID.matcher(reason.text()).replaceAll("").strip())
                .distinct()
                .toList();
    }

    /** One key for both an operator's class and its name in a plan, such as ShuffleExchangeExec and Exchange. */
    static String kind(String name) {
        String word = name.strip().split(" ", 2)[0].replaceFirst("Exec$", "");
        return PLAN_NAMES.getOrDefault(word, word).toLowerCase(Locale.ROOT);
    }
}
