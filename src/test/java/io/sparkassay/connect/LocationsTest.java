package io.sparkassay.connect;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocationsTest {
    @Test
    void aUriIsDecodedOnce() {
        assertThat(Locations.asPath("file:/no/my%20cache/c++/100%2520/é")).isEqualTo("file:/no/my cache/c++/100%20/é");
        assertThat(Locations.asPath("s3a://lake/my%20scratch")).isEqualTo("s3a://lake/my scratch");
    }

    @Test
    void aPathStaysAsItIs(@TempDir Path folder) throws IOException {
        String existing = "file:" + Files.createDirectory(folder.resolve("a%20b"));

        assertThat(Locations.asPath(existing)).isEqualTo(existing);
        assertThat(Locations.asPath("file:/no/100% sure")).isEqualTo("file:/no/100% sure");
    }
}
