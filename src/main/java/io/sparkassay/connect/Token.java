package io.sparkassay.connect;

import java.util.Arrays;

/**
 * One piece of SQL text.
 *
 * @param start its offset in the text that was read
 * @param depth how many parentheses are open around it. A parenthesis has the depth of what is outside it
 */
public record Token(Kind kind, String text, int start, int depth) {
    /** A word is a keyword, a bare name or a number. A quoted name is in backticks. */
    public enum Kind {
        WORD,
        QUOTED_NAME,
        STRING,
        COMMENT,
        HINT,
        VARIABLE,
        PUNCTUATION
    }

    public int end() {
        return start + text.length();
    }

    /** Whether it is one of these keywords, in any case, or one of these marks. */
    public boolean is(String... choices) {
        return (kind == Kind.WORD || kind == Kind.PUNCTUATION)
                && Arrays.stream(choices).anyMatch(text::equalsIgnoreCase);
    }

    /** What a string or a quoted name stands for, and the text of any other token. */
    public String value() {
        if (kind != Kind.STRING && kind != Kind.QUOTED_NAME) {
            return text;
        }
        int open = Character.isLetter(text.charAt(0)) ? 1 : 0;
        String quote = text.substring(open, open + 1);
        String inside = text.substring(open + 1, Math.max(open + 1, text.length() - (text.endsWith(quote) ? 1 : 0)));
        if (open == 1) {
            return inside;
        }
        return kind == Kind.QUOTED_NAME
                ? inside.replace("``", "`")
                : org.apache.spark.sql.catalyst.util.SparkParserUtils$.MODULE$.unescapeSQLString(
                        quote + inside + quote, true);
    }
}
