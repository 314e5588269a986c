package io.sparkassay.connect;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A stretch of SQL as its tokens, without comments and hints. Looking past either end finds a blank. */
public final class Tokens {
    private final String sql;
    private final List<Token> tokens;

    private Tokens(String sql, List<Token> tokens) {
        this.sql = sql;
        this.tokens = tokens;
    }

    public static Tokens of(String sql) {
        return new Tokens(
                sql,
                Lexer.tokens(sql).stream()
                        .filter(token -> token.kind() != Token.Kind.COMMENT && token.kind() != Token.Kind.HINT)
                        .toList());
    }

    public int size() {
        return tokens.size();
    }

    public Token get(int index) {
        return index >= 0 && index < size()
                ? tokens.get(index)
                : new Token(Token.Kind.PUNCTUATION, "", sql.length(), 0);
    }

    /** Whether these keywords or marks follow each other from the index on. */
    public boolean has(int index, String... sequence) {
        return IntStream.range(0, sequence.length).allMatch(i -> get(index + i).is(sequence[i]));
    }

    /** The index after the sequence if it is there, and otherwise the same index. */
    int skip(int index, String... sequence) {
        return has(index, sequence) ? index + sequence.length : index;
    }

    /** The first index from this one on that passes the test, or the size. */
    int find(int from, IntPredicate test) {
        return IntStream.range(from, size()).filter(test).findFirst().orElse(size());
    }

    /** The indexes of the tokens that are in no parentheses that open within this stretch. */
    IntStream outermost() {
        return IntStream.range(0, size()).filter(i -> get(i).depth() == get(0).depth());
    }

    /** The index of the parenthesis that closes the one at this index. */
    int closing(int open) {
        return find(open + 1, i -> get(i).depth() <= get(open).depth());
    }

    Tokens slice(int from, int to) {
        int end = Math.min(to, size());
        return new Tokens(sql, tokens.subList(Math.min(from, end), end));
    }

    Tokens from(int index) {
        return slice(index, size());
    }

    /** What follows the WITH clause, if there is one. */
    Tokens afterWith() {
        if (!has(0, "WITH")) {
            return this;
        }
        // A list of column names is followed by AS or by its query, and every query but the last by a comma.
        return outermost()
                .filter(i -> has(i, "(") && (has(i - 1, "AS") || startsQuery(i + 1)))
                .map(open -> closing(open) + 1)
                .filter(next -> !get(next).is(",", "AS"))
                .mapToObj(this::from)
                .findFirst()
                .orElse(this);
    }

    boolean startsQuery(int index) {
        return has(index, "(") ? startsQuery(index + 1) : get(index).is("SELECT", "VALUES", "TABLE", "WITH", "FROM");
    }

    /** As written, with the comments inside it. */
    String text() {
        return tokens.isEmpty()
                ? ""
                : sql.substring(get(0).start(), get(size() - 1).end());
    }
}
