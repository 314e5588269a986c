package io.sparkassay.timing;

import io.sparkassay.finding.Evidence;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A timing's verdict. The ratio is the candidate's time over the reference's.
 *
 * @param high absent if the interval is unbounded
 * @param mitigatedBy the tuning setting that removed a regression
 */
public record TimingEvidence(
        SpeedVerdict verdict,
        @Nullable Double ratio,
        @Nullable Double low,
        @Nullable Double high,
        @Nullable Double confidence,
        @Nullable Double threshold,
        @Nullable Double improvementThreshold,
        @Nullable String claim,
        @Nullable Double limit,
        boolean interleaved,
        @Nullable List<String> likelyCauses,
        @Nullable String mitigatedBy,
        @Nullable List<Double> pairRatios)
        implements Evidence {
    /** The workload's own name, where it has one. */
    public record Name(String benchmark) implements Evidence {}

    static TimingEvidence of(Judgement judgement, @Nullable List<String> likelyCauses, @Nullable String mitigatedBy) {
        Ratio ratio = judgement.ratio();
        Claim claim = judgement.claim();
        return new TimingEvidence(
                judgement.verdict(),
                ratio.estimate(),
                ratio.low(),
                Double.isFinite(ratio.high()) ? ratio.high() : null,
                ratio.confidence(),
                claim.threshold(),
                claim.gain(),
                claim.words(),
                claim.limit(),
                judgement.interleaved(),
                likelyCauses,
                mitigatedBy,
                judgement.pairRatios().isEmpty() ? null : judgement.pairRatios());
    }

    public Optional<Claim> claimed() {
        return claim == null || limit == null || threshold == null || improvementThreshold == null
                ? Optional.empty()
                : Optional.of(new Claim(claim, limit, threshold, improvementThreshold));
    }

    /** The reference's time over the candidate's. */
    public Optional<Double> speedUp() {
        return Optional.ofNullable(ratio)
                .filter(value -> value > 0 && Double.isFinite(value))
                .map(value -> 1 / value);
    }

    /** Stable only because its scenario accepts more of a slowdown than the usual threshold. */
    public boolean isTolerated() {
        // The threshold for a gain is never above the usual one, whatever the step allows.
        return verdict == SpeedVerdict.STABLE
                && improvementThreshold != null
                && high != null
                && high > 1 + improvementThreshold;
    }
}
