package io.sparkassay.runtime.process;

import com.github.dockerjava.api.command.CreateContainerCmd;
import com.github.dockerjava.api.model.AccessMode;
import com.github.dockerjava.api.model.Bind;
import com.github.dockerjava.api.model.DeviceRequest;
import com.github.dockerjava.api.model.HostConfig;
import com.github.dockerjava.api.model.Volume;
import com.sun.security.auth.module.UnixSystem;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.GpuCard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testcontainers.DockerClientFactory;

/**
 * How a JVM runs in a container. It shares this machine's network and sees its files at the same paths, so it binds
 * loopback and reads data just as a local process does.
 *
 * @param mounts files and folders to show it read-only, besides the working directory
 * @param directory where it runs, if not in its own folder
 */
public record Container(
        String image,
        @Nullable Long memoryBytes,
        boolean gpus,
        List<Path> mounts,
        @Nullable Path directory) {
    public Container(String image, @Nullable Long memoryBytes, boolean gpus, List<Path> mounts) {
        this(image, memoryBytes, gpus, mounts, null);
    }

    /** This container, for a program that runs in that directory and also reads these files. */
    public Container at(Path workingDirectory, List<Path> files) {
        List<Path> all = Stream.concat(mounts.stream(), files.stream()).toList();
        return new Container(image, memoryBytes, gpus, all, workingDirectory);
    }

    public static boolean engineAvailable() {
        return DockerClientFactory.instance().isDockerAvailable();
    }

    public static void requireEngine(String what) {
        if (!engineAvailable()) {
            throw Unavailable.skip(
                    Unavailable.Want.SERVICE,
                    what
                            + " runs in a container, and no container engine answers. Start Docker or Podman, or set DOCKER_HOST.");
        }
    }

    /** Runs as this user, so that what it writes in the cache stays ours to delete. */
    void configure(CreateContainerCmd create, Path cache, Path folder) {
        UnixSystem user = new UnixSystem();

        List<Bind> binds = new ArrayList<>(List.of(
                new Bind(cache.toString(), new Volume(cache.toString())),
                new Bind(passwordFile(folder, user).toString(), new Volume("/etc/passwd"), AccessMode.ro)));
        Stream.concat(Stream.of(Path.of("")), mounts.stream())
                .map(path -> path.toAbsolutePath().normalize())
                .filter(path -> !path.startsWith(cache) && path.getParent() != null)
                .distinct()
                .forEach(path -> binds.add(new Bind(path.toString(), new Volume(path.toString()), AccessMode.ro)));
        HostConfig host = Objects.requireNonNullElseGet(create.getHostConfig(), HostConfig::newHostConfig)
                .withBinds(binds)
                .withNetworkMode("host")
                .withAutoRemove(true);
        if (memoryBytes != null) {
            host.withMemory(memoryBytes).withMemorySwap(memoryBytes);
        }
        if (gpus) {
            host.withDeviceRequests(List.of(gpuRequest(System.getenv("CUDA_VISIBLE_DEVICES"))));
        }
        create.withHostConfig(host)
                .withUser(user.getUid() + ":" + user.getGid())
                .withWorkingDir(Objects.requireNonNullElse(directory, folder).toString());
    }

    /** The container's own CUDA numbers them from 0, so the variable itself stays outside. */
    public static DeviceRequest gpuRequest(@Nullable String visibleDevices) {
        DeviceRequest request = new DeviceRequest().withCapabilities(List.of(List.of("gpu")));
        return visibleDevices == null ? request.withCount(-1) : request.withDeviceIds(GpuCard.namesIn(visibleDevices));
    }

    /** Hadoop refuses a user who has no name. */
    private static Path passwordFile(Path folder, UnixSystem user) {
        try {
            return Files.writeString(
                    folder.resolve("passwd"),
                    "assay:x:" + user.getUid() + ":" + user.getGid() + "::" + folder + ":/bin/sh\n");
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot write to " + folder, e);
        }
    }
}
