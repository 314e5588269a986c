package io.sparkassay.scenario.edge;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.Tokens;
import io.sparkassay.data.analysed.Node;
import io.sparkassay.data.generate.Case;
import io.sparkassay.data.generate.Row;
import io.sparkassay.data.generate.RowsSql;
import io.sparkassay.data.generate.TableShape;
import io.sparkassay.finding.Finding;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.Variables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** What a team says of its production rows. No generated row breaks it. */
public final class Guarantees {
    private final ScenarioState scenario;
    private final Variables variables;
    private final List<Guarantee> all = new ArrayList<>();
    private final Set<Guarantee> used = new HashSet<>();

    private record Guarantee(String table, String condition) {}

    public Guarantees(ScenarioState scenario, Variables variables) {
        this.scenario = scenario;
        this.variables = variables;
    }

    public void add(String table, String condition) {
        Tokens tokens = Tokens.of(condition);
        boolean oneCondition = tokens.size() > 0
                && IntStream.range(0, tokens.size())
                        .noneMatch(i -> tokens.get(i).is(";", "SELECT"))
                && IntStream.range(0, tokens.size())
                                .map(i -> tokens.has(i, "(") ? 1 : tokens.has(i, ")") ? -1 : 0)
                                .sum()
                        == 0;
        if (table.isBlank() || !oneCondition) {
            throw AssayException.badInput(
                    "A guarantee needs a table, and one condition on a row's own columns, such as \"quantity > 0\".");
        }
        all.add(new Guarantee(
                table, variables.fill("SELECT " + condition).text().substring("SELECT ".length())));
        scenario.findings()
                .add(Finding.note(
                        Finding.Topic.DATA,
                        "The rows of " + table + " are taken always to satisfy " + condition + "."));
    }

    /** The tables that have a guarantee, and that no query so far has read. */
    List<String> unused() {
        return all.stream()
                .filter(each -> !used.contains(each))
                .map(Guarantee::table)
                .distinct()
                .toList();
    }

    /** By view, the plan of a query that filters the table by its guarantees. */
    Map<String, Node> plansIn(Sandbox sandbox) {
        Map<String, Node> plans = new HashMap<>();
        for (TableShape table : sandbox.reading().tables().values()) {
            conditionOf(table).ifPresent(condition -> {
                try {
                    plans.put(
                            table.view(),
                            sandbox.plan("SELECT 1 FROM " + Sql.identifier(table.view()) + " WHERE " + condition));
                } catch (QueryError e) {
                    throw refused(table, e);
                }
            });
        }
        return plans;
    }

    /** The cases whose rows all satisfy them. Spark decides, since the generator knows only some of its functions. */
    List<Case> keptBy(List<Case> cases, Sandbox sandbox, RowsSql format) {
        Set<Row> breaking = new HashSet<>();
        Session session = sandbox.side().session();
        for (TableShape table : sandbox.reading().tables().values()) {
            List<Row> rows = Sandbox.rowsOf(table, Case.rowsOf(cases));
            conditionOf(table).filter(unused -> !rows.isEmpty()).ifPresent(condition -> {
                sandbox.load(Case.rowsOf(cases), format, false);
                Statement ask =
                        Statement.of("SELECT coalesce(" + condition + ", false) FROM " + Sql.identifier(table.view()));
                try {
                    // The rows are in one partition, and come back in their order.
                    List<org.apache.spark.sql.Row> answers = sandbox.side()
                            .connection()
                            .withoutAccelerator(() -> session.preferring(
                                    Map.of("spark.sql.ansi.enabled", "false"), () -> session.execute(ask.text())));
                    IntStream.range(0, rows.size())
                            .filter(i -> !answers.get(i).getBoolean(0))
                            .forEach(i -> breaking.add(rows.get(i)));
                } catch (QueryError e) {
                    throw refused(table, e);
                }
            });
        }
        return cases.stream()
                .filter(each -> Collections.disjoint(breaking, Case.rowsOf(List.of(each))))
                .toList();
    }

    private Optional<String> conditionOf(TableShape table) {
        List<Guarantee> own = all.stream()
                .filter(each -> Readings.isSame(each.table(), table.name()))
                .toList();
        used.addAll(own);
        return own.stream().map(each -> "(" + each.condition() + "\n)").reduce((one, other) -> one + " AND " + other);
    }

    private static AssayException refused(TableShape table, QueryError error) {
        return AssayException.badInput(
                "Spark cannot check the guarantee about " + table.name() + ": " + error.sparkMessage());
    }
}
