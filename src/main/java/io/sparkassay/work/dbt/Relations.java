package io.sparkassay.work.dbt;

import io.sparkassay.connect.Token;
import io.sparkassay.connect.Tokens;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Puts other tables in place of those that compiled SQL names. Strings and comments stay as they are. */
final class Relations {
    private final Map<List<String>, String> replacements = new HashMap<>();

    static boolean readsItself(Node node) {
        Relations own = new Relations();
        own.put(node.relation(), "");
        return node.compiled().filter(sql -> !own.apply(sql).equals(sql)).isPresent();
    }

    static boolean areTheSame(String one, String other) {
        return partsAt(Tokens.of(one), 0).equals(partsAt(Tokens.of(other), 0));
    }

    /** The schema and the table of a name, in lower case and without quotes. */
    static List<String> withoutCatalog(String relation) {
        List<String> parts = partsAt(Tokens.of(relation), 0);
        return parts.subList(Math.max(0, parts.size() - 2), parts.size());
    }

    void put(String relation, String replacement) {
        replacements.put(partsAt(Tokens.of(relation), 0), replacement);
        replacements.putIfAbsent(withoutCatalog(relation), replacement);
    }

    String apply(String sql) {
        Tokens tokens = Tokens.of(sql);
        StringBuilder changed = new StringBuilder();
        int copied = 0;
        for (int i = 0; i < tokens.size(); i++) {
            List<String> parts = tokens.has(i - 1, ".") ? List.of() : partsAt(tokens, i);
            // What follows the table's name is a column of it.
            for (int length = Math.min(3, parts.size()); length >= 2; length--) {
                String replacement = replacements.get(parts.subList(0, length));
                if (replacement != null) {
                    changed.append(sql, copied, tokens.get(i).start()).append(replacement);
                    copied = tokens.get(i + 2 * length - 2).end();
                    break;
                }
            }
        }
        return changed + sql.substring(copied);
    }

    private static List<String> partsAt(Tokens tokens, int start) {
        List<String> parts = new ArrayList<>();
        for (int i = start; isName(tokens.get(i)) && (i == start || tokens.has(i - 1, ".")); i += 2) {
            parts.add(tokens.get(i).value().toLowerCase(Locale.ROOT));
        }
        return parts;
    }

    private static boolean isName(Token token) {
        return token.kind() == Token.Kind.WORD || token.kind() == Token.Kind.QUOTED_NAME;
    }
}
