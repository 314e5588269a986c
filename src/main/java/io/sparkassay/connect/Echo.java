package io.sparkassay.connect;

import java.util.BitSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells the parts of an error message that repeat a query from those that Spark wrote. */
final class Echo {
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_]+");
    private static final Pattern CONTEXT = Pattern.compile("\\n={2,3} \\w");
    private static final Pattern SUGGESTIONS = Pattern.compile(
            "(?:one of the following\\?|could be:|No such struct field \\S+ in|[Aa]vailable[\\w ]*:) (.*)");

    /** Where Spark puts a name, a value or an expression: in quotes, alone after a colon, or in a path or dotted name. */
    private static final Pattern CITATION = Pattern.compile("(?s)(?<!\\w)([`'\"]).*?(?:\\1(?![\\w`'\"])|\\z)"
            + "|(?<!Exception): [^\\s`'\"]+?(?=[.;,]?(?:\\n|\\z)|[.;,] | SQLSTATE)"
            + "|(?<![^\\s(\\[])[^\\s`'\"]*\\w[/.#(]\\w[^\\s`'\"]*");

    private final Tokens query;
    private final Set<String> queryWords;

    Echo(String sql) {
        this.query = Tokens.of(sql);
        this.queryWords = WORD.matcher(sql).results().map(Echo::lower).collect(Collectors.toSet());
    }

    /** The message up to where it prints the query or its plan under a heading. */
    static String beforeContext(String message) {
        Matcher context = CONTEXT.matcher(message);
        return context.find() ? message.substring(0, context.start()) : message;
    }

    /** Whether the query writes messages of its own, which are then what the error says. */
    boolean raisesErrors() {
        return query.find(0, i -> query.has(i, "raise_error", "(") || assertsWithMessage(i)) < query.size();
    }

    private boolean assertsWithMessage(int at) {
        return query.has(at, "assert_true", "(")
                && query.slice(at + 2, query.closing(at + 1)).outermost().anyMatch(i -> query.has(at + 2 + i, ","));
    }

    /** Whether the query holds text that would pass for an error of this class. */
    boolean hasClass(String name) {
        return query.find(0, i -> query.get(i).text().contains("[" + name + "]")) < query.size();
    }

    /** Whether the text is in the message at a place where some of it is Spark's own. */
    boolean isBeyond(String text, String message) {
        String said = beforeContext(message);
        BitSet own = new BitSet();
        WORD.matcher(said).results().forEach(word -> own.set(word.start(), word.end()));
        SUGGESTIONS.matcher(said).results().forEach(names -> own.clear(names.start(1), names.end(1)));
        CITATION.matcher(said)
                .results()
                .flatMap(cited ->
                        WORD.matcher(said).region(cited.start(), cited.end()).results())
                .filter(word -> queryWords.contains(lower(word)))
                .forEach(word -> own.clear(word.start(), word.end()));
        for (int at = said.indexOf(text); at >= 0 && at < said.length(); at = said.indexOf(text, at + 1)) {
            if (!own.get(at, at + text.length()).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    private static String lower(MatchResult word) {
        return word.group().toLowerCase(Locale.ROOT);
    }
}
