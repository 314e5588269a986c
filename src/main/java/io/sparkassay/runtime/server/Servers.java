package io.sparkassay.runtime.server;

import com.sun.management.OperatingSystemMXBean;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Memo;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Gpu;
import io.sparkassay.runtime.GpuPlugin;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.process.Launch;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.resolve.SparkDistribution;
import java.lang.management.ManagementFactory;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lends each server that we run to one user at a time. It outlives runs, and stops its servers when the JVM ends. */
public final class Servers implements AutoCloseable {
    /** Least recently lent first. It can be read without the lock, so Ctrl-C need not wait for a server that is starting. */
    private final List<Pooled> running = new CopyOnWriteArrayList<>();

    /** A server that would not start is not tried again for every row of a matrix. */
    private final Map<String, RuntimeException> refusals = new HashMap<>();

    private final Memo memo = new Memo();
    private Consumer<Run> makingRoom = run -> {};

    private static final class Pooled {
        final Server server;
        final Recipes.Recipe recipe;
        final AtomicInteger users = new AtomicInteger();
        int timesLent;

        @Nullable
        ShadowFolder shadow;

        Leftovers leftovers = Leftovers.NONE;

        Pooled(Server server, Recipes.Recipe recipe) {
            this.server = server;
            this.recipe = recipe;
        }

        boolean isIdle() {
            return users.get() == 0;
        }
    }

