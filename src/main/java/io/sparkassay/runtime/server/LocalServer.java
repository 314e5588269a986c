package io.sparkassay.runtime.server;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Memo;
import io.sparkassay.config.Progress;
import io.sparkassay.connect.Endpoint;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.ChildJvm;
import io.sparkassay.runtime.process.Launch;
import io.sparkassay.runtime.process.Ports;
import io.sparkassay.runtime.process.WorkFolders;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A Spark Connect server in a process that we started. It listens on loopback and demands our token. */
final class LocalServer implements Server {
    private final Launch launch;
    private final ChildJvm process;
    private final Path folder;
    private final Address address;
    private final KeptServers.@Nullable Claim kept;

    /** How a client finds the server and gets in. */
    record Address(int port, int uiPort, String token) {}

    LocalServer(Launch launch, ChildJvm process, Path folder, Address address, KeptServers.@Nullable Claim kept) {
        this.launch = launch;
        this.process = process;
        this.folder = folder;
        this.address = address;
        this.kept = kept;
    }

    /** Returns once it listens. {@link HealthCheck#require} shows that it also works. */
    static LocalServer start(Launch launch) {
        Path folder = WorkFolders.create(launch.cache(), "spark");
        return start(
                launch,
                folder,
                command -> ChildJvm.start(
                        launch.cache(), launch.name(), launch.classArchive().usedBy(command, folder), folder));
    }

    /** Starts a server, and returns once it has passed the health check. */
    static LocalServer startWorking(Launch launch) {
        LocalServer server = HealthCheck.require(start(launch), launch);
        launch.classArchive().makeInBackground(server.folder);
        return server;
    }

    static LocalServer start(Launch launch, Path folder, Function<ChildJvm.Command, ChildJvm> starter) {
        Progress.say("Starting " + launch.name());
        Address address =
                new Address(Ports.free(), Ports.free(), UUID.randomUUID().toString());
        ChildJvm process = starter.apply(launch.command(folder, address.port(), address.uiPort(), address.token()));
        LocalServer server = new LocalServer(launch, process, folder, address, null);
        try {

            process.await("listen", launch.startLimit(), () -> Ports.isListening(address.port()));
            return server;
        } catch (AssayException e) {
            server.discard();
            throw e;
        }
    }

    Address address() {
        return address;
    }

    @Override
    public String name() {
        return launch.name();
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.loopback(address.port(), address.token());
    }

    @Override
    public Optional<String> causeOfDeath(boolean suspected) {
        return process.causeOfDeath(suspected);
    }

    @Override
    public boolean hasFirstConnect() {
        return launch.spark().version().hasFirstConnect();
    }

    @Override
    public String place() {
        return process.place();
    }

    @Override
    public Software software() {
        return launch.software();
    }

    @Override
    public boolean isAlive() {
        return process.isAlive();
    }

    @Override
    public Cache cache() {
        return launch.cache();
    }

    @Override
    public Memo memo() {
        return launch.memo();
    }

    @Override
    public Optional<Path> warehouse() {
        return Optional.of(folder.resolve(Launch.WAREHOUSE));
    }

    @Override
    public Optional<URI> ui() {
        return Optional.of(URI.create("http://127.0.0.1:" + address.uiPort()));
    }

    @Override
    public List<Long> processIds() {
        return List.of(process.pid());
    }

    @Override
    public Optional<LogFile> log() {
        return Optional.of(process.log());
    }

    @Override
    public Optional<Path> eventLogs() {
        return Optional.of(folder.resolve("events"))
                .filter(events -> !Folders.list(events).isEmpty());
    }

    @Override
    public void close() {
        if (kept == null) {
            discard();
        } else {
            kept.leave();
        }
    }

    @Override
    public void discard() {
        process.close();
        Folders.delete(folder);
        if (kept != null) {
            kept.close();
        }
    }
}
