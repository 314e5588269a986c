package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.PlanDialect;
import io.sparkassay.accelerator.PlanDialect.Ruling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What an accelerator's planner said of a query that Spark then ran without it. */
public final class Explanation {
    private static final Pattern SOURCE = Pattern.compile(".*(Scan|Range|Relation|Command).*");
    private static final Pattern EXPRESSION_ID = Pattern.compile("#\\d+L?");

    private final String text;
    private final List<Ruling> rulings;

    public Explanation(String text, Accelerator accelerator) {
        this.text = EXPRESSION_ID.matcher(text.strip()).replaceAll("");
        this.rulings = accelerator.plans().rulingsIn(this.text);
    }

    public String text() {
        return text;
    }

    /** False for a command such as DROP TABLE, which stands alone and reads no rows. */
    public boolean handlesRows() {
        return rulings.size() > 1
                || rulings.stream().anyMatch(ruling -> ruling.operator().matches(".*(Scan|Range|SaveInto|ExecV1).*"));
    }

    /** Whether every leaf reads a source. That is not so where only a later stage of an adaptive plan is explained. */
    public boolean isWhole() {
        return IntStream.range(0, rulings.size())
                .filter(i -> i + 1 == rulings.size()
                        || rulings.get(i + 1).depth() <= rulings.get(i).depth())
                .allMatch(leaf -> SOURCE.matcher(rulings.get(leaf).operator()).matches());
    }

    /** The explanation as a plan that steps can judge. Its text begins with the title, which names the query. */
    public Planning planning(String title) {
        List<Operator> operators = rulings.stream()
                .map(ruling -> new Operator(
                        ruling.operator(), ruling.reasons().toString(), "", ruling.line() + 1, false, null))
                .toList();
        Plan plan = new Plan(title.replaceAll("\\s+", " ") + "\n" + text, operators);
        return Planning.of(plan, Reasons.UNKNOWN).amended(unmarked -> placed(plan, unmarked.accelerator()));
    }

    private Placement placed(Plan plan, Accelerator accelerator) {
        List<Operator> accelerated = new ArrayList<>();
        List<Fallback> fallbacks = new ArrayList<>();
        for (int i = 0; i < rulings.size(); i++) {
            Ruling ruling = rulings.get(i);
            Operator operator = plan.operators().get(i);
            List<String> reasons =
                    ruling.reasons().stream().map(PlanDialect.Reason::text).toList();
            if (Placement.works(operator, plan)) {
                if (ruling.taken()) {
                    accelerated.add(operator);
                }
                if (!ruling.taken() || !reasons.isEmpty()) {
                    fallbacks.add(new Fallback(operator, ruling.taken(), reasons, accelerator.plans()));
                }
            }
        }
        return new Placement(accelerator, plan, accelerated, fallbacks, Optional.empty());
    }
}