    public Servers() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close, "assay-servers"));
    }

    /** Whether there is a GPU where this engine would run. */
    public static Gpu gpuFor(Run run, Engine engine) {
        return remote(run, engine).map(RemoteServer::gpu).orElseGet(() -> Gpu.onThisMachine(run));
    }

    /** Skips the scenario if the engine needs a GPU and has none. */
    public static void requireRunnable(Run run, Engine engine) {
        if (lacksGpu(run, engine)) {
            throw Unavailable.skip(
                    Unavailable.Want.GPU,
                    "No GPU for " + engine.accelerator() + " ("
                            + gpuFor(run, engine).evidence() + "), so it did not run.");
        }
    }

    /** Whether a second server for this engine can run beside the first. */
    public static boolean canStartAnother(Run run, Engine engine) {
        return Target.of(run, engine).filter(Target::isRemote).isEmpty();
    }

    public static boolean lacksGpu(Run run, Engine engine) {
        return engine.accelerator().needsGpu() && !gpuFor(run, engine).present();
    }

    /** Whether a plain engine can use a planner's server, with the planner off, and save starting one of its own. */
    public static boolean canBorrow(Run run, Engine plain, Engine accelerated) {
        Map<String, String> withoutPlugin = accelerated.startupSettings();
        withoutPlugin.remove("spark.plugins");
        return plain.accelerator().equals(Accelerator.NONE)
                && plain.version().equals(accelerated.version())
                && plain.packages().equals(accelerated.packages())
                && plain.startupSettings().equals(withoutPlugin)
                && run.settings().targets().isEmpty()
                && lacksGpu(run, accelerated);
    }

    /**
     * A server that nobody else is using, to be released after use. If the engine lacks its GPU, one that can only plan.
     * A remote target and a server that holds the whole GPU cannot be had twice, so a second user gets the same one.
     */
    public synchronized Server acquire(Run run, Engine engine) {
        Optional<RemoteServer> remote = remote(run, engine);
        if (remote.isPresent()) {
            return remote.get();
        }
        return lend(run, engine, recipe(run, engine, new Recipes(run, memo)));
    }

    /** A server that sees the files through this shadow. It is stopped by {@link #stopAllIn}. */
    public synchronized Server acquire(Run run, Engine engine, ShadowFolder shadow) {
        Recipes.Recipe recipe = recipe(run, engine, new Recipes(run, memo).in(shadow));
        if (recipe.holdsGpu()
                && takesWholeGpu(engine)
                && running.stream().anyMatch(pooled -> pooled.recipe.holdsGpu() && !pooled.isIdle())) {
            throw Unavailable.skip(
                    Unavailable.Want.GPU,
                    "Reading what a job wrote to paths of its own needs another server, and one already holds the whole GPU."
                            + " Have the job write under ${output}.");
        }
        Server server = lend(run, engine, recipe);
        running.stream().filter(pooled -> pooled.server.equals(server)).forEach(pooled -> pooled.shadow = shadow);
        return server;
    }

    /** To be called before the shadow is deleted. */
    public synchronized void stopAllIn(ShadowFolder shadow) {
        evict(pooled -> shadow.equals(pooled.shadow));
    }

    private Server lend(Run run, Engine engine, Recipes.Recipe recipe) {
        evict(pooled -> !pooled.server.isAlive());
        makingRoom.accept(run);
        // The most used server is the warmest, and lending it leaves the others free to be stopped.
        Pooled lent = running.stream()
                .filter(pooled -> pooled.recipe.key().equals(recipe.key())
                        && (pooled.isIdle() || (recipe.holdsGpu() && takesWholeGpu(engine))))
                .max(Comparator.comparingInt(pooled -> pooled.timesLent))
                .orElseGet(() -> SparkDistribution.naming(engine, () -> start(run, recipe)));
        lent.users.incrementAndGet();
        lent.timesLent++;
        running.remove(lent);
        running.add(lent);
        return lent.server;
    }

    /** Takes a server back, and scrubs or stops it as its leftovers demand. One that is not the pool's is left alone. */
    public synchronized void release(Server server, Leftovers leftovers) {
        for (Pooled pooled : List.copyOf(running)) {
            if (pooled.server.equals(server)) {
                pooled.leftovers = pooled.leftovers.and(leftovers);
                if (pooled.users.get() == 1) {
                    restore(pooled);
                }
                pooled.users.updateAndGet(users -> Math.max(0, users - 1));
            }
        }
    }

    /** A working server with these further settings, which the caller stops. */
    public Server startOwn(Run run, Engine engine, Map<String, String> settings) {
        Launch launch = ownLaunch(run, engine).with(settings);
        return SparkDistribution.naming(engine, () -> LocalServer.startWorking(launch));
    }

    /** A working server on a standalone cluster with this worker, which the caller stops. */
    public StandaloneServer startOwn(Run run, Engine engine, StandaloneWorker worker) {
        Launch launch = ownLaunch(run, engine);
        return SparkDistribution.naming(
                engine, () -> HealthCheck.require(StandaloneServer.start(launch, worker), launch));
    }

    int inUse() {
        return (int) running.stream().filter(pooled -> !pooled.isIdle()).count();
    }

    synchronized void beforeEachLoan(Consumer<Run> makeRoom) {
        makingRoom = makeRoom;
    }

    synchronized void stopIdle() {
        evict(Pooled::isIdle);
    }

    /** Stops idle servers that hold this machine's GPU. */
    public synchronized void freeGpu() {
        evict(pooled -> pooled.isIdle() && pooled.recipe.holdsGpu());
    }

    /** Nobody has said what is on a server that is still lent, so it is not kept for a later run. */
    @Override
    public void close() {
        List<Pooled> all = List.copyOf(running);
        running.removeAll(all);
        all.parallelStream().forEach(pooled -> {
            if (pooled.isIdle()) {
                pooled.server.close();
            } else {
                pooled.server.discard();
            }
        });
    }

    private static boolean takesWholeGpu(Engine engine) {
        return !(engine.accelerator() instanceof GpuPlugin plugin) || plugin.takesWholeGpu(engine.allSettings());
    }

    private static Optional<RemoteServer> remote(Run run, Engine engine) {
        Optional<RemoteServer> remote =
                Target.of(run, engine).filter(Target::isRemote).map(RemoteServer::at);
        remote.ifPresent(server -> server.requireFit(engine));
        return remote;
    }

    private Recipes.Recipe recipe(Run run, Engine engine, Recipes recipes) {
        return SparkDistribution.naming(engine, () -> recipes.of(engine, lacksGpu(run, engine)));
    }

    private Launch ownLaunch(Run run, Engine engine) {
        Launch launch = Launch.of(run, memo, engine, SparkDistribution.of(run, engine), false);
        if (launch.holdsGpu()) {
            freeGpu();
        }
        return launch;
    }

    private Pooled start(Run run, Recipes.Recipe recipe) {
        RuntimeException refusal = refusals.get(recipe.key());
        if (refusal != null) {
            throw refusal;
        }
        if (recipe.holdsGpu()) {
            freeGpu();
        }
        int most = Objects.requireNonNullElseGet(run.settings().spark().maxServers(), () -> asManyAsFit(run));
        evict(pooled -> pooled.isIdle() && running.size() >= most);
        try {
            return new Pooled(recipe.start().get(), recipe);
        } catch (Unavailable | AssayException e) {
            // Whatever held the GPU's memory may be gone by the next scenario.
            if (!recipe.holdsGpu()) {
                refusals.put(recipe.key(), e);
            }
            throw e;
        }
    }

    private static int asManyAsFit(Run run) {
        long bytes =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
        long each = ByteSize.parse(run.settings().spark().memory()).bytes() + (512L << 20);
        return (int) Math.max(2, bytes / each);
    }

    private void restore(Pooled pooled) {
        boolean fit = Scrubber.restores(pooled.server, pooled.leftovers);
        pooled.leftovers = Leftovers.NONE;
        if (!fit) {
            running.remove(pooled);
            pooled.server.discard();
        }
    }

    private void evict(Predicate<Pooled> unwanted) {
        for (Pooled pooled : List.copyOf(running)) {
            if (unwanted.test(pooled)) {
                running.remove(pooled);
                pooled.server.close();
            }
        }
    }
}
