package io.sparkassay.connect;

import java.util.ArrayList;
import java.util.List;

/**
 * Finds where statements end. BEGIN and END are also names of columns, so they count only where a statement can start.
 *
 * @param ends the index of the semicolon after each outermost statement, or of the end of the text
 * @param simple the statements that are no blocks, at any depth
 */
record Script(List<Integer> ends, List<Tokens> simple) {
    private static final String[] CONTROLS = {"IF", "CASE", "WHILE", "LOOP", "REPEAT", "FOR"};

    static Script of(Tokens tokens) {
        Script script = new Script(new ArrayList<>(), new ArrayList<>());
        int blocks = 0;
        int at = 0;
        while (at < tokens.size()) {
            int start = tokens.has(at + 1, ":") ? at + 2 : at;
            int body = blocks > 0 ? afterControl(tokens, start) : start;
            if (opensBlock(tokens, start)) {
                blocks++;
                at = tokens.skip(tokens.skip(start + 1, "NOT"), "ATOMIC");
            } else if (body > start) {
                at = body;
            } else {
                int end = tokens.find(at, i -> tokens.has(i, ";"));
                if (blocks > 0 && tokens.get(at).is("END", "UNTIL")) {
                    blocks -= tokens.has(at, "END") && !tokens.get(at + 1).is(CONTROLS) ? 1 : 0;
                } else {
                    script.simple.add(tokens.slice(at, end));
                }
                if (blocks == 0) {
                    script.ends.add(end);
                }
                at = end + 1;
            }
        }
        if (blocks > 0) {
            script.ends.add(tokens.size());
        }
        return script;
    }

    private static boolean opensBlock(Tokens tokens, int at) {
        return tokens.has(at, "BEGIN") && !tokens.get(at + 1).is(";", "TRANSACTION");
    }

    /** Where the statement starts that the words at this index govern. The same index if they govern none. */
    private static int afterControl(Tokens tokens, int at) {
        if (tokens.get(at).is("ELSE", "LOOP", "REPEAT")) {
            return at + 1;
        }
        if (tokens.get(at).is("IF", "ELSEIF", "CASE", "WHEN")) {
            return afterCondition(tokens, at, "THEN");
        }
        if (tokens.get(at).is("WHILE", "FOR")) {
            return afterCondition(tokens, at, "DO");
        }
        if (!tokens.has(at, "DECLARE") || !tokens.has(at + 2, "HANDLER", "FOR")) {
            return at;
        }
        int next = at + 3;
        do {
            next = tokens.skip(tokens.skip(tokens.skip(next + 1, "NOT"), "SQLSTATE"), "VALUE") + 1;
        } while (tokens.get(next).is(",", "."));
        return next;
    }

    /** A CASE expression inside the condition has a THEN of its own. */
    private static int afterCondition(Tokens tokens, int at, String last) {
        int cases = 0;
        for (int i = at + 1; i < tokens.size() && !tokens.has(i, ";"); i++) {
            if (tokens.get(i).depth() > 0 || tokens.has(i - 1, ".")) {
                continue;
            }
            if (cases == 0 && tokens.has(i, last)) {
                return i + 1;
            }
            cases = Math.max(0, cases + (tokens.has(i, "CASE") ? 1 : tokens.has(i, "END") ? -1 : 0));
        }
        return at;
    }
}
