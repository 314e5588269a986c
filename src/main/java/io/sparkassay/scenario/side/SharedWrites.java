package io.sparkassay.scenario.side;

import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Gap;
import io.sparkassay.runtime.process.CatalogService;
import io.sparkassay.runtime.server.RemoteServer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Refuses SQL before it makes a real change that both sides would see, where that leaves their comparison worthless. */
public record SharedWrites(Sides sides) {
    private static final String WAY_OUT =
            " Write to a table in ${workspace} or a folder under ${output}, which are each side's own.";

    /** For statements that these sides are each about to run. One side's write may be meant for a place of its own. */
    public void refuse(List<Side> which, List<Statement> statements) {
        if (which.size() > 1) {
            refuseOnBoth(which.get(0), statements);
        }
    }

    void refuseOnBoth(Side side, List<Statement> statements) {
        if (!sides.shadows().isComparisonAhead()
                || statements.stream().allMatch(statement -> statement.effect() == Statement.Effect.NONE)) {
            return;
        }
        Footprint before = side.statements().soFar();
        for (Statement statement : statements) {
            Set<String> earlier = before.writtenPlaces().collect(Collectors.toSet());
            boolean mayChangeFiles = before.mayChangeFilesBy(List.of(statement));
            before.add(statement);
            before.writtenPlaces()
                    .filter(place -> !earlier.contains(place))
                    .flatMap(place -> whyReal(side, place)
                            .map(why ->
                                    "It would really write to " + place + ", which both sides use, and " + why + ".")
                            .stream())
                    .findFirst()
                    .or(() -> Footprint.changesWhatMayExist(statement) || mayChangeFiles
                            ? sharedTable(statement, before)
                            : Optional.empty())
                    .ifPresent(why -> refuse(statement, why + WAY_OUT));
        }
    }

    /** For any side's statements, since on one server each sees all that the other does. */
    void refuseOnOneServer(Connection open, List<Statement> statements) {
        statements.stream()
                .filter(Footprint::changesTheCatalog)
                .findFirst()
                .filter(change -> sides.shadows().isComparisonAhead()
                        && urls().size() == 2
                        && urls().get(0).equals(urls().get(1)))
                .ifPresent(change -> refuse(change, Sides.oneCatalog(open.server())));
    }

    private static void refuse(Statement statement, String why) {
        throw new Gap(Gap.Reason.OUTSIDE_SHADOW, Sql.title(statement.text()) + " was not run. " + why).skip();
    }

    private Optional<String> whyReal(Side side, String place) {
        if (Footprint.isAService(place)) {
            return Optional.of("no shadow can hold that");
        }
        return side.keeper().shadow().isPresent()
                ? Optional.empty()
                : sides.shadows().obstacleToSql().map(why -> "there is no shadow, because " + why);
    }

    private Optional<String> sharedTable(Statement statement, Footprint done) {
        List<CatalogService> shared =
                new ArrayList<>(CatalogService.in(sides.reference().statements().settings()));
        shared.retainAll(CatalogService.in(sides.candidate().statements().settings()));
        List<Statement> uses = done.statements().stream()
                .filter(each -> each.startsWith("USE") && each.variables().isEmpty())
                .toList();
        return shared.stream()
                .filter(catalog ->
                        Footprint.changesWhatMayExist(statement) && (!uses.isEmpty() || mayBeIn(catalog, statement)))
                .findFirst()
                .map(catalog -> "It would really change " + catalog + ", which both sides use.")
                .or(() -> sharedFolder(statement, uses)
                        .map(folder -> "It would really change " + folder + ", which both sides' servers use."));
    }

    private boolean mayBeIn(CatalogService catalog, Statement statement) {
        String usual = sides.candidate()
                .statements()
                .settings()
                .getOrDefault("spark.sql.defaultCatalog", CatalogService.DEFAULT);
        return catalog.name().equals(usual)
                || statement.hidesItsTarget()
                || statement.targets().stream()
                        .anyMatch(target -> target.toLowerCase(Locale.ROOT)
                                .startsWith(catalog.name().toLowerCase(Locale.ROOT) + "."));
    }

    /** Two servers of the user's may have one metastore, which shows in where they say that a table lies. */
    private Optional<String> sharedFolder(Statement statement, List<Statement> uses) {
        if (urls().size() < 2 || urls().get(0).equals(urls().get(1))) {
            return Optional.empty();
        }
        List<List<String>> folders = sides.both().stream()
                .map(side -> {
                    // The side's own session would first run the setups that are being asked about.
                    try (Session session =
                            Session.open(RemoteServer.at(sides.targetOf(side).orElseThrow()), Session.HOUSEKEEPING)) {
                        uses.forEach(use -> attempt(session, use));
                        return statement.targets().stream()
                                .filter(name -> !name.contains("${"))
                                .flatMap(name -> Stream.of("TABLE", "DATABASE")
                                        .flatMap(kind -> Footprint.locate(session, kind, name).stream()))
                                .toList();
                    }
                })
                .toList();
        return folders.get(0).stream().filter(folders.get(1)::contains).findFirst();
    }

    private static void attempt(Session session, Statement use) {
        try {
            session.execute(use.text());
        } catch (QueryError notYetMade) {
            // The statement fails again where it counts, or follows the one that makes its database.
        }
    }

    private List<String> urls() {
        return sides.both().stream()
                .flatMap(side -> sides.targetOf(side).stream())
                .flatMap(target -> Stream.ofNullable(target.settings().url()))
                .toList();
    }
}
