package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.notebook.Widget;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The values that a scenario gives its SQL. */
public final class Variables {
    private static final Pattern OF_THE_SESSION = Pattern.compile("^(spark|sparkconf|hivevar|hiveconf):");
    private static final Pattern OF_THE_SERVER = Pattern.compile("(env|system):[\\w.-]+");

    private final Map<String, String> values = new HashMap<>();
    private final Sides sides;
    private final Findings findings;

    public Variables(ScenarioState scenario, Sides sides) {
        this.sides = sides;
        this.findings = scenario.findings();
    }

    public void give(Map<String, String> given) {
        given.forEach((name, value) -> sides.contradictions().choose(Role.BOTH, "variable " + name, value));
        Secrets.rememberAmong(given);
        values.putAll(given);
        sides.onEach((server, session) -> session.bind(given));
        findings.add(Finding.note(Topic.QUERY, "The variables.")
                .showing(Block.Table.of("Variables", "name", "value", Secrets.hide(given))));
    }

    public Map<String, String> given() {
        return Map.copyOf(values);
    }

    /** Fills them in as Spark would, up to where the script sets one for itself. */
    public List<Statement> fill(List<Statement> script) {
        Map<String, String> inForce = new HashMap<>(values);
        List<Statement> filled = new ArrayList<>();
        Map<String, String> defaults = new HashMap<>();
        for (Statement statement : script) {
            Optional<Widget> widget = Widget.declaredBy(statement);
            if (widget.isPresent()) {
                String name = widget.get().name();
                if (inForce.putIfAbsent(name, widget.get().otherwise()) == null) {
                    defaults.put(name, widget.get().otherwise());
                }
                // Only Databricks knows widgets. This keeps the statement's place, and Spark then has the value too.
                filled.add(Statement.of(
                        "SET " + Sql.identifier(name) + "=" + Sql.identifier(inForce.getOrDefault(name, ""))));
                continue;
            }
            filled.add(Widget.bound(statement, defaults)
                    .filled(name -> Optional.ofNullable(
                            inForce.get(OF_THE_SESSION.matcher(name).replaceFirst("")))));
            statement.assignment().ifPresent(set -> inForce.remove(set.key()));
        }
        return filled;
    }

    public Statement fill(String sql) {
        return fill(List.of(Statement.of(sql))).get(0);
    }

    /** Spark fills a <code>${name}</code> that has no value with nothing, and the query then finds nothing on either side. */
    static void requireValues(List<Statement> statements, Session session) {
        Set<String> known = new HashSet<>(Set.of("workspace", "output"));
        for (Statement statement : statements) {
            for (String written : statement.variables()) {
                String name = OF_THE_SESSION.matcher(written).replaceFirst("");
                if (known.add(name) && !hasValue(name, session) && isFilled(session)) {
                    throw AssayException.badInput("${" + written + "} has no value in " + Sql.title(statement.text())
                            + ". Give it one under the step \"Given the variables:\", in a row such as | " + name
                            + " | ... |");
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
            return !session.execute("SELECT r'${" + name + "}'")
                    .get(0)
                    .getString(0)
                    .startsWith("${");
        } catch (QueryError valueHasAQuote) {
            return true;
        }
    }

    private static boolean isFilled(Session session) {
        return !session.setting("spark.sql.variable.substitute").orElse("").equalsIgnoreCase("false");
    }
}
