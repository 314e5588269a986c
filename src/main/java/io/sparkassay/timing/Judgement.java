package io.sparkassay.timing;

/** A claim, held against what was measured. */
public record Judgement(Measured reference, Measured candidate, Ratio ratio, Claim claim, boolean interleaved) {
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
