package io.sparkassay.timing;

import io.sparkassay.config.AssayException;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * What a scenario says of the candidate's speed.
 *
 * @param words the claim as it follows "the candidate is"
 * @param limit the greatest ratio of the candidate's time to the reference's at which it holds
 * @param threshold a slowdown beyond this is a regression
 * @param gain a saving beyond this is an improvement
 */
public record Claim(String words, double limit, double threshold, double gain) {
    /** No remnant of a warm-up explains an interval that clears its mark by this factor. */
    private static final double PAST_DOUBT = 1.5;

    public static Claim atMostSlower(double percent, double usualThreshold) {
        if (!(percent >= 0) || Double.isInfinite(percent)) {
            throw AssayException.badInput("\"at most " + percent + "% slower\" needs a percentage of 0 or more."
                    + " To demand a speed-up, write: the candidate is at least 2 times as fast");
        }
        double threshold = percent / 100;
        return new Claim(
                "at most " + plain(percent) + "% slower",
                1 + threshold,
                threshold,
                Math.min(threshold, usualThreshold));
    }

    public static Claim atLeastAsFast(double times, double usualThreshold) {
        if (!(times > 0) || Double.isInfinite(times)) {
            throw AssayException.badInput("\"at least " + times + " times as fast\" needs a number above 0.");
        }
        double threshold = times < 1 ? 1 / times - 1 : usualThreshold;
        return new Claim(
                "at least " + plain(times) + " times as fast",
                1 / times,
                threshold,
                Math.min(threshold, usualThreshold));
    }

    public boolean isProvedBy(Ratio ratio) {
        return ratio.high() <= limit;
    }

    public boolean isRefutedBy(Ratio ratio) {
        return ratio.low() > limit;
    }

    public SpeedVerdict verdictOn(Ratio ratio) {
        if (!isProvedBy(ratio) && !isRefutedBy(ratio)) {
            return SpeedVerdict.INCONCLUSIVE;
        }
        if (ratio.low() > Math.max(limit, 1 + threshold)) {
            return SpeedVerdict.REGRESSION;
        }
        if (ratio.high() < 1 - gain) {
            return SpeedVerdict.IMPROVEMENT;
        }
        return ratio.high() <= Math.max(limit, 1 + threshold) ? SpeedVerdict.STABLE : SpeedVerdict.INCONCLUSIVE;
    }

    /**
     * Whether a decided claim is worth more runs. A modest change may be the tail of one side's warm-up, and a likely gain
     * may yet be proved. A loose claim asks nothing about gains, so no runs are spent on them.
     */
    boolean deservesASecondLook(Ratio ratio) {
        if (isRefutedBy(ratio)) {
            return ratio.low() < limit * PAST_DOUBT;
        }
        boolean asksAboutGains = limit > 1 && threshold <= gain;
        return asksAboutGains && ratio.estimate() < 1 - gain && ratio.high() > (1 - gain) / PAST_DOUBT;
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number)
                .round(MathContext.DECIMAL32)
                .stripTrailingZeros()
                .toPlainString();
    }
}
