package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Statement;
import io.sparkassay.runtime.Server;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** What is known of the plan of one statement, from a server's planner or from an execution. */
public final class Planning {
    private final Plan plan;
    private final Reasons reasons;
    private final Function<Accelerator, Placement> placement;

    private Planning(Plan plan, Reasons reasons, Function<Accelerator, Placement> placement) {
        this.plan = plan;
        this.reasons = reasons;
        this.placement = placement;
    }

    /**
     * Plans the statement, and executes nothing.
     *
     * @param switches settings that turn the accelerator on, if the session has it off
     */
    public static Planning ask(Server server, Session session, String sql, Map<String, String> switches) {
        return new Planner(server, session).plan(Statement.of(sql), switches);
    }

    /** A plan that Spark has printed, with the reasons that were logged while it was made. */
    public static Planning of(Plan plan, Reasons reasons) {
        return new Planning(plan, reasons, accelerator -> {
            Placement shown = Placement.of(plan, accelerator, reasons);
            Plan initial = new Plan("", plan.initial(), List.of());
            if (plan.initial().isEmpty() || !DroppedStages.any(initial, plan)) {
                return shown;
            }
            Placement begun = Placement.of(initial, accelerator, reasons);
            // An accelerator may take a stage's operators only as it starts, and has then left no mark on the first
            // plan.
            return begun.accelerated().isEmpty()
                    ? shown.doubting(Optional.of("Adaptive execution dropped stages from the final plan, and Spark"
                            + " does not show where they ran."))
                    : DroppedStages.restore(shown, begun);
        });
    }

    /** An execution of the same query. Spark's report of it leaves out subqueries, expressions and dropped stages. */
    public Planning executed(List<ExecutedOperator> executed) {
        Plan ran = Plan.executed(executed);
        if (executed.isEmpty() || ran.names().contains("CommandResult")) {
            return of(ran, Reasons.UNKNOWN).doubting("Spark Connect did not report the plan that was executed.");
        }
        return new Planning(ran, reasons, accelerator -> {
            Placement planned = on(accelerator);
            Placement shown = Placement.of(ran, accelerator, reasons)
                    // Without its consumer, an operator of the accelerator's that has Spark's name looks like Spark's.
                    .without(fallback -> fallback.operator().consumer().isEmpty()
                            && planned.accelerated().stream()
                                    .anyMatch(operator -> operator.name().equals(fallback.name())));
            Placement reported = shown.plus(
                    planned.accelerated().stream().filter(Operator::inSubquery).toList(),
                    planned.fallbacks().stream()
                            .filter(fallback ->
                                    fallback.bridged() || fallback.operator().inSubquery())
                            .toList());
            return DroppedStages.restore(reported, planned).doubting(planned.unseen());
        });
    }

    public Plan plan() {
        return plan;
    }

    public Placement on(Accelerator accelerator) {
        return placement.apply(accelerator);
    }

    public Planning doubting(String reason) {
        return amended(shown -> shown.doubting(Optional.of(reason)));
    }

    /** For a plan that was only printed, by a Spark that had loaded these jars or artifacts. */
    public Planning doubtingHiddenBridges(List<String> components) {
        return amended(shown -> shown.doubting(shown.accelerator()
                .plans()
                .bridge()
                .filter(bridge -> !shown.accelerated().isEmpty() && bridge.mayHide(plan.isAnnotated(), components))
                .map(bridge -> "The logged plans do not show " + bridge.name() + ". They do under the settings "
                        + new TreeMap<>(shown.accelerator().plans().explainSettings()) + ".")));
    }

    Planning amended(UnaryOperator<Placement> change) {
        return new Planning(plan, reasons, placement.andThen(change));
    }

    Reasons reasons() {
        return reasons;
    }
}
