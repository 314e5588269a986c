package io.sparkassay.scenario.side;

import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import java.util.Optional;
import java.util.regex.Pattern;

/** Gives later statements what an earlier one would have made for them, without writing a row or destroying one. */
public final class DryRun {
    private static final Pattern DESTROYS = Pattern.compile(
            "(?is)^DROP\\s+(DATABASE|SCHEMA|NAMESPACE)\\b|\\bPURGE$|^ALTER\\b.*\\b(DROP|RENAME)\\s+(IF\\s+EXISTS\\s+)?PARTITION\\b");

    private DryRun() {}

    public static void apply(Side side, Statement statement) {
        standIn(
                        statement,
                        side.statements().ownsCatalog(),
                        side.statements().footprint().touchesOutside(statement))
                .ifPresent(side.statements()::apply);
    }

    private static Optional<Statement> standIn(Statement statement, boolean ownsCatalog, boolean outside) {
        if (statement.effect() == Statement.Effect.SESSION || statement.startsWith("ADD")) {
            return Optional.of(statement);
        }
        boolean ours = ownsCatalog || !Footprint.reachesOthers(statement);
        if (statement.startsWith("CREATE", "REPLACE", "CACHE")
                && statement.storedQuery().isPresent()) {
            String query = statement.storedQuery().orElseThrow();
            if (ours && !outside && !statement.caches()) {
                String head = statement.text().substring(0, statement.text().length() - query.length());
                return Optional.of(Statement.of(head + "SELECT * FROM (" + query + "\n) LIMIT 0"));
            }
            return statement.targets().stream()
                    .filter(name -> !name.contains("."))
                    .findFirst()
                    .map(name ->
                            Statement.of("CREATE OR REPLACE TEMPORARY VIEW " + Sql.identifier(name) + " AS " + query));
        }
        // Outside the warehouse a table may be declared or forgotten, and never replaced or altered.
        boolean changesFiles = outside && !statement.text().matches("(?is)(CREATE(?!\\s+OR\\b)|DROP)\\b.*");
        return Optional.of(statement)
                .filter(same -> ours
                        && same.startsWith("CREATE", "REPLACE", "ALTER", "DROP")
                        && !same.writesRows()
                        && !changesFiles
                        && !DESTROYS.matcher(same.text()).find());
    }
}
