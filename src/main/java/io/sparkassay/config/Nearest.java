package io.sparkassay.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.apache.commons.text.similarity.LongestCommonSubsequenceDistance;

/** The real name that a misspelled one most resembles. */
public final class Nearest {
    private Nearest() {}

    public static Optional<String> to(String written, Collection<String> real) {
        LongestCommonSubsequenceDistance edits = new LongestCommonSubsequenceDistance();
        String lower = written.toLowerCase(Locale.ROOT);
        return real.stream().sorted().min(Comparator.comparingDouble(name -> {
            // As a share of the length, so that a short name is not nearest to everything.
            int length = Math.max(1, lower.length() + name.length());
            return edits.apply(lower, name.toLowerCase(Locale.ROOT)) / (double) length;
        }));
    }

    /** A sentence to append to an error, with its leading space, or nothing when there is no real name. */
    public static String hint(String written, Collection<String> real) {
        return to(written, real).map(name -> " Did you mean \"" + name + "\"?").orElse("");
    }

    /** The letters to add, drop or replace to get from one to the other, whatever their case. */
    public static int edits(String written, String real) {
        return LevenshteinDistance.getDefaultInstance()
                .apply(written.toLowerCase(Locale.ROOT), real.toLowerCase(Locale.ROOT));
    }
}
