package io.sparkassay.runtime.resolve;

import eu.maveniverse.maven.mima.context.Context;
import eu.maveniverse.maven.mima.context.ContextOverrides;
import eu.maveniverse.maven.mima.context.Runtimes;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Run;
import io.sparkassay.runtime.Version;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.eclipse.aether.RepositoryException;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.Exclusion;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.resolution.ArtifactResult;
import org.eclipse.aether.resolution.DependencyRequest;
import org.eclipse.aether.resolution.VersionRangeRequest;
import org.eclipse.aether.transfer.AbstractTransferListener;
import org.eclipse.aether.transfer.ArtifactNotFoundException;
import org.eclipse.aether.transfer.TransferEvent;
import org.eclipse.aether.util.filter.DependencyFilterUtils;

/** Jars from the user's Maven repositories, as their settings.xml describes them. Coordinates are group:name:version. */
public final class Artifacts implements AutoCloseable {
    private final Context maven;

    private Artifacts(Context maven) {
        this.maven = maven;
    }

    /** A downloaded jar. Its module is group:name. */
    public record Jar(String module, Path file) {}

    public static Artifacts open(Run run) {
        ContextOverrides.Builder overrides =
                ContextOverrides.create().withUserSettings(true).transferListener(new DownloadProgress());
        if (run.options().offline()) {
            overrides.offline(true);
        }
        return new Artifacts(Runtimes.INSTANCE.getRuntime().create(overrides.build()));
    }

    /** The jar alone, without reading its descriptor. Empty when the repositories say that they lack it. */
    public Optional<Path> jar(String coordinates) {
        ArtifactRequest request = new ArtifactRequest(artifact(coordinates), maven.remoteRepositories(), null);
        try {
            ArtifactResult result = maven.repositorySystem().resolveArtifact(maven.repositorySystemSession(), request);
            return Optional.of(result.getArtifact().getFile().toPath());
        } catch (ArtifactResolutionException e) {
            if (isAbsence(e)) {
                return Optional.empty();
            }
            throw failure(coordinates, e);
        }
    }

    /** A repository that is out of reach has not said no, and must not cause a substitution. */
    private static boolean isAbsence(ArtifactResolutionException error) {
        return error.getResults().stream()
                .filter(result -> !result.isResolved())
                .flatMap(result -> result.getExceptions().stream())
                .allMatch(cause -> cause instanceof ArtifactNotFoundException);
    }

    /** Whether the repositories have the jar and all that it needs. */
    boolean hasWhole(String coordinates, Collection<String> providedModules) {
        try {
            return jar(coordinates).isPresent()
                    && !withDependencies(List.of(coordinates), providedModules).isEmpty();
        } catch (AssayException e) {
            if (e.getCause() != null
                    && e.getCause().getCause() instanceof ArtifactResolutionException cause
                    && isAbsence(cause)) {
                return false;
            }
            throw e;
        }
    }

    /** The jars and all that they need at run time, less the modules that are already provided. */
    public List<Jar> withDependencies(List<String> coordinates, Collection<String> providedModules) {
        List<Exclusion> exclusions = providedModules.stream()
                .map(module -> module.split(":", 2))
                .map(parts -> new Exclusion(parts[0], parts[1], "*", "*"))
                .toList();
        List<Dependency> roots = coordinates.stream()
                .map(each -> new Dependency(artifact(each), "compile", false, exclusions))
                .toList();
        DependencyRequest request = new DependencyRequest(
                new CollectRequest(roots, List.of(), maven.remoteRepositories()),
                DependencyFilterUtils.classpathFilter("runtime"));
        try {
            return maven
                    .repositorySystem()
                    .resolveDependencies(maven.repositorySystemSession(), request)
                    .getArtifactResults()
                    .stream()
                    .map(ArtifactResult::getArtifact)
                    .filter(found -> found.getExtension().equals("jar"))
                    .map(found -> new Jar(
                            found.getGroupId() + ":" + found.getArtifactId(),
                            found.getFile().toPath()))
                    .toList();
        } catch (RepositoryException e) {
            throw failure(String.join(", ", coordinates), e);
        }
    }

    /** The releases that the repositories list. A listed one may still be absent, and a mirror may list none. */
    List<Version> releases(String module) {
        VersionRangeRequest request =
                new VersionRangeRequest(artifact(module + ":[0,)"), maven.remoteRepositories(), null);
        try {
            return maven
                    .repositorySystem()
                    .resolveVersionRange(maven.repositorySystemSession(), request)
                    .getVersions()
                    .stream()
                    .flatMap(version -> Version.parse(version.toString()).stream())
                    .toList();
        } catch (RepositoryException e) {
            throw failure(module, e);
        }
    }

    boolean offline() {
        return maven.repositorySystemSession().isOffline();
    }

    private static Artifact artifact(String coordinates) {
        try {
            return new DefaultArtifact(coordinates);
        } catch (IllegalArgumentException e) {
            throw AssayException.badInput("\"" + coordinates + "\" is not of the form group:name:version.");
        }
    }

    private static AssayException failure(String what, RepositoryException cause) {
        return new AssayException(
                AssayException.Kind.INFRASTRUCTURE,
                "Cannot download " + what + ". Check the network, and the mirrors and proxies in Maven's settings.xml. "
                        + cause.getMessage(),
                cause);
    }

    @Override
    public void close() {
        maven.close();
    }

    /** A line every few seconds while Maven downloads. */
    private static final class DownloadProgress extends AbstractTransferListener {
        private static final long INTERVAL = TimeUnit.SECONDS.toNanos(4);

        private long lastLine = System.nanoTime();
        private long totalBytes;

        @Override
        public synchronized void transferProgressed(TransferEvent event) {
            totalBytes += event.getDataLength();
            if (System.nanoTime() - lastLine < INTERVAL) {
                return;
            }
            lastLine = System.nanoTime();
            String path = event.getResource().getResourceName();
            long length = event.getResource().getContentLength();
            String share = length > 0 ? " " + 100 * event.getTransferredBytes() / length + "%" : "";
            Progress.say("Downloading " + path.substring(path.lastIndexOf('/') + 1) + share + " ("
                    + totalBytes / 1_000_000 + " MB so far)");
        }
    }
}
