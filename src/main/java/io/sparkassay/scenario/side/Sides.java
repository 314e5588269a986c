package io.sparkassay.scenario.side;

import io.sparkassay.compare.Result;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Gap;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.server.RemoteServer;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.ScenarioState;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The two sides of one scenario. */
public final class Sides {

    private final ScenarioState scenario;
    private final Side reference;
    private final Side candidate;
    private final Shadows shadows;
    private final Contradictions contradictions = new Contradictions();
    private @Nullable Side lastToWork;
    private boolean orderIsChecked;

    public Sides(ScenarioState scenario, Probes probes) {
        this.scenario = scenario;
        shadows = new Shadows(scenario, this);
        reference = new Side(Role.REFERENCE, this, scenario, probes);
        candidate = new Side(Role.CANDIDATE, this, scenario, probes);
        // The last to be pushed closes first, and so comes first in the report.
        for (Side side : List.of(candidate, reference)) {
            scenario.closers().push(Closers.Turn.UNSEEN_ERRORS, side.history()::reportUnseenError);
            scenario.closers().push(Closers.Turn.SIDES, side::close);
        }
    }

    /** Knowing that a later step checks the order of rows saves an execution of each side. */
    public void beginStep(boolean inBackground, boolean laterStepChecksOrder) {
        contradictions.beginStep(inBackground);
        orderIsChecked = laterStepChecksOrder;
    }

    public void name(List<Role> roles, Engine engine) {
        contradictions.choose(roles, "engine", engine.label());
        of(roles).forEach(side -> side.name(engine));
    }

    public void putOnTarget(Role role, String target) {
        name(List.of(role), RemoteServer.engineOn(Target.named(scenario.run(), target)));
    }

    public void set(List<Role> roles, Map<String, String> settings) {
        settings.forEach((key, value) -> contradictions.choose(roles, key, value));
        of(roles).forEach(side -> side.change(engine -> engine.withSettings(settings)));
    }

    public void change(UnaryOperator<Engine> change) {
        both().forEach(side -> side.change(change));
    }

    /** Runs a statement of a user's own step, and returns all of its rows. */
    public List<Row> execute(Role role, String sql) {
        Side side = side(role);
        Statement statement = Statement.of(sql);
        side.statements().admit(List.of(statement));
        List<Row> rows = side.connection().execute(statement);
        side.statements().mayHaveToRedo(List.of(statement), connection -> connection.execute(statement));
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

    Optional<Target> targetOf(Side side) {
        return side.isOver() ? Optional.empty() : Target.of(scenario.run(), side.engine());
    }

    public Shadows shadows() {
        return shadows;
    }

    public Contradictions contradictions() {
        return contradictions;
    }

    /** Skips the scenario before either side starts if one of them cannot run. */
    public void requireRunnable() {
        both().forEach(Side::requireRunnable);
    }

    /** Runs once in each side's session before the next use of it, off the clock and with any accelerator off. */
    public void onEach(BiConsumer<Server, Session> setup) {
        both().forEach(side -> side.prepare(connection -> setup.accept(connection.server(), connection.session())));
    }

    static String oneCatalog(Server server) {
        return "Both sides run on " + server.name()
                + ", where each sees the tables, views and caches that the other made. Make temporary views, or write in ${workspace}.";
    }

    /** Why one side may have read what the other made, or missed what it made itself. */
    public Optional<String> entanglement() {
        boolean oneServer =
                reference.server().endpoint().equals(candidate.server().endpoint());
        if (oneServer
                && (reference.statements().footprint().changedTheCatalog()
                        || candidate.statements().footprint().changedTheCatalog())) {
            return Optional.of(oneCatalog(candidate.server()));
        }
        return both().stream()
                .flatMap(side -> side.statements().shadowGap().stream())
                .map(Gap::why)
                .findFirst()
                .or(this::sharedPlace);
    }

    private Optional<String> sharedPlace() {

        return both().stream()
                .flatMap(side -> side.statements()
                        .footprint()
                        .placesSharedWith(
                                side.other().statements().footprint(),
                                side.session(),
                                side.other().session())
                        .filter(place -> !side.keeper().shadowHolds(place)))
                .findFirst()
                .map(place -> "The work writes to " + place
                        + ", which both sides use, so one may have read what the other wrote."
                        + " Write to a table in ${workspace}, which is each side's own.");
    }

    boolean orderIsChecked() {
        return orderIsChecked;
    }

    void noteWorkOf(Side side) {
        lastToWork = side;
        contradictions.used();
    }

    public Side lastToWork() {
        if (lastToWork == null) {
            throw AssayException.badInput(
                    "The scenario has no query yet. Put \"When the candidate plans:\" or \"When both run:\" before this step.");
        }
        return lastToWork;
    }

    /** For the candidate, the reference's latest result, which tells whether the same query is large. */
    public Optional<Result> counterpart(Side side) {
        return reference
                .history()
                .find()
                .filter(work -> side.role() == Role.CANDIDATE)
                .flatMap(work -> work.record().result());
    }
}
