package io.sparkassay.data.notebook;

import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.Tokens;
import java.util.Map;
import java.util.Optional;

/** A parameter of a Databricks notebook, as {@code CREATE WIDGET TEXT day DEFAULT '2024-01-15'} declares it. */
public record Widget(String name, String otherwise) {
    public static Optional<Widget> declaredBy(Statement statement) {
        if (!statement.startsWith("CREATE")) {
            return Optional.empty();
        }
        Tokens words = Tokens.of(statement.text());
        return words.has(1, "WIDGET") && words.has(4, "DEFAULT")
                ? Optional.of(new Widget(words.get(3).value(), words.get(5).value()))
                : Optional.empty();
    }

    /** The statement with these values in place of their {@code :name} markers. */
    public static Statement bound(Statement statement, Map<String, String> values) {
        if (values.isEmpty()) {
            return statement;
        }
        Tokens words = Tokens.of(statement.text());
        StringBuilder text = new StringBuilder(statement.text());
        for (int i = words.size() - 1; i > 0; i--) {
            String value = values.get(words.get(i).text());
            if (value != null
                    && words.has(i - 1, ":")
                    && statement.parameters().contains(words.get(i).text())
                    && words.get(i - 1).end() == words.get(i).start()) {
                text.replace(words.get(i - 1).start(), words.get(i).end(), Sql.literal(value));
            }
        }
        return Statement.of(text.toString());
    }

    /** Such a statement only tidies the notebook's page. */
    public static boolean isRemovedBy(Statement statement) {
        return Tokens.of(statement.text()).has(0, "REMOVE", "WIDGET");
    }
}
