package io.sparkassay.guard.shadow;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.guard.shadow.RandomWork.View;
import io.sparkassay.testing.Snapshot;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever is done in a shadow has the result that it has on a plain copy, and leaves the original untouched. */
class ShadowPropertyTest {
    private static final Configuration SETTINGS = new Configuration();

    @TempDir
    Path folder;

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 45));
    }

    /** The seeds take turns at the three ways in which a real folder can lie under a shadow. */
    @ParameterizedTest
    @MethodSource("seeds")
    void aShadowAgreesWithAPlainCopy(long seed) throws IOException {
        Path original = folder.resolve("original");
        View plain = view(disk(), folder.resolve("copy"));
        RandomWork work = new RandomWork(seed);
        work.populate(plain, view(disk(), original));
        Map<String, String> before = Snapshot.of(original);
        Shadow shadow = new Shadow(Files.createDirectory(folder.resolve("shadow")));
        Path named = seed % 3 == 0 ? Path.of("/no/such/folder") : original;
        if (seed % 3 == 0) {
            shadow.standIn(Address.of(named), original);
        }
        Path alsoNamed = seed % 3 == 1 ? shadow.workingFolder(original) : named;
        assertThat(shadow.changes().isEmpty()).isTrue();

        // Each view reads the shadow's state for itself, as a driver and an executor do.
        work.requireAgreement(plain, List.of(view(shadowed(shadow), named), view(shadowed(shadow), alsoNamed)));

        assertThat(Snapshot.of(original)).isEqualTo(before);
        if (seed % 3 == 1) {
            assertThat(view(disk(), alsoNamed).contents()).isEqualTo(plain.contents());
        }
    }

    private static FileSystem shadowed(Shadow shadow) throws IOException {
        return new ShadowFileSystem(new Layer(shadow.folder()), URI.create("file:///"), SETTINGS);
    }

    private static FileSystem disk() throws IOException {
        FileSystem disk = new RawLocalFileSystem() {
            /** Hadoop starts a chmod process for each file, which would take most of the test's time. */
            @Override
            public void setPermission(org.apache.hadoop.fs.Path path, FsPermission permission) {}
        };
        disk.initialize(disk.getUri(), SETTINGS);
        return disk;
    }

    private static View view(FileSystem files, Path root) {
        return new View(files, new org.apache.hadoop.fs.Path(root.toUri()));
    }
}
