package io.sparkassay.runtime.process;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.async.ResultCallback;
import com.github.dockerjava.api.model.WaitResponse;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.runtime.LogFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.testcontainers.containers.ContainerFetchException;
import org.testcontainers.containers.ContainerLaunchException;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.output.OutputFrame;
import org.testcontainers.containers.startupcheck.StartupCheckStrategy;
import org.testcontainers.containers.wait.strategy.AbstractWaitStrategy;
import org.testcontainers.utility.DockerImageName;

/** A JVM in a container, through Testcontainers. */
final class ContainerHandle implements JvmHandle {
    private static final int RUNNING = -1;

    private final GenericContainer<?> container;
    private final Lease lease;
    private final long pid;
    private volatile int status = RUNNING;

    ContainerHandle(
            Cache cache, Container spec, List<String> line, Map<String, String> environment, Path folder, Lease lease) {
        this.lease = lease;
        this.container = new GenericContainer<>(DockerImageName.parse(spec.image()));
        container
                .withEnv(environment)
                .withCreateContainerCmdModifier(
                        create -> spec.configure(create.withEntrypoint(line), cache.root(), folder))
                .withLogConsumer(frame -> append(folder.resolve(ChildJvm.LOG), frame))
                .withStartupCheckStrategy(new Started())
                .waitingFor(new NoWait());
        try {
            container.start();
        } catch (ContainerLaunchException | ContainerFetchException e) {
            lease.close();
            throw AssayException.infrastructure("A container of " + spec.image() + " did not start: " + rootMessage(e)
                    + "\n" + new LogFile(folder.resolve(ChildJvm.LOG)).tail(12));
        }
        pid = Objects.requireNonNullElse(container.getContainerInfo().getState().getPidLong(), 0L);
        container
                .getDockerClient()
                .waitContainerCmd(container.getContainerId())
                .exec(new ResultCallback.Adapter<WaitResponse>() {
                    @Override
                    public void onNext(WaitResponse ending) {
                        status = Objects.requireNonNullElse(ending.getStatusCode(), 1);
                    }

                    @Override
                    public void onError(Throwable gone) {
                        status = 1;
                    }
                });
    }

    private static String rootMessage(Throwable error) {
        return error.getCause() == null ? String.valueOf(error.getMessage()) : rootMessage(error.getCause());
    }

    private static void append(Path log, OutputFrame frame) {
        try {
            Files.writeString(log, frame.getUtf8String(), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            // The folder is gone once the container has been discarded.
        }
    }

    @Override
    public boolean isAlive() {
        return status == RUNNING;
    }

    @Override
    public long pid() {
        return pid;
    }

    @Override
    public int exitStatus() {
        return status;
    }

    @Override
    public void kill() {
        lease.close();
        container.stop();
    }

    /** {@link ChildJvm#await} does the waiting, and explains a failure from the log. */
    private static final class NoWait extends AbstractWaitStrategy {
        @Override
        protected void waitUntilReady() {}
    }

    private static final class Started extends StartupCheckStrategy {
        @Override
        public StartupStatus checkStartupState(DockerClient client, String id) {
            return StartupStatus.SUCCESSFUL;
        }
    }
}
