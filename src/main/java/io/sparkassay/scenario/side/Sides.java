package io.sparkassay.scenario.side;

import io.sparkassay.config.Role;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Statement;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.server.RemoteServer;
import io.sparkassay.scenario.Context;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Row;

/** The two sides of one scenario. */
public final class Sides {
    public static final String NO_ROWS = "An event log holds no rows, so the results are not verified.";

    private final Context context;
    private final Side reference;
    private final Side candidate;
    private final Contradictions choices = new Contradictions();

    public Sides(Context context) {
        this.context = context;
        reference = new Side(Role.REFERENCE, this, context);
        candidate = new Side(Role.CANDIDATE, this, context);
        // The last to be pushed closes first, and so comes first in the report.
        context.closers().push(candidate::close);
        context.closers().push(reference::close);
    }

    public void beginStep(boolean inBackground) {
        choices.beginStep(inBackground);
    }

    public void name(List<Role> roles, Engine engine) {
        choices.choose(roles, "engine", engine.label());
        of(roles).forEach(side -> side.name(engine));
    }

    public void putOnTarget(Role role, String target) {
        name(List.of(role), RemoteServer.engineOn(Target.named(context.run(), target)));
    }

    public void set(List<Role> roles, Map<String, String> settings) {
        settings.forEach((key, value) -> choices.choose(roles, key, value));
        of(roles).forEach(side -> side.change(engine -> engine.withSettings(settings)));
    }

    public void change(UnaryOperator<Engine> change) {
        both().forEach(side -> side.change(change));
    }

    /** Runs a statement of a user's own step, and returns all of its rows. */
    public List<Row> execute(Role role, String sql) {
        Side side = side(role);
        Statement statement = Statement.of(sql);
        side.admit(List.of(statement));
        List<Row> rows = side.connection().execute(statement);
        side.mayHaveToRedo(List.of(statement), connection -> connection.execute(statement));
        return rows;
    }

    public Side reference() {
        return reference;
    }

    public Side candidate() {
        return candidate;
    }

    public Side side(Role role) {
        return role == Role.REFERENCE ? reference : candidate;
    }

    public List<Side> both() {
        return List.of(reference, candidate);
    }

    public List<Side> of(List<Role> roles) {
        return roles.stream().map(this::side).toList();
    }

    public Contradictions choices() {
        return choices;
    }

    /** Skips a check on results if a side has none to give. */
    public void requireRows() {
        if (both().stream().anyMatch(side -> side.logged().isPresent())) {
            throw Unavailable.skip(Unavailable.Want.MEASUREMENT, NO_ROWS);
        }
    }

    /** Skips the scenario before either side starts if one of them cannot run. */
    public void requireRunnable() {
        both().forEach(Side::requireRunnable);
    }

    /** Runs once in each side's session before the next use of it, off the clock and with any accelerator off. */
    public void onEach(BiConsumer<Server, Session> setup) {
        both().forEach(side -> side.prepare(connection -> setup.accept(connection.server(), connection.session())));
    }

    /** Why one side may have read what the other made, where we could not keep them apart. */
    public Optional<String> entanglement() {
        boolean oneServer =
                reference.server().endpoint().equals(candidate.server().endpoint());
        if (oneServer
                && (reference.footprint().changedTheCatalog()
                        || candidate.footprint().changedTheCatalog())) {
            return Optional.of(
                    "Both sides run on " + candidate.server().name()
                            + ", where each sees the tables, views and caches that the other made. Make temporary views, or write in ${workspace}.");
        }
        return reference
                .footprint()
                .placeSharedWith(candidate.footprint(), reference.session(), candidate.session())
                .map(place -> "The work writes to " + place
                        + ", which both sides use, so one may have read what the other wrote."
                        + " Write to a table in ${workspace}, which is each side's own.");
    }
}
