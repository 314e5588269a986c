package io.sparkassay.runtime;

import com.sun.management.OperatingSystemMXBean;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** The servers of this JVM, shared between scenarios. */
public final class Servers {
    private static final Servers SHARED = new Servers();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(SHARED::closeAll, "assay-servers"));
    }

    /** Least recently used first. */
    private final Map<String, Pooled> running = new LinkedHashMap<>(16, 0.75f, true);

    /** A server that would not start is not tried again for every row of a matrix. */
    private final Map<String, RuntimeException> refusals = new HashMap<>();

    private volatile List<Server> toClose = List.of();

    private static final class Pooled {
        final Server server;
        final boolean holdsGpu;
        int users;

        Pooled(Server server, boolean holdsGpu) {
            this.server = server;
            this.holdsGpu = holdsGpu;
        }
    }

    private Servers() {}

    public static Servers shared() {
        return SHARED;
    }

    /** Whether there is a GPU where this engine would run. */
    public static Gpu gpuFor(Engine engine) {
        return Runtimes.gpu(engine);
    }

    /** Skips the scenario if the engine needs a GPU and has none. */
    public static void requireRunnable(Engine engine) {
        if (lacksGpu(engine)) {
            throw Unavailable.skip(
                    Unavailable.Want.GPU, "No GPU for " + engine.accelerator() + " (" + gpuFor(engine).evidence() + "), so it did not run.");
        }
    }

    public static boolean lacksGpu(Engine engine) {
        return engine.accelerator().needsGpu() && !gpuFor(engine).present();
    }

    /** Whether a plain engine can use the planner's server, with RAPIDS off, and save starting one of its own. */
    public static boolean canBorrow(Engine plain, Engine rapids) {
        Map<String, String> withoutPlugin = rapids.startupSettings();
        withoutPlugin.remove("spark.plugins");
        return plain.accelerator() == Accelerator.NONE
                && plain.version().equals(rapids.version())
                && plain.packages().equals(rapids.packages())
                && plain.startupSettings().equals(withoutPlugin)
                && Run.current().settings().targets().isEmpty()
                && lacksGpu(rapids);
    }

    /** A server for the engine, to be released after use. For RAPIDS without a GPU, one that can only plan. */
    public synchronized Server acquire(Engine engine) {
        try {
            Runtimes.Recipe recipe = Runtimes.recipe(engine, lacksGpu(engine));
            evict(pooled -> !pooled.server.isAlive());
            Pooled pooled = running.get(recipe.key());
            if (pooled == null) {
                pooled = start(recipe);
            }
            pooled.users++;
            return pooled.server;
        } catch (Unavailable e) {
            throw SparkDistribution.cannotRun(engine, e);
        }
    }

    private Pooled start(Runtimes.Recipe recipe) {
        RuntimeException refusal = refusals.get(recipe.key());
        if (refusal != null) {
            throw refusal;
        }
        int most =
                Objects.requireNonNullElseGet(Run.current().settings().spark().maxServers(), Servers::asManyAsFit);
        evict(pooled -> pooled.users == 0 && (running.size() >= most || (recipe.holdsGpu() && pooled.holdsGpu)));
        try {
            Pooled pooled = new Pooled(recipe.start().get(), recipe.holdsGpu());
            running.put(recipe.key(), pooled);
            toClose = running.values().stream().map(each -> each.server).toList();
            return pooled;
        } catch (Unavailable | AssayException e) {
            refusals.put(recipe.key(), e);
            throw e;
        }
    }

    private static int asManyAsFit() {
        long bytes =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
        long each = ByteSize.parse(Run.current().settings().spark().memory()).bytes() + (512L << 20);
        return (int) Math.max(2, bytes / each);
    }

    public synchronized void release(Server server) {
        running.values().stream().filter(pooled -> pooled.server.equals(server)).forEach(pooled -> pooled.users--);
    }

    /** Stops idle servers that hold this machine's GPU, for a scenario that starts one of its own. */
    public synchronized void freeGpu() {
        evict(pooled -> pooled.users == 0 && pooled.holdsGpu);
    }

    /** Stops a server that is no longer fit for the next scenario. */
    public synchronized void discard(Server server) {
        running.values().removeIf(pooled -> pooled.server.equals(server));
        server.discard();
    }

    private void evict(Predicate<Pooled> unwanted) {
        for (Pooled pooled : new ArrayList<>(running.values())) {
            if (unwanted.test(pooled)) {
                running.values().remove(pooled);
                pooled.server.close();
            }
        }
    }

    /** Takes no lock, so that Ctrl-C does not wait for a server that is starting. */
    private void closeAll() {
        toClose.parallelStream().forEach(Server::close);
    }
}
