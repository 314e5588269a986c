package io.sparkassay.runtime.server;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Memo;
import io.sparkassay.config.Secrets;
import io.sparkassay.config.TargetSettings;
import io.sparkassay.connect.Endpoint;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.ExecutorWait;
import io.sparkassay.runtime.Gpu;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.SettingScope;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.Version;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A server that someone else runs. We open sessions on it and write under its scratch folder, and do nothing else. */
public final class RemoteServer implements Server {

    private static final int WAKE_SECONDS = 600;

    private final Target target;
    private final Endpoint endpoint;
    private final String version;
    private final ExecutorWait executors;
    private final Map<String, String> settings;

    private record Greeting(String name, Endpoint endpoint) implements Session.Host {}

    /** A run waits once for a target to wake, and not again in every scenario. */
    private record Sleep(AtomicBoolean awaited, ExecutorWait executors) {}

    private RemoteServer(Target target, Sleep sleep) {
        this.executors = sleep.executors();
        this.target = target;
        TargetSettings given = target.settings();
        this.endpoint = Endpoint.parse(
                String.valueOf(given.url()), token(target), Objects.requireNonNullElse(given.headers(), Map.of()));
        try (Session session = Session.open(new Greeting(nameOf(target), endpoint))) {
            this.version = session.version(sleep.awaited().getAndSet(true) ? Duration.ZERO : toWake(target));
            this.settings = session.settings();
        }
    }

    /** The engine that a target runs. A remote server is asked for it, unless assay.yaml states it. */
    public static Engine engineOn(Target target) {
        String stated = target.settings().engine();
        if (stated == null && !target.isRemote()) {
            throw AssayException.badInput("A feature names the target " + target.name()
                    + ", so say in assay.yaml what it runs: engine: Spark 4.1.1");
        }
        return (stated == null ? at(target).asDeployed() : Engine.parse(stated)).on(target.name());
    }

    /** Contacts a remote target, and says what is there. */
    public static String greet(Target target) {
        return at(target).asDeployed().label();
    }

    public static RemoteServer at(Target target) {
        Memo memo = target.run().memo();
        Sleep sleep = memo.get(
                Sleep.class,
                target.name(),
                () -> new Sleep(new AtomicBoolean(), new ExecutorWait(nameOf(target), toWake(target))));
        return memo.get(RemoteServer.class, target.name(), () -> {
            RemoteServer server = new RemoteServer(target, sleep);
            server.awaitATask();
            return server;
        });
    }

    private static Duration toWake(Target target) {
        return Duration.ofSeconds(Objects.requireNonNullElse(target.settings().wakeSeconds(), WAKE_SECONDS));
    }

    /** A server without executors greets us and takes settings, and then answers no query. */
    private void awaitATask() {
        CompletableFuture<?> notice = CompletableFuture.runAsync(
                executors::announce,
                CompletableFuture.delayedExecutor(ExecutorWait.NOTICE.toSeconds(), TimeUnit.SECONDS));
        try (Session session = Session.open(this)) {
            session.expireAfter(executors.limit(), executors::giveUp);
            session.execute(HealthCheck.QUERY);
        } catch (QueryError refused) {
            // It answers, and the scenario's own work will show whether the refusal matters.
        } finally {
            notice.cancel(false);
        }
    }

    @Override
    public Optional<ExecutorWait> executorWait() {
        return Optional.of(executors);
    }

    @Override
    public boolean hasFirstConnect() {
        return version.startsWith("3.4.");
    }

    private static @Nullable String token(Target target) {
        String variable = target.settings().tokenEnv();
        if (variable == null) {
            return null;
        }
        String token = System.getenv(variable);
        if (token == null || token.isBlank()) {
            throw AssayException.badInput(
                    "The target " + target.name() + " takes its token from " + variable + ", which is not set.");
        }
        return token.strip();
    }

    private static String nameOf(Target target) {
        return "The target " + target.name();
    }

    /** The plugin dies at start-up without a GPU, so a server that has it and executes has one. */
    Gpu gpu() {
        Software software = software();
        String has = "the target " + target.name();
        if (!software.accelerator().needsGpu()) {
            return new Gpu(false, has + " loads no plugin for GPUs");
        }
        return software.plannerOnly()
                ? new Gpu(false, has + " has only the " + software.accelerator() + " planner")
                : new Gpu(true, has + " runs the " + software.accelerator() + " plugin");
    }

    Engine asDeployed() {
        Version spark = Version.ofSpark(version.replaceFirst("^(\\d+\\.\\d+\\.\\d+).*", "$1"));
        return Engine.cpu(spark).as(software().accelerator(), Engine.AS_DEPLOYED);
    }

    /** Refuses an engine that differs from what this server really runs. */
    void requireFit(Engine engine) {
        HealthCheck.requireVersion(this, version, engine.version());
        if (engine.accelerator() != Accelerator.NONE
                && engine.accelerator() != software().accelerator()) {
            throw AssayException.infrastructure(name() + " at " + endpoint + " does not load " + engine.accelerator()
                    + ": its spark.plugins is \"" + settings.getOrDefault("spark.plugins", "") + "\".");
        }
        engine.settings().forEach((key, value) -> {
            // Extensions and catalogs come with a package, such as Delta, and a cluster may have them under other
            // names.
            boolean ofPackage = !engine.packages().isEmpty() && key.matches("spark\\.sql\\.(extensions|catalog\\..*)");
            if (!SettingScope.isSession(key) && !ofPackage && !value.equals(settings.get(key))) {
                throw AssayException.badInput("The scenario sets " + key + ", which Spark reads only at start-up, and "
                        + "the target " + target.name() + " is already running with "
                        + Secrets.hide(settings).getOrDefault(key, "it unset") + ".");
            }
        });
    }

    @Override
    public String name() {
        return nameOf(target);
    }

    @Override
    public Endpoint endpoint() {
        return endpoint;
    }

    @Override
    public String place() {
        return "the target " + target.name() + " at " + endpoint + ", which reports Spark " + version;
    }

    @Override
    public Software software() {
        Optional<Accelerator> planner = Accelerator.all().stream()
                .filter(each -> each.onlyPlansUnder(settings))
                .findFirst();
        Accelerator loaded = planner.orElseGet(() -> Accelerator.loadedBy(settings));
        return new Software(loaded, planner.isPresent(), List.of(), loaded.substitutionsIn(settings));
    }

    @Override
    public Cache cache() {
        return target.run().cache();
    }

    @Override
    public Memo memo() {
        return target.run().memo();
    }

    @Override
    public boolean isAlive() {
        return true;
    }

    @Override
    public Optional<URI> ui() {
        return Optional.ofNullable(target.settings().ui()).map(URI::create);
    }

    @Override
    public boolean seesLocalFiles() {
        return false;
    }

    @Override
    public Optional<String> remoteScratch() {
        return Optional.ofNullable(target.settings().scratch()).map(folder -> folder.replaceFirst("/+$", ""));
    }

    @Override
    public void close() {}
}
