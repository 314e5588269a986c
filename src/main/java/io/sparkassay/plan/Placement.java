package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.PlanDialect;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding.Outcome;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which of a plan's operators an accelerator takes.
 *
 * @param accelerated its own, less the ones that do no work on the data
 * @param unseen why there may be work that is in neither list
 */
public record Placement(
        Accelerator accelerator,
        Plan plan,
        List<Operator> accelerated,
        List<Fallback> fallbacks,
        Optional<String> unseen) {
    private static final Pattern NO_WORK = Pattern.compile("AdaptiveSparkPlan|\\w*QueryStage|AQEShuffleRead"
            + "|CustomShuffleReader|Reused(Exchange|Subquery)|Subquery|LocalTableScan|EmptyRelation"
            + "|WholeStageCodegen|InputAdapter|CommandResult");

    /** How much of one plan is on the accelerator. */
    public enum Verdict {
        ENTIRELY,
        PARTLY,
        NOT_AT_ALL,
        UNKNOWN
    }

    /** Whether the accelerator took any operator of the final plan of an execution. */
    public static boolean tookPart(List<ExecutedOperator> executed, Accelerator accelerator) {
        return !of(Plan.executed(executed), accelerator, Reasons.UNKNOWN)
                .accelerated
                .isEmpty();
    }

    /** What the plan itself shows. {@link Planning#on} adds what it leaves out. */
    static Placement of(Plan plan, Accelerator accelerator, Reasons reasons) {
        PlanDialect dialect = accelerator.plans();
        List<Operator> accelerated = new ArrayList<>();
        List<Fallback> fallbacks = new ArrayList<>();
        for (Operator operator : plan.operators()) {
            boolean taken = dialect.runs(operator.name(), operator.consumer());
            boolean works = works(operator, plan);
            if (works && taken) {
                accelerated.add(operator);
            }
            boolean bridged = (taken || !works)
                    && dialect.bridge()
                            .filter(bridge -> bridge.shownBy(works ? operator.details() : "", operator.note()))
                            .isPresent();
            if (bridged || (works && !taken)) {
                fallbacks.add(new Fallback(operator, bridged, reasons.of(operator, bridged), dialect));
            }
        }
        Optional<String> unseen = plan.settled()
                ? Optional.empty()
                : Optional.of("The plan is adaptive and has not run, so it shows nothing about "
                        + accelerator.devicePhrase() + ".");
        return new Placement(accelerator, plan, accelerated, fallbacks, unseen);
    }

    static boolean works(Operator operator, Plan plan) {
        return Writers.mayWrite(operator)
                ? Writers.writes(operator, plan)
                : !NO_WORK.matcher(operator.plainName()).matches() && !Accelerator.converts(operator.name());
    }

    public Verdict verdict() {
        Tally tally = Tally.of(List.of(this), fallback -> false);
        if (tally.outcome(Tally.Extent.PARTLY) == Outcome.FAILS) {
            return Verdict.NOT_AT_ALL;
        }
        return switch (tally.outcome(Tally.Extent.ENTIRELY)) {
            case HOLDS -> Verdict.ENTIRELY;
            case FAILS -> accelerated.isEmpty() ? Verdict.UNKNOWN : Verdict.PARTLY;
            default -> Verdict.UNKNOWN;
        };
    }

    /** None for an adaptive plan that has not run, whose operators all have Spark's names until then. */
    public List<Fallback> certainFallbacks() {
        return plan.settled() ? fallbacks : List.of();
    }

    /** The plan's text under a title, with the lines of these fallbacks marked. */
    public Block marked(String title, List<Fallback> marked) {
        Set<Integer> lines = marked.stream()
                .map(fallback -> fallback.operator().line())
                .filter(line -> line >= 0)
                .collect(Collectors.toSet());
        return new Block.Code(title + (lines.isEmpty() ? "" : ", with CPU operators marked"), plan.text(), lines);
    }

    /** The fallbacks other than those of the named operators. A name may be the plan's or the class's. */
    public List<Fallback> fallbacksBeyond(Collection<String> allowed) {
        return fallbacks.stream().filter(fallback -> !fallback.isAmong(allowed)).toList();
    }

    /**
     * Adds the CPU work of a plan that fills a cache. Its accelerated operators are left out, because an earlier statement
     * may have run them, and they would then hide that the accelerator has no part in this one.
     */
    Placement reading(Placement cache) {
        return new Placement(
                accelerator,
                plan,
                accelerated,
                Stream.concat(fallbacks.stream(), cache.certainFallbacks().stream())
                        .toList(),
                unseen.or(() -> cache.unseen.map(why -> "The query reads a cache whose plan is not known. " + why)));
    }

    /** Adds work that the plan's text does not show. */
    Placement plus(List<Operator> moreAccelerated, List<Fallback> moreFallbacks) {
        return new Placement(
                accelerator,
                plan,
                Stream.concat(accelerated.stream(), moreAccelerated.stream().map(Operator::offPlan))
                        .toList(),
                Stream.concat(fallbacks.stream(), moreFallbacks.stream().map(Fallback::offPlan))
                        .toList(),
                unseen);
    }

    Placement without(Predicate<Fallback> untrue) {
        return new Placement(
                accelerator,
                plan,
                accelerated,
                fallbacks.stream().filter(untrue.negate()).toList(),
                unseen);
    }

    Placement withoutFixes(Predicate<Fallback> outlastsSettings) {
        return new Placement(
                accelerator,
                plan,
                accelerated,
                fallbacks.stream()
                        .map(each -> new Fallback(
                                each.operator(),
                                each.bridged(),
                                each.reasons(),
                                each.dialect(),
                                outlastsSettings.test(each)))
                        .toList(),
                unseen);
    }

    Placement doubting(Optional<String> reason) {
        return new Placement(accelerator, plan, accelerated, fallbacks, unseen.or(() -> reason));
    }
}
