package io.sparkassay.config;

import java.util.ArrayList;
import java.util.List;

/** Splits a command line into words. Quotes group, and nothing is expanded or run as it would be by a shell. */
public final class CommandWords {
    private CommandWords() {}

    public static List<String> split(String line) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        boolean begun = false;
        char quote = 0;
        for (int i = 0; i < line.length(); i++) {
            char next = line.charAt(i);
            if (quote == 0 && Character.isWhitespace(next)) {
                if (begun) {
                    words.add(word.toString());
                }
                word.setLength(0);
                begun = false;
                continue;
            }
            begun = true;
            if (next == quote || (quote == 0 && (next == '"' || next == '\''))) {
                quote = quote == 0 ? next : 0;
            } else {
                word.append(next);
            }
        }
        if (quote != 0) {
            throw AssayException.badInput("A quote (" + quote + ") is never closed in: " + line);
        }
        if (begun) {
            words.add(word.toString());
        }
        return words;
    }
}
