package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.KnownDifference;
import io.sparkassay.accelerator.PlanDialect;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Seen;
import io.sparkassay.runtime.Server;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** What is known of the plan of one statement, from a server's planner or from an execution. */
public final class Planning {
    private final Plan plan;
    private final Reasons reasons;
    private final Function<Accelerator, Placement> placement;
    private final Seen<KnownDifference> differences;

    private Planning(Plan plan, Reasons reasons, Function<Accelerator, Placement> placement) {
        this(
                plan,
                reasons,
                placement,
                Seen.nothing(new Gap(
                        Gap.Reason.NO_SOURCE,
                        "Known differences come from the RAPIDS planner, and it was not asked about this work.")));
    }

    private Planning(
            Plan plan, Reasons reasons, Function<Accelerator, Placement> placement, Seen<KnownDifference> differences) {
        this.differences = differences;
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
            Placement all = withDroppedStages(plan, accelerator, reasons);
            for (Plan cached : plan.cached()) {
                all = all.reading(withDroppedStages(cached, accelerator, reasons)
                        .doubting(Optional.of("Spark does not draw the subqueries of a cached plan.")
                                .filter(unused -> cached.hidesSubqueries())));
            }
            return all;
        });
    }

    private static Placement withDroppedStages(Plan plan, Accelerator accelerator, Reasons reasons) {
        Placement shown = Placement.of(plan, accelerator, reasons);
        Plan initial = new Plan("", plan.initial());
        if (plan.initial().isEmpty() || !DroppedStages.any(initial, plan)) {
            return shown;
        }
        Placement begun = Placement.of(initial, accelerator, reasons);
        // RAPIDS takes a stage's operators only as the stage starts, so the initial plan has no mark of it.
        return begun.accelerated().isEmpty()
                ? shown.doubting(Optional.of("Adaptive execution dropped stages from the final plan, and Spark"
                        + " does not show where they ran."))
                : DroppedStages.restore(shown, begun);
    }

    /**
     * The plan with which this query was executed. Spark Connect's report leaves out subqueries, expressions, cached plans
     * and dropped stages, so those are taken from the planner's answer.
     */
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
                            .filter(fallback -> fallback.bridged()
                                    || fallback.operator().inSubquery()
                                    || fallback.operator().inCache())
                            .toList());
            return DroppedStages.restore(reported, planned)
                    .doubting(planned.unseen())
                    .doubting(Optional.of("The query read a cache whose plan Spark no longer shows.")
                            .filter(unused -> ran.readsACache() && plan.cached().isEmpty()));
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

    /** Doubts a printed plan if a Spark that had loaded these jars or artifacts can use a bridge without showing it. */
    public Planning doubtingHiddenBridges(List<String> components) {
        return doubtingBridge(
                bridge -> bridge.mayHide(plan.isAnnotated(), components),
                (name, dialect) -> "The logged plans do not show " + name + ". They do under the settings "
                        + new TreeMap<>(dialect.explainSettings()) + ".");
    }

    /** Doubts a plan with an accelerated operator if the bridge could be in it unseen. The reason is made from its name. */
    Planning doubtingBridge(Predicate<PlanDialect.Bridge> hidden, BiFunction<String, PlanDialect, String> reason) {
        return amended(shown -> shown.doubting(shown.accelerator()
                .plans()
                .bridge()
                .filter(bridge -> !shown.accelerated().isEmpty() && hidden.test(bridge))
                .map(bridge -> reason.apply(bridge.name(), shown.accelerator().plans()))));
    }

    /** Doubts a plan in which Spark cut short a list of expressions, if a bridge could be among the rest. */
    public Planning doubtingShortenedLists(List<String> components, Instant printed) {
        return amended(shown -> {
            PlanDialect dialect = shown.accelerator().plans();
            return shown.doubting(dialect.bridge()
                    .filter(bridge -> bridge.mayBeInArguments(components, printed))
                    .flatMap(bridge -> plan.shortened()
                            .filter(operator -> dialect.runs(operator.name(), operator.consumer()))
                            .findFirst()
                            .map(operator -> "The log shows only some expressions of " + operator.name() + ", and a "
                                    + bridge.name() + " may be among the rest. Record it again with "
                                    + Planner.LIST_LIMIT + "=" + Planner.WHOLE_LISTS + ".")));
        });
    }

    Planning amended(UnaryOperator<Placement> change) {
        return new Planning(plan, reasons, placement.andThen(change), differences);
    }

    Seen<KnownDifference> differences() {
        return differences;
    }

    Planning differing(Seen<KnownDifference> known) {
        return new Planning(plan, reasons, placement, known);
    }

    Reasons reasons() {
        return reasons;
    }
}
