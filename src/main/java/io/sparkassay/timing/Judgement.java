package io.sparkassay.timing;

import java.util.List;

/**
 * A claim, held against what was measured.
 *
 * @param pairRatios the ratio in each pair of fresh servers, where those stand behind it
 */
public record Judgement(
        Measured reference,
        Measured candidate,
        Ratio ratio,
        Claim claim,
        boolean interleaved,
        List<Double> pairRatios) {
    public Judgement(Measured reference, Measured candidate, Ratio ratio, Claim claim, boolean interleaved) {
        this(reference, candidate, ratio, claim, interleaved, List.of());
    }

    public SpeedVerdict verdict() {
        return claim.verdictOn(ratio);
    }

    public boolean proved() {
        return claim.isProvedBy(ratio);
    }

    public boolean refuted() {
        return claim.isRefutedBy(ratio);
    }
}
