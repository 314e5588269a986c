package io.sparkassay.config;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells a slip in the name of a setting from another name. The shorter a name, the less may differ. */
public final class NearMiss {
    private static final int LONG_KEY = 24;
    private static final int LONG_WORD = 6;
    private static final int SHORT_WORD = 3;
    private static final String SQL = "spark.sql.";
    private static final Pattern PUNCTUATION = Pattern.compile("[^a-z0-9]");

    private NearMiss() {}

    /** The real key that the written one was most likely meant to be, if it is a slip for any. */
    public static Optional<String> of(String written, Collection<String> real) {
        String key = written.toLowerCase(Locale.ROOT);
        List<String> near = real.stream()
                .filter(name -> isSlip(key, name.toLowerCase(Locale.ROOT)))
                .toList();
        return Nearest.to(written, near);
    }

    private static boolean isSlip(String key, String real) {
        if (letters(key).equals(letters(real))) {
            return true;
        }
        List<String> written = List.of(key.split("\\.", -1));
        List<String> words = List.of(real.split("\\.", -1));
        if (written.size() == words.size()) {
            return isMistyped(written, words, real.length())
                    || written.stream()
                            .sorted()
                            .toList()
                            .equals(words.stream().sorted().toList());
        }
        // Outside SQL, Spark builds keys from parts, so one with a word more or less may well be real.
        return (key.equals(real + ".enabled") && real.startsWith(SQL))
                || (key.equals(real.replaceFirst("^spark\\.", SQL)) && words.size() > 2)
                || (real.startsWith(SQL) && written.size() > 2 && lacksOneOf(written, words));
    }

    private static boolean isMistyped(List<String> written, List<String> words, int length) {
        int total = 0;
        for (int i = 0; i < words.size() && total <= 2; i++) {
            String word = words.get(i);
            int edits = edits(written.get(i), word);
            int allowed = word.length() >= LONG_WORD ? 2 : word.length() > SHORT_WORD || length >= LONG_KEY ? 1 : 0;
            if (edits > allowed) {
                return false;
            }
            total += edits;
        }
        return total <= (length >= LONG_KEY ? 2 : 1);
    }

    /** Two neighbours in the wrong order are one slip. */
    private static int edits(String written, String word) {
        int at = Arrays.mismatch(written.toCharArray(), word.toCharArray());
        if (at < 0) {
            return 0;
        }
        boolean swapped = at + 1 < word.length()
                && written.equals(
                        word.substring(0, at) + word.charAt(at + 1) + word.charAt(at) + word.substring(at + 2));
        return swapped ? 1 : Nearest.edits(written, word);
    }

    private static boolean lacksOneOf(List<String> written, List<String> words) {
        return written.size() + 1 == words.size()
                && IntStream.range(0, words.size())
                        .anyMatch(gap -> words.subList(0, gap).equals(written.subList(0, gap))
                                && words.subList(gap + 1, words.size()).equals(written.subList(gap, written.size())));
    }

    private static String letters(String key) {
        return PUNCTUATION.matcher(key).replaceAll("");
    }
}
