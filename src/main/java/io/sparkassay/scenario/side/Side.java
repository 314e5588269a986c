package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.connect.Session;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.EngineFindings;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.server.Servers;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.work.WorkRecord;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The reference or the candidate of one scenario. Nothing starts until a step needs its session. */
public final class Side {
    private final Role role;
    private final Sides sides;
    private final ScenarioState scenario;
    private final NamedEngine named;
    private final SessionKeeper keeper;
    private final Statements statements;
    private final History history;
    private List<Finding> description = List.of();
    private @Nullable Engine checked;

    /** The state that a side had at some point, as far as it can be brought about again. */
    public record Mark(List<Consumer<Connection>> setups, Footprint footprint) {}

    Side(Role role, Sides sides, ScenarioState scenario, Probes probes) {
        this.role = role;
        this.sides = sides;
        this.scenario = scenario;
        this.named = new NamedEngine(role, scenario.run(), () -> other().named);
        this.keeper = new SessionKeeper(scenario, this, sides, probes);
        this.statements = new Statements(this, sides, scenario.settings().compare());
        this.history = new History(this, sides);
    }

    public Role role() {
        return role;
    }

    public SessionKeeper keeper() {
        return keeper;
    }

    public Statements statements() {
        return statements;
    }

    public History history() {
        return history;
    }

    public Engine engine() {
        return named.engine();
    }

    Side other() {
        return sides.side(role.other());
    }

    public void name(Engine engine) {
        keeper.server()
                .filter(server -> !named.is(engine))
                .ifPresent(server -> scenario.findings().add(EngineFindings.started(role, engine(), server)));
        description = isOver() ? List.of() : description;
        named.name(engine, false);
    }

    /** Makes this side a run that is over, which left this record. */
    public void become(WorkRecord record, List<Finding> about) {
        keeper.disconnect();
        named.name(record.engine(), true);
        history.replaceWith(record);
        description = about;
    }

    /** Whether it is a run that is over, on which nothing more can be done. */
    public boolean isOver() {
        return named.isOver();
    }

    /** What the report says that this side was, where its work did not run on its server. */
    public void describeAs(Finding engine) {
        description = List.of(engine);
    }

    /** Changes the engine, whenever that is named. A change that needs another server starts a new session. */
    public void change(UnaryOperator<Engine> change) {
        named.change(change);
    }

    /** Does work with further start-up settings, which take the side to another server and back. */
    public <T> T restartedWith(Map<String, String> settings, Supplier<T> work) {
        return named.changedBy(engine -> engine.withSettings(settings), work);
    }

    /** Skips the scenario if this side needs a GPU and has none. */
    public void requireRunnable() {
        if (isOver()) {
            throw AssayException.badInput(
                    "The " + role + " is an event log, of a run that is over, so nothing can run on it.");
        }
        if (!keeper.hasOwnServer()) {
            scenario.findings().noting(() -> Servers.requireRunnable(scenario.run(), engine()));
        }
    }

    /** Its connection, with the scenario's settings and tables in place. */
    public Connection connection() {
        requireRunnable();
        return planningConnection();
    }

    /** Its connection, also where the side lacks its GPU and can only plan. */
    public Connection planningConnection() {
        if (isOver()) {
            throw new Gap(Reason.NO_SOURCE, "The " + role + " is an event log, and this step needs a running Spark.")
                    .skip();
        }
        Engine engine = engine();
        if (!keeper.hasOwnServer() && !engine.equals(checked)) {
            checked = scenario.limit().paused(() -> settingsCheck().beforeStart());
        }
        statements.takeShelter();
        return keeper.connect(engine);
    }

    public Session session() {
        return connection().session();
    }

    public Server server() {
        return planningConnection().server();
    }

    /** Its server, if a step has started one. */
    public Optional<Server> runningServer() {
        return keeper.server();
    }

    /** Has preparatory work done before the next use of the session. */
    public void prepare(Consumer<Connection> setup) {
        keeper.beforeNextUse(open -> preparing(open, () -> {
            setup.accept(open);
            return open;
        }));
    }

    /** Does preparatory work off the clock, and without the accelerator. */
    public <T> T preparing(Supplier<T> work) {
        return preparing(planningConnection(), work);
    }

    /** Does preparatory work in its session, if the scenario has put anything there. That needs no GPU. */
    <T> Optional<T> ifPrepared(Function<Session, T> work) {
        return keeper.isUntouched()
                ? Optional.empty()
                : Optional.of(preparing(() -> work.apply(planningConnection().session())));
    }

    public Mark mark() {
        planningConnection();
        return new Mark(keeper.setups(), statements.footprint().copy());
    }

    /** Forgets what has been done since. With {@code afresh}, the next use gets a new session in the state of the mark. */
    public void rewind(Mark mark, boolean afresh) {
        keeper.rewind(mark.setups(), afresh);
        statements.rewind(mark.footprint());
    }

    /** Does something on another side with this engine and this state. Given no server, that borrows one of its own. */
    public <T> T onCopy(List<Consumer<Connection>> state, @Nullable BorrowedServer server, Function<Side, T> use) {
        Side copy = new Side(role, sides, scenario, new Probes());
        copy.named.name(engine(), false);
        copy.checked = copy.engine();
        copy.keeper.copy(keeper, server, state);
        try {
            return use.apply(copy);
        } finally {
            copy.keeper.disconnect();
        }
    }

    /** Another side with this engine and nothing set up, whose server sees that shadow. Its user must disconnect it. */
    public Side copyIn(ShadowFolder shadow) {
        return onCopy(List.of(), null, copy -> {
            copy.keeper.enter(shadow);
            return copy;
        });
    }

    SettingsCheck settingsCheck() {
        return new SettingsCheck(scenario, role, engine(), other().engine());
    }

    /** Says in the report what this side was, and lets go of its servers. */
    void close(Health health) {
        Findings findings = scenario.findings();
        try {
            if (!description.isEmpty()) {
                description.forEach(findings::add);
            } else if (keeper.server().isPresent()) {
                Server server = keeper.server().orElseThrow();
                findings.add(EngineFindings.started(role, engine(), server));
                if (health == Health.FAILED) {
                    EngineFindings.log(server)
                            .filter(log -> !findings.all().contains(log))
                            .ifPresent(findings::add);
                }
            } else if (named.isKnown()) {
                findings.add(EngineFindings.unstarted(role, engine()));
            }
        } finally {
            keeper.close();
        }
    }

    private <T> T preparing(Connection open, Supplier<T> work) {
        return scenario.limit().paused(() -> open.withoutAccelerator(work));
    }
}
