package io.sparkassay.runtime.server;

import com.sun.management.OperatingSystemMXBean;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Memo;
import io.sparkassay.config.Role;
import io.sparkassay.config.Run;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import java.lang.management.ManagementFactory;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import oshi.SystemInfo;
import oshi.hardware.GlobalMemory;

/**
 * Pairs of servers for timings. The two of a pair start together and do the same work from then on, so neither is ever the
 * older or the more practised. Pairs are kept for later timings while memory lasts.
 */
public final class ServerPairs implements AutoCloseable {
    private static final long BEYOND_THE_HEAP = 512L << 20;

    private final Servers servers;
    private final Memo memo = new Memo();

    /** Least recently used first. */
    private final List<Pair> kept = new CopyOnWriteArrayList<>();

    /** The servers of the reference and of the candidate. */
    public static final class Pair {
        private final String kind;
        private final int number;
        private final Map<Role, Server> sides = new ConcurrentHashMap<>();
        private boolean reusable;
        private volatile boolean lent;

        private Pair(String kind, int number, boolean reusable) {
            this.kind = kind;
            this.number = number;
            this.reusable = reusable;
        }

        public Server of(Role role) {
            return Objects.requireNonNull(sides.get(role));
        }

        /** Empties a server that a side has left. */
        public void restore(Role role, Leftovers leftovers) {
            reusable &= Scrubber.restores(of(role), leftovers);
        }
    }

    public ServerPairs(Servers servers) {
        this.servers = servers;
        servers.beforeEachLoan(run -> stop(pair -> !pair.lent
                && availableMemory() < memoryOf(run.settings().spark().memory()) + roomToGrow(run)));
        Runtime.getRuntime().addShutdownHook(new Thread(this::close, "assay-server-pairs"));
    }

    /** Lends the pair of this number for these engines. {@code starting} gets the work of starting it, if that is needed. */
    public synchronized <T> T use(
            Run run, Map<Role, Engine> engines, int number, Consumer<Runnable> starting, Function<Pair, T> work) {
        Map<Role, Recipes.Recipe> recipes = new EnumMap<>(Role.class);
        engines.forEach((role, engine) -> recipes.put(role, new Recipes(run, memo).fresh(engine)));
        String kind =
                recipes.values().stream().map(Recipes.Recipe::key).toList().toString();
        stop(pair -> !pair.sides.values().stream().allMatch(Server::isAlive));
        Pair pair = kept.stream()
                .filter(each -> each.kind.equals(kind) && each.number == number)
                .findFirst()
                .orElseGet(
                        () -> new Pair(kind, number, recipes.values().stream().noneMatch(Recipes.Recipe::holdsGpu)));
        kept.remove(pair);
        makeRoom(run, kind, engines.values());
        pair.lent = true;
        kept.add(pair);
        boolean ended = false;
        try {
            if (pair.sides.isEmpty()) {
                starting.accept(() -> start(pair, recipes));
            }
            T result = work.apply(pair);
            ended = true;
            return result;
        } finally {
            pair.lent = false;
            // After an error one server of the pair has done more work than the other, so the pair is not reused.
            if (!ended || !pair.reusable) {
                stop(pair::equals);
            }
        }
    }

    @Override
    public void close() {
        stop(pair -> true);
    }

    private void start(Pair pair, Map<Role, Recipes.Recipe> recipes) {
        if (recipes.values().stream().anyMatch(Recipes.Recipe::holdsGpu)) {
            servers.freeGpu();
        }
        List<CompletableFuture<Void>> starts = recipes.entrySet().stream()
                .map(recipe -> CompletableFuture.runAsync(
                        () -> pair.sides.put(
                                recipe.getKey(), recipe.getValue().start().get()),
                        task -> new Thread(task, "assay-start").start()))
                .toList();
        try {
            CompletableFuture.allOf(starts.toArray(CompletableFuture<?>[]::new)).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Every timing goes through the pairs in order, so the one used last is needed latest. */
    private void makeRoom(Run run, String kind, Collection<Engine> engines) {
        long needed = engines.stream()
                .mapToLong(engine -> memoryOf(engine.allSettings()
                        .getOrDefault(
                                "spark.driver.memory", run.settings().spark().memory())))
                .sum();
        int most = Objects.requireNonNullElse(run.settings().spark().maxServers(), Integer.MAX_VALUE) / 2 - 1;
        while (!kept.isEmpty() && (kept.size() >= most || availableMemory() < needed + roomToGrow(run))) {
            Pair spare = kept.stream()
                    .filter(pair -> !pair.kind.equals(kind))
                    .findFirst()
                    .orElse(kept.get(kept.size() - 1));
            stop(spare::equals);
        }
        if (availableMemory() < needed) {
            servers.stopIdle();
        }
    }

    /** A server takes its heap from the machine only as it works, long after it has started. */
    private long roomToGrow(Run run) {
        return servers.inUse() * ByteSize.parse(run.settings().spark().memory()).bytes();
    }

    private static long memoryOf(String heap) {
        return ByteSize.parse(heap).bytes() + BEYOND_THE_HEAP;
    }

    /** Only the JVM knows a container's limit, and only OSHI knows how much of the machine's cache could be given back. */
    private static long availableMemory() {
        OperatingSystemMXBean jvm = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        GlobalMemory machine = new SystemInfo().getHardware().getMemory();
        return jvm.getTotalMemorySize() < machine.getTotal() * 0.9 ? jvm.getFreeMemorySize() : machine.getAvailable();
    }

    private void stop(Predicate<Pair> unwanted) {
        for (Pair pair : List.copyOf(kept)) {
            if (unwanted.test(pair) && kept.remove(pair)) {
                pair.sides.values().forEach(Server::discard);
            }
        }
    }
}
