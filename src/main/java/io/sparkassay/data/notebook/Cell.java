package io.sparkassay.data.notebook;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A cell that holds code.
 *
 * @param name such as "cell 3", or "cell 2 of setup" for one that {@code %run} brought in. Text cells count too
 * @param language "python", "sql", or the word after the % that starts it
 * @param widgets the values that {@code %run} gave its notebook
 */
public record Cell(String name, String language, String source, Set<Trait> traits, Map<String, String> widgets) {
    /** What a Jupyter notebook says about a cell. */
    public enum Trait {
        /** Its author expects an error. */
        MAY_FAIL,
        /** Its saved output is an error, which may or may not have been meant. */
        FAILED_WHEN_SAVED,
        /** It sets defaults that a caller may override, as in Papermill. */
        PARAMETERS
    }

    public boolean isSql() {
        return language.equals("sql");
    }

    public boolean isPython() {
        return language.equals("python");
    }

    /** Those of a SQL cell. The last needs no semicolon. */
    public List<Statement> statements() {
        try {
            return Sql.statements(source).stream().map(Statement::of).toList();
        } catch (AssayException e) {
            throw AssayException.badInput("In " + name + ": " + e.getMessage());
        }
    }
}
