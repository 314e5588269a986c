package io.sparkassay.runtime.server;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.ChildJvm;
import io.sparkassay.runtime.process.Launch;
import io.sparkassay.runtime.process.Lease;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Servers that stay warm between runs, until they have been idle for a while or {@code assay stop} ends them. */
public final class KeptServers {
    private static final String AREA = "servers";
    private static final String TICKET = "server.json";

    /** Marks a server that is lent. A killed run leaves the mark, and its server is then replaced. */
    private static final String IN_USE = "in-use";

    private static final ObjectMapper JSON = new ObjectMapper();

    private KeptServers() {}

    /** What a later run needs to find the server. */
    record Ticket(String name, long pid, LocalServer.Address address) {}

    /** One user's hold on a slot, which no other user or run can have meanwhile. */
    static final class Claim implements AutoCloseable {
        /** Closing any channel on a file drops the whole process's lock on it, so a held one is never opened again. */
        private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

        private final Path folder;
        private final Path lock;
        private final FileChannel channel;
        private @Nullable Lease lease;

        private Claim(Path folder, Path lock, FileChannel channel) {
            this.folder = folder;
            this.lock = lock;
            this.channel = channel;
        }

        /** Claims the first free slot for servers of this identity. */
        static Claim first(Cache cache, String identity) throws IOException {
            Path locks = Files.createDirectories(cache.root().resolve("locks"));
            for (int slot = 1; ; slot++) {
                String name = identity + "-" + slot;
                Path lock = locks.resolve(AREA + "-" + name);
                if (HELD.add(lock)) {
                    FileChannel channel = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                    Claim claim = new Claim(cache.root().resolve(AREA).resolve(name), lock, channel);
                    if (channel.tryLock() != null) {
                        return claim;
                    }
                    claim.close();
                }
            }
        }

        private Lease renewLease() {
            if (lease != null) {
                lease.close();
            }
            lease = new Lease(folder);
            return lease;
        }

        /** Releases the slot, and marks its server as fit for the next run. */
        synchronized void leave() {
            if (channel.isOpen()) {
                Folders.delete(folder.resolve(IN_USE));
            }
            close();
        }

        @Override
        public synchronized void close() {
            if (!channel.isOpen()) {
                return;
            }
            if (lease != null) {
                lease.close();
            }
            try {
                channel.close();
            } catch (IOException e) {
                throw AssayException.infrastructure("Cannot unlock " + lock, e);
            }
            HELD.remove(lock);
        }
    }

    /** A server that an earlier run left, scrubbed, or else a new one that will be left in turn. */
    static Server obtain(Launch launch) {
        try {
            Claim claim = Claim.first(launch.cache(), launch.identity());
            try {
                Optional<Server> left = adopt(launch, claim);
                Server server = left.isPresent() ? left.get() : start(launch, claim);
                Files.createFile(claim.folder.resolve(IN_USE));
                return server;
            } catch (IOException | RuntimeException e) {
                claim.close();
                throw e;
            }
        } catch (IOException e) {
            throw AssayException.infrastructure(
                    "Cannot keep a server in " + launch.cache().root(), e);
        }
    }

    private static Optional<Server> adopt(Launch launch, Claim claim) throws IOException {
        if (processIn(claim.folder).isPresent() && !Files.exists(claim.folder.resolve(IN_USE))) {
            claim.renewLease();
            Optional<Server> server = serverOf(launch, claim);
            if (server.filter(left -> Scrubber.scrub(left) != Scrubber.Result.FAILED)
                    .isPresent()) {
                return server;
            }
        }
        stop(claim.folder);
        return Optional.empty();
    }

    private static Server start(Launch launch, Claim claim) throws IOException {
        Path folder = claim.folder;
        Files.createDirectories(folder.getParent());
        Files.createDirectory(
                folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        Duration idle = Duration.ofMinutes(launch.run().settings().spark().idleMinutes());
        Lease lease = claim.renewLease();
        LocalServer server = LocalServer.start(
                launch,
                folder,
                command -> ChildJvm.startLeased(launch.cache(), launch.name(), command, folder, lease, idle));
        HealthCheck.require(server, launch);
        JSON.writeValue(
                folder.resolve(TICKET).toFile(),
                new Ticket(launch.name(), server.processIds().get(0), server.address()));
        return serverOf(launch, claim)
                .orElseThrow(() -> AssayException.infrastructure(launch.name() + " ended as soon as it had started."));
    }

    private static Optional<Server> serverOf(Launch launch, Claim claim) throws IOException {
        LocalServer.Address address = ticket(claim.folder).address();
        return processIn(claim.folder)
                .map(process -> ChildJvm.adopt(launch.name(), process, claim.folder))
                .map(process -> new LocalServer(launch, process, claim.folder, address, claim));
    }

    /** How many kept servers are running. */
    public static long count(Cache cache) {
        return folders(cache).stream()
                .flatMap(folder -> processIn(folder).stream())
                .count();
    }

    /** Stops every kept server, and says how many were running. */
    public static long stopAll(Cache cache) {
        long running = count(cache);
        folders(cache).forEach(KeptServers::stop);
        return running;
    }

    private static void stop(Path folder) {
        processIn(folder)
                .ifPresent(process -> ChildJvm.adopt("", process, folder).close());
        // A server that is still starting has no ticket, and ends by itself once its lease is gone.
        Folders.delete(folder);
    }

    private static List<Path> folders(Cache cache) {
        return cache.ours(AREA);
    }

    /** Process ids are reused, so the process must also name this folder's lease. */
    private static Optional<ProcessHandle> processIn(Path folder) {
        try {
            String lease = Lease.fileIn(folder).toString();
            return ProcessHandle.of(ticket(folder).pid())
                    .filter(process -> process.info().commandLine().orElse("").contains(lease));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static Ticket ticket(Path folder) throws IOException {
        return JSON.readValue(folder.resolve(TICKET).toFile(), Ticket.class);
    }
}
