package io.sparkassay.connect;

import io.sparkassay.config.AssayException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The values that SQL gives a name: in SET and DECLARE, and among options and properties. A comparison such as
 * {@code WHERE token = 'a'} names nothing.
 */
public final class NamedValues {
    private static final Pattern SETTING = Pattern.compile("(?s)`?([^\\s=`]+)`?\\s*=(.*)");

    private final String sql;
    private final List<Token> tokens;
    private final List<Map.Entry<String, String>> found = new ArrayList<>();

    private NamedValues(String sql) {
        this.sql = sql;
        this.tokens = Lexer.tokens(sql).stream()
                .filter(token -> token.kind() != Token.Kind.COMMENT)
                .toList();
    }

    /** Every other string comes too, without a name, since it may hold an address. The text need not be valid SQL. */
    public static List<Map.Entry<String, String>> in(String sql) {
        try {
            return new NamedValues(sql).read();
        } catch (AssayException unclosedComment) {
            return in(sql.replace("/*", "  "));
        }
    }

    private List<Map.Entry<String, String>> read() {
        int start = 0;
        for (int i = 0; i <= tokens.size(); i++) {
            if (i == tokens.size() || tokens.get(i).is(";")) {
                if (i > start) {
                    readStatement(tokens.subList(start, i));
                }
                start = i + 1;
            }
        }
        Lexer.tokens(sql).stream()
                .filter(token -> token.kind() == Token.Kind.STRING || token.kind() == Token.Kind.COMMENT)
                .forEach(token -> found.add(Map.entry("", token.value())));
        return found;
    }

    private void readStatement(List<Token> words) {
        Token first = words.get(0);
        Token last = words.get(words.size() - 1);
        if (first.is("DECLARE")
                || (first.is("SET") && words.size() > 2 && words.get(1).is("VAR", "VARIABLE"))) {
            words.stream()
                    .filter(word -> !word.is("DECLARE", "SET", "OR", "REPLACE", "VAR", "VARIABLE"))
                    .findFirst()
                    .filter(name -> last.kind() == Token.Kind.STRING)
                    .ifPresent(name -> found.add(Map.entry(name.value(), last.value())));
        } else if (first.is("SET")) {
            Matcher setting =
                    SETTING.matcher(sql.substring(first.end(), last.end()).strip());
            if (setting.matches()) {
                String value = setting.group(2).strip();
                found.add(Map.entry(setting.group(1), value.replaceFirst("(?s)^(['\"`])(.*)\\1$", "$2")));
            }
        }
        for (int i = 1; i < words.size(); i++) {
            if (words.get(i).is("(")
                    && words.get(i - 1)
                            .is("OPTIONS", "WITH", "PROPERTIES", "DBPROPERTIES", "TBLPROPERTIES", "SERDEPROPERTIES")) {
                readOptions(words.subList(i + 1, words.size()), words.get(i).depth());
            }
        }
    }

    /** Each option is a name, which may have dots or quotes, then perhaps an equals sign, and then its value. */
    private void readOptions(List<Token> words, int depth) {
        StringBuilder name = new StringBuilder();
        for (Token word : words) {
            if (word.depth() <= depth) {
                return;
            }
            if (word.is(",")) {
                name.setLength(0);
            } else if (!name.isEmpty() && word.kind() == Token.Kind.STRING) {
                found.add(Map.entry(name.toString(), word.value()));
            } else if (!word.is("=")) {
                name.append(word.value());
            }
        }
    }
}
