package io.sparkassay.work.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Folders;
import io.sparkassay.connect.Session;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("spark")
class GeneratorTest {
    @AutoClose
    private final Session session = TestSpark.session("4.1.1");

    @TempDir
    Path folder;

    @Test
    void aSetThatIsHalfWrittenOrDamagedIsCompletedAndWholeChunksAreKept() throws IOException {
        Customers customers = Customers.ofSize(session, ByteSize.parse("256 KB"), 1);
        Generator generator = new Generator(customers);
        Place place = Place.local(folder.resolve("with space"));
        Generator.Generated first = generator.generate(session, place);
        assertThat(first.bytes()).isBetween(256L << 10, 260L << 10);
        Path set = folder.resolve("with space").resolve(generator.name());
        Path kept = aFileOf(set.resolve("chunk-00000"));

        Path cut = aFileOf(set.resolve("chunk-00001"));
        Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), 1000));
        assertThat(generator.generate(session, place).keptChunks()).isEqualTo(1);

        Files.delete(aFileOf(set.resolve("chunk-00001")));
        Generator.Generated resumed = generator.generate(session, place);
        assertThat(resumed.keptChunks()).isEqualTo(1);
        assertThat(resumed.bytes()).isEqualTo(first.bytes());
        assertThat(kept).exists();
        resumed.files().register(session, "customers");
        assertThat(checksum(session, "SELECT * FROM customers"))
                .isEqualTo(checksum(session, customers.select(0, customers.rows())));
    }

    @Test
    void theSeedAloneDecidesTheRowsOnEitherVersion() {
        String rows = new Customers(3000, 1).select(0, 3000);
        try (Session older = TestSpark.session("3.5.7")) {
            assertThat(checksum(session, rows))
                    .isEqualTo(checksum(older, rows))
                    .isNotEqualTo(checksum(session, new Customers(3000, -1).select(0, 3000)));
        }
    }

    @Test
    void aSetThatCannotFitOnTheDiskIsRefusedBeforeAnythingIsWritten() {
        assumeTrue(folder.toFile().getUsableSpace() < 6L << 40, "this disk could hold the largest set");
        assertThatThrownBy(
                        () -> new Generator(new Customers(100_000_000_000L, 1)).generate(session, Place.local(folder)))
                .hasMessageContainingAll(
                        "Not enough disk for 100,000,000,000 customer records", folder.toString(), "is free");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void plantedValuesAreCountedUpToTheLastRow() {
        assertThat(new Customers(7, 1).planted(Field.DAY_OF_MONTH)).isEmpty();
        assertThat(new Customers(8, 1).planted(Field.DAY_OF_MONTH)).containsOnlyKeys(Optional.of("32"));
        assertThat(new Customers(997 * 4, 1).planted(Field.DAY_OF_MONTH))
                .containsEntry(Optional.of("32"), 2L)
                .containsEntry(Optional.empty(), 1L);
    }

    private static Path aFileOf(Path chunk) {
        return Folders.list(chunk).stream()
                .filter(file -> file.toString().endsWith(".parquet"))
                .findFirst()
                .orElseThrow();
    }

    private static String checksum(Session session, String sql) {
        return session.execute("SELECT count(*), bit_xor(xxhash64(*)) FROM (" + sql + ")")
                .toString();
    }
}
