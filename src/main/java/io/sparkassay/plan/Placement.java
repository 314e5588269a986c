package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.PlanDialect;
import io.sparkassay.connect.ExecutedOperator;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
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
            + "|WholeStageCodegen|InputAdapter|CommandResult|Execute \\w+|(Atomic)?(Create|Replace)TableAsSelect"
            + "|(AppendData|OverwriteByExpression|OverwritePartitionsDynamic|ReplaceData|WriteDelta)(ExecV1)?");
    private static final Pattern FILE_WRITER =
            Pattern.compile("Execute InsertInto(HadoopFsRelationCommand|HiveTable|HiveDirCommand)");

    /** What a plan shows. */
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
        Optional<String> unseen =
                plan.settled() ? Optional.empty() : Optional.of("The plan is adaptive and has not run to its end.");
        return new Placement(accelerator, plan, accelerated, fallbacks, unseen);
    }

    static boolean works(Operator operator, Plan plan) {
        if (FILE_WRITER.matcher(operator.plainName()).matches()) {
            // Where the writer is planned as an operator of its own, the command only wraps it.
            return plan.operators().stream()
                    .noneMatch(other -> other.plainName().equals("WriteFiles"));
        }
        return !NO_WORK.matcher(operator.plainName()).matches() && !Accelerator.converts(operator.name());
    }

    public Verdict verdict() {
        if (!plan.settled() || (unseen.isPresent() && (accelerated.isEmpty() || fallbacks.isEmpty()))) {
            return Verdict.UNKNOWN;
        }
        if (accelerated.isEmpty()) {
            return Verdict.NOT_AT_ALL;
        }
        return fallbacks.isEmpty() ? Verdict.ENTIRELY : Verdict.PARTLY;
    }

    /** The fallbacks other than those of the named operators. A name may be the plan's or the class's. */
    public List<Fallback> fallbacksBeyond(Collection<String> allowed) {
        return fallbacks.stream()
                .filter(fallback -> allowed.stream().noneMatch(fallback::isCalled))
                .toList();
    }

    /** With work that its plan does not show. */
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

    Placement doubting(Optional<String> reason) {
        return new Placement(accelerator, plan, accelerated, fallbacks, unseen.or(() -> reason));
    }
}
