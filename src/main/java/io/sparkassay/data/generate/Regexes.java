package io.sparkassay.data.generate;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Writes a short text that a regular expression matches. It takes the first of any alternatives. */
final class Regexes {
    private static final Pattern ATOM = Pattern.compile(
            "\\(\\?[a-z]+\\)|\\((?:\\?:|\\?<\\w+>)?|\\[\\^?]?(?:\\\\.|[^]])*]|\\\\[pP]\\{[^}]*}|\\\\.|.",
            Pattern.DOTALL);
    private static final Pattern TIMES = Pattern.compile("(?:[*+?]|\\{(\\d{1,3}),?\\d*})[?+]?");
    private static final String USUAL = "a1A _-.@/:,;|\t";

    private final String regex;
    private int at;

    private Regexes(String regex) {
        this.regex = regex;
    }

    static String example(String regex) {
        return new Regexes(regex).sequence();
    }

    /** Up to the end of the group that is being read. */
    private String sequence() {
        StringBuilder text = new StringBuilder();
        int firstAlternative = Integer.MAX_VALUE;
        Matcher next = ATOM.matcher(regex);
        while (next.region(at, regex.length()).lookingAt()) {
            at = next.end();
            String atom = next.group();
            if (atom.equals(")")) {
                break;
            }
            if (atom.equals("|")) {
                firstAlternative = Math.min(firstAlternative, text.length());
            } else {
                String once = !atom.startsWith("(") ? member(atom) : atom.endsWith(")") ? "" : sequence();
                text.append(once.repeat(times()));
            }
        }
        return text.substring(0, Math.min(firstAlternative, text.length()));
    }

    private int times() {
        Matcher times = TIMES.matcher(regex).region(at, regex.length());
        if (!times.lookingAt()) {
            return 1;
        }
        at = times.end();
        return times.group(1) != null
                ? Integer.parseInt(times.group(1))
                : times.group().startsWith("+") ? 1 : 0;
    }

    /** Nothing for an anchor. */
    private static String member(String atom) {
        try {
            Pattern one = Pattern.compile(atom);
            return (USUAL + atom)
                    .codePoints()
                    .mapToObj(Character::toString)
                    .filter(text -> one.matcher(text).matches())
                    .findFirst()
                    .orElse("");
        } catch (PatternSyntaxException notAWholeAtom) {
            return "";
        }
    }
}
