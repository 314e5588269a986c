package io.sparkassay.data.csv;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The months in the languages that are written in Windows-1252, in full and short. */
final class MonthNames {
    private static final Map<String, Integer> NUMBERS = numbers();

    private MonthNames() {}

    /** Zero for a word that is no month. */
    static int numberOf(String word) {
        return NUMBERS.getOrDefault(plain(word), 0);
    }

    private static Map<String, Integer> numbers() {
        Map<String, Integer> numbers = new HashMap<>(Map.of("sept", 9, "mrz", 3));
        for (String language : List.of("en", "de", "fr", "es", "it", "pt", "nl", "sv", "da")) {
            for (Month month : Month.values()) {
                for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT, TextStyle.SHORT_STANDALONE)) {
                    // A word that two languages use for different months is no month.
                    numbers.merge(
                            plain(month.getDisplayName(style, Locale.forLanguageTag(language))),
                            month.getValue(),
                            (a, b) -> a.equals(b) ? a : 0);
                }
            }
        }
        return Map.copyOf(numbers);
    }

    private static String plain(String word) {
        return word.toLowerCase(Locale.ROOT).replace(".", "");
    }
}
