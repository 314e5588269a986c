package io.sparkassay.timing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** How timings are put into words. */
final class TimingWords {

    private TimingWords() {}

    static String seconds(double seconds) {
        return String.format(Locale.ROOT, "%.3f", seconds);
    }

    static String change(double ratio) {
        return Double.isFinite(ratio) ? String.format(Locale.ROOT, "%+.1f%%", (ratio - 1) * 100) : "unbounded";
    }

    static String interval(Ratio ratio) {
        return change(ratio.low()) + " to " + change(ratio.high());
    }

    static String speedUp(Ratio ratio) {
        return String.format(
                Locale.ROOT, "%.2f (%.2f to %.2f)", 1 / ratio.estimate(), 1 / ratio.high(), 1 / ratio.low());
    }

    static String percent(double fraction) {
        return BigDecimal.valueOf(fraction * 100)
                        .round(new MathContext(4))
                        .stripTrailingZeros()
                        .toPlainString() + "%";
    }

    /** The figures behind a verdict, and how they were got. */
    static String evidence(Judgement judgement) {
        Ratio ratio = judgement.ratio();
        int before = judgement.reference().runs().count();
        int after = judgement.candidate().runs().count();
        return "Its time changed by " + change(ratio.estimate()) + " (" + percent(ratio.confidence()) + " interval "
                + interval(ratio) + "), a speed-up of " + speedUp(ratio) + ", with a median of "
                + seconds(judgement.candidate().runs().median()) + " s against "
                + seconds(judgement.reference().runs().median()) + " s, in "
                + (judgement.interleaved()
                        ? after + " interleaved runs a side"
                                + (judgement.pairRatios().isEmpty()
                                        ? "."
                                        : " on " + judgement.pairRatios().size() + " pairs of fresh servers.")
                        : after + " and " + before + " saved runs that were not interleaved.");
    }
}
