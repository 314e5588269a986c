package io.sparkassay.verdict;

import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.CheckFailed;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.FolderClaim;
import io.sparkassay.finding.Lack;
import io.sparkassay.runtime.EngineEvidence;
import io.sparkassay.timing.SpeedVerdict;
import io.sparkassay.timing.TimedSides;
import io.sparkassay.timing.TimingEvidence;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A scenario's status with its reason. {@link #judge} is the one rule for it. */
public record Ending(Status status, @Nullable Problem problem) {
    public static final Ending PASSED = new Ending(Status.PASSED, null);

    public static final String NOTHING_CHECKED =
            "This scenario checks nothing: it has no Then step. Add one, such as \"Then the results match\".";

    /** An OutOfMemoryError is the one error over which Cucumber drops a scenario, and it keeps the error to itself. */
    public static final String OUT_OF_HEAP =
            "It did not finish: Spark Assay's own JVM ran out of memory. Give it a larger heap, such as ASSAY_OPTS=-Xmx4g"
                    + " for ./assay, or -Xmx4g in Surefire's argLine for mvn test.";

    /** For a selected scenario that was killed or never reached. */
    public static Ending unfinished(String cause) {
        return of(new Problem(Category.UNFINISHED, cause, null));
    }

    public static Ending skipped(String reason) {
        return new Ending(Status.SKIPPED, new Problem(Category.NOT_RUN, reason, null));
    }

    /** How steps end that one of them cut short by throwing. */
    public static Ending by(Throwable error) {
        return error instanceof CheckFailed failed ? of(Problem.of(failed.finding())) : of(Problem.of(error));
    }

    /**
     * The first that applies decides: an error, a claim that does not hold, a skip or a claim that could not be
     * verified, and the lack of any claim. Only then is it a pass.
     *
     * @param steps how the steps themselves ended
     */
    public static Ending judge(List<Finding> findings, Ending steps, RunOptions options) {
        if (steps.status.isRed()) {
            return steps;
        }
        Optional<Ending> failure = first(findings, finding -> finding.outcome() == Outcome.FAILS);
        if (failure.isPresent()) {
            return failure.get();
        }
        if (options.requireGpu()) {
            Optional<Ending> noGpu = first(findings, Ending::wantsGpu)
                    .or(() -> Optional.of(steps).filter(Ending::lacksGpu));
            if (noGpu.isPresent()) {
                return noGpu.get().refusedBy("--require-gpu");
            }
        }
        Optional<Ending> gap = Optional.of(steps)
                .filter(ending -> ending.status == Status.SKIPPED)
                .or(() ->
                        first(findings, finding -> finding.outcome() == Outcome.NOT_VERIFIED && !isDeferred(finding)));
        boolean earned = findings.stream().anyMatch(finding -> finding.check() && finding.upheld());
        Optional<Ending> deferred = first(findings, Ending::isDeferred);
        if (gap.isEmpty() && !earned && deferred.isEmpty()) {
            gap = Optional.of(skipped(NOTHING_CHECKED));
        }
        if (options.strict()) {
            gap = gap.or(() -> weakness(findings)).map(ending -> ending.refusedBy("--strict"));
        }
        return gap.orElseGet(() -> earned ? PASSED : deferred.orElseThrow());
    }

    /** One of many queries. A shortfall that its step allows is no pass, and fails nothing. */
    static Ending ofPart(List<Finding> findings) {
        return first(findings, finding -> finding.outcome() == Outcome.FAILS)
                .or(() -> first(findings, finding -> !finding.upheld() && finding.topic() != Finding.Topic.CAUSE))
                .orElse(PASSED);
    }

    public String message() {
        return problem == null ? "" : problem.message();
    }

    /** A side that is timed alone leaves its check to {@code assay compare}, and a shard may leave one to {@code assay merge}. */
    private static boolean isDeferred(Finding finding) {
        return finding.evidence(TimedSides.class).filter(TimedSides::isAlone).isPresent()
                || finding.evidence(FolderClaim.OfAShard.class)
                        .filter(FolderClaim.OfAShard::leftToMerge)
                        .isPresent();
    }

    /** What passes only while the run is not strict. */
    private static Optional<Ending> weakness(List<Finding> findings) {
        return findings.stream()
                .flatMap(finding -> finding.evidence(EngineEvidence.class).stream())
                .filter(engine -> !engine.substitutions().isEmpty())
                .findFirst()
                .map(engine -> of(new Problem(
                        Category.NOT_RUN,
                        engine.label() + " uses substitutes: " + String.join("; ", engine.substitutions()) + ".",
                        Unavailable.Want.ARTIFACT)))
                .or(() -> first(
                        findings,
                        finding -> finding.outcome() == Outcome.NOTE
                                && finding.evidence(TimingEvidence.class)
                                        .filter(timing -> timing.verdict() == SpeedVerdict.INCONCLUSIVE)
                                        .isPresent()));
    }

    private static boolean wantsGpu(Finding finding) {
        return finding.evidence(Lack.class)
                .filter(lack -> lack.lacking() == Unavailable.Want.GPU)
                .isPresent();
    }

    private boolean lacksGpu() {
        return problem != null && problem.lacking() == Unavailable.Want.GPU;
    }

    private static Optional<Ending> first(List<Finding> findings, Predicate<Finding> wanted) {
        return findings.stream().filter(wanted).findFirst().map(finding -> of(Problem.of(finding)));
    }

    private static Ending of(Problem problem) {
        return new Ending(problem.category().status(), problem);
    }

    private Ending refusedBy(String option) {
        return new Ending(
                Status.FAILED,
                Objects.requireNonNull(problem).reworded(message() + " (" + option + " makes this a failure.)"));
    }
}
