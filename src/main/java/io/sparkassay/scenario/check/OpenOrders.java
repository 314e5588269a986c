package io.sparkassay.scenario.check;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.compare.OpenOrder;
import io.sparkassay.compare.Reordering;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.Operator;
import io.sparkassay.plan.Planning;
import io.sparkassay.scenario.rerun.Answer;
import io.sparkassay.scenario.side.Attempt;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the expressions under which both sides' answers may be valid, because Spark promises no order for them. */
final class OpenOrders {
    private static final Pattern RESULTS = Pattern.compile("(?m)^Results \\[\\d+]: \\[(.*)]$");

    private OpenOrders() {}

    /** The finding of a comparison. A mere reordering is no wrong result, and no match either. */
    static Finding finding(Comparison compared, BothSides<Result> results, Attempt candidate, Answer part) {
        Finding found = ComparisonFindings.of(Comparer.withEveryColumn(compared, results));
        if (compared.difference() == null || compared.onlyOrder()) {
            return found;
        }
        List<OpenOrder> open = sqlBehind(part, candidate).stream()
                .flatMap(sql -> OpenOrder.in(sql).stream())
                .toList();
        List<OpenOrder> collected = open.stream()
                .filter(each -> each.kind() == OpenOrder.Kind.ELEMENTS)
                .toList();
        List<String> reordered = collected.isEmpty() ? List.of() : Reordering.columns(results, compared, collected);
        if (!reordered.isEmpty()) {
            return found.restated(
                    Outcome.NOT_VERIFIED,
                    "The results have the same elements in another order in " + Words.list(reordered)
                            + ", and both may be valid. " + advice(collected));
        }
        return open.isEmpty() ? found : found.restated(found.outcome(), found.summary() + " " + advice(open));
    }

    private static String advice(List<OpenOrder> open) {
        return open.stream().map(OpenOrder::advice).distinct().collect(Collectors.joining(" "));
    }

    /** The statement that made the part, and those that made what it reads. Without SQL, the plans tell. */
    private static List<String> sqlBehind(Answer part, Attempt done) {
        List<Statement> own = done.record().statements();
        if (own.isEmpty() && done.record().result().isEmpty()) {
            return done.record().finalPlans().items().stream()
                    .flatMap(OpenOrders::asSql)
                    .distinct()
                    .toList();
        }
        List<Statement> all = Stream.concat(own.stream(), done.side().statements().footprint().statements().stream())
                .toList();
        List<Statement> behind = new ArrayList<>(
                part.statementOf(done.record()).map(Statement::of).map(List::of).orElse(own));
        for (int i = 0; i < behind.size(); i++) {
            List<String> read =
                    behind.get(i).sources().stream().map(OpenOrders::lastPart).toList();
            for (Statement other : all) {
                if (other.targets().stream().map(OpenOrders::lastPart).anyMatch(read::contains)
                        && behind.stream().noneMatch(known -> known.text().equals(other.text()))) {
                    behind.add(other);
                }
            }
        }
        return behind.stream().map(Statement::text).toList();
    }

    private static String lastPart(String name) {
        return name.replace("`", "").replaceFirst(".*\\.", "").toLowerCase(Locale.ROOT);
    }

    /** Enough of a plan, in the words of SQL, to show these expressions. */
    private static Stream<String> asSql(Planning planning) {
        List<Operator> operators = planning.plan().operators();
        boolean sorts = operators.stream().anyMatch(each -> each.name().matches("\\w*Sort|.*(TakeOrdered|TopN).*"));
        return operators.stream().flatMap(operator -> {
            if (operator.name().matches("\\w*(Collect|Global)Limit") && !sorts) {
                return Stream.of("SELECT * LIMIT 1");
            }
            if (operator.name().contains("Window") && operator.details().contains("row_number()")) {
                return Stream.of("SELECT row_number()");
            }
            return RESULTS.matcher(operator.details())
                    .results()
                    .map(list -> "SELECT " + list.group(1).replaceAll("#\\d+L?", ""));
        });
    }
}
