package io.sparkassay.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Public recordings that are not part of the project. */
public final class SharedData {
    private static final String USUAL_PLACE = "../shared/data";

    private SharedData() {}

    /** Skips the test without them, unless -Dshared.data names their folder. */
    public static Path resolve(String name) {
        String named = System.getProperty("shared.data");
        Path root = Path.of(named == null ? USUAL_PLACE : named);
        assumeTrue(named != null || Files.isDirectory(root), "the public data is not at " + root);
        return root.resolve(name).toAbsolutePath().normalize();
    }

    /** Empty where the recordings are at hand. */
    public static Optional<String> whyTestsSkip(Path project) {
        return System.getProperty("shared.data") != null || Files.isDirectory(project.resolve(USUAL_PLACE))
                ? Optional.empty()
                : Optional.of("The tests that read public recordings were skipped, because " + USUAL_PLACE
                        + " is not there. CONTRIBUTING.md says where they come from.");
    }
}
