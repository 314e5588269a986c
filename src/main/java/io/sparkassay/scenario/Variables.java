package io.sparkassay.scenario;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Nearest;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Spark fills a <code>${name}</code> that has no value with nothing, and the query then finds nothing on either side. */
final class Variables {
    private static final Pattern OF_THE_SESSION = Pattern.compile("^(spark|sparkconf|hivevar|hiveconf):");
    private static final Pattern OF_THE_SERVER = Pattern.compile("(env|system):[\\w.-]+");

    private Variables() {}

    /** Refuses statements that use a variable which neither the session nor an earlier one of them has set. */
    static void requireValues(List<Statement> statements, Session session) {
        Set<String> known = new HashSet<>(Set.of("workspace"));
        for (Statement statement : statements) {
            for (String written : statement.variables()) {
                String name = OF_THE_SESSION.matcher(written).replaceFirst("");
                if (known.add(name) && !hasValue(name, session) && isFilled(session)) {
                    throw AssayException.badInput("${" + written + "} has no value in " + Sql.title(statement.text())
                            + ". Give it one before that statement, with: SET " + name + "=..." + Nearest.hint(name, known.stream().filter(other -> !other.equals(name) && !other.equals("workspace")).toList()));
                }
            }
            statement.assignment().ifPresent(set -> known.add(set.key()));
        }
    }

    private static boolean hasValue(String name, Session session) {
        if (!OF_THE_SERVER.matcher(name).matches()) {
            return session.setting(name).isPresent();
        }
        try {
            // The server leaves these as they are written where it has no value.
            return !session.execute("SELECT r'${" + name + "}'").get(0).getString(0).startsWith("${");
        } catch (QueryError valueHasAQuote) {
            return true;
        }
    }

    private static boolean isFilled(Session session) {
        return !session.setting("spark.sql.variable.substitute").orElse("").equalsIgnoreCase("false");
    }
}
