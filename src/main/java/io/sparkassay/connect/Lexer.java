package io.sparkassay.connect;

import io.sparkassay.config.AssayException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts SQL into tokens where Spark does. Whatever reads SQL starts here. */
final class Lexer {
    static final Pattern VARIABLE = Pattern.compile("\\$\\{([^\\s}]+)}");

    private final String sql;
    private int at;

    private Lexer(String sql) {
        this.sql = sql;
    }

    static List<Token> tokens(String sql) {
        Lexer lexer = new Lexer(sql);
        List<Token> tokens = new ArrayList<>();
        int depth = 0;
        while (lexer.skipSpace()) {
            int start = lexer.at;
            Token.Kind kind = lexer.read();
            String text = sql.substring(start, lexer.at);
            if (text.equals(")") || text.equals(";")) {
                depth = text.equals(";") ? 0 : Math.max(0, depth - 1);
            }
            tokens.add(new Token(kind, text, start, depth));
            depth += text.equals("(") ? 1 : 0;
        }
        return tokens;
    }

    private boolean skipSpace() {
        while (at < sql.length() && (Character.isWhitespace(sql.charAt(at)) || Character.isSpaceChar(sql.charAt(at)))) {
            at++;
        }
        return at < sql.length();
    }

    private Token.Kind read() {
        char first = sql.charAt(at);
        if (sees("--")) {
            while (at < sql.length() && !sees("\n") && !sees("\r")) {
                at += sees("\\\n") ? 2 : 1;
            }
            return Token.Kind.COMMENT;
        }
        if (sees("/*")) {
            return bracketed();
        }
        if (sees("r'") || sees("r\"")) {
            at++;
            quoted(false);
            return Token.Kind.STRING;
        }
        if (first == '\'' || first == '"') {
            quoted(true);
            return Token.Kind.STRING;
        }
        if (first == '`') {
            while (sees("`")) {
                quoted(false);
            }
            return Token.Kind.QUOTED_NAME;
        }
        if (first == '$') {
            Matcher variable = VARIABLE.matcher(sql).region(at, sql.length());
            if (variable.lookingAt()) {
                at = variable.end();
                return Token.Kind.VARIABLE;
            }
        }
        do {
            at++;
        } while (inWord(first) && at < sql.length() && inWord(sql.charAt(at)));
        return inWord(first) ? Token.Kind.WORD : Token.Kind.PUNCTUATION;
    }

    /** Comments nest, but Spark does not count a hint's opening inside one. */
    private Token.Kind bracketed() {
        Token.Kind kind = sees("/*+") ? Token.Kind.HINT : Token.Kind.COMMENT;
        at += 2;
        for (int open = 1; open > 0; ) {
            if (at >= sql.length()) {
                throw AssayException.badInput("A /* comment is never closed in " + Sql.title(sql) + ".");
            }
            int change = sees("*/") ? -1 : sees("/*") && !sees("/*+") ? 1 : 0;
            open += change;
            at += change == 0 ? 1 : 2;
        }
        return kind;
    }

    /** One that is never closed runs to the end, for Spark to refuse. */
    private void quoted(boolean escapes) {
        char quote = sql.charAt(at++);
        while (at < sql.length() && sql.charAt(at) != quote) {
            at += escapes && sql.charAt(at) == '\\' ? 2 : 1;
        }
        at = Math.min(at + 1, sql.length());
    }

    private boolean sees(String text) {
        return sql.regionMatches(true, at, text, 0, text.length());
    }

    private static boolean inWord(char letter) {
        return Character.isLetterOrDigit(letter) || letter == '_';
    }
}
