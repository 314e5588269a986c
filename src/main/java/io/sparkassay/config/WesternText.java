package io.sparkassay.config;

import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Whether a line that was decoded as Windows-1252 reads like a Western language. Nearly any bytes decode that way, so
 * other code pages and damaged UTF-8 would otherwise be garbled in silence. A wrong refusal costs far less.
 */
final class WesternText {
    private static final Pattern HIGH = Pattern.compile("[^\\x00-\\x7F]");

    /** With the signs that can be the second byte of an East Asian character. */
    private static final Pattern TOKEN = Pattern.compile("[^\\x00-\\x3F|\\u00A0]+");

    private static final Pattern SIGN = Pattern.compile(
            "[€£¥]+[kKmM]?|[¢§©®°±²³¼½¾×÷·•–—…™«»’”´ºª]|°[CFNSEW]|µ[a-z]{1,2}|[ck]?m[²³]|[Nn][°º]|[kKM]€");

    /** What may stand before, after and between words. */
    private static final Pattern PUNCTUATION = Pattern.compile(
            "^[«“‘„¿¡(\\[{]|(?<=[a-zA-Zà-ÿ])[»”’“\\]}]$|(?<=[a-zA-Z]\\p{L})[…™®»”]+$|(?<=[a-zA-Zà-ÿ])[’´–—_@](?=\\p{L})");

    private static final String SMALL = "[a-zßà-öø-ÿšœž]";
    private static final String CAPITAL = "[A-ZÀ-ÖØ-ÞŠŒŽŸ]";
    private static final Pattern WORD =
            Pattern.compile(CAPITAL + "?" + SMALL + "++(?:[A-Z]" + SMALL + "++)*+|" + CAPITAL + "++");
    private static final Pattern SHORT_WORD =
            Pattern.compile("(?iu)[àáåèéíóöø]|[éöø]l|[åäú]r|ås|än|øy|út|ça|çà|ég|[a-z]\\p{L}");

    /** Words seldom have so many accents in a row, or so few plain letters. */
    private static final Pattern CROWDED =
            Pattern.compile("(?i)[^a-z]+|.*[^a-z]{4}.*|[^a-z]{3}.|[^a-z]{2}.|.[^a-z]{3}");

    private WesternText() {}

    static boolean isPlausible(String line) {
        return !HIGH.matcher(line).find()
                || TOKEN.matcher(line).results().map(MatchResult::group).allMatch(token -> isPlausible(token, line));
    }

    private static boolean isPlausible(String token, String line) {
        if (!HIGH.matcher(token).find() || SIGN.matcher(token).matches()) {
            return true;
        }
        boolean unclosed = (token.startsWith("“") && !line.contains("”"))
                || (token.startsWith("‘") && !line.contains("’"))
                || (token.startsWith("«") && !line.contains("»"))
                || (token.startsWith("¿") && !line.contains("?"))
                || (token.startsWith("¡") && !line.contains("!"))
                || (token.startsWith("„") && !line.contains("“"));
        return !unclosed && PUNCTUATION.splitAsStream(token).allMatch(WesternText::isWord);
    }

    private static boolean isWord(String word) {
        if (!HIGH.matcher(word).find()) {
            return true;
        }
        return WORD.matcher(word).matches()
                && (word.length() <= 2
                        ? SHORT_WORD.matcher(word).matches()
                        : !CROWDED.matcher(word).matches());
    }
}
