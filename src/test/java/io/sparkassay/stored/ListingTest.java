package io.sparkassay.stored;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ListingTest {
    @Test
    void partsPartitionsAndTableFormatsAreOneDataSetEachAndCheckpointsAreNone() {
        assertThat(of(
                                "trips/day=1/zone=2/part-0.parquet",
                                "trips/day=2/zone=2/part-0.parquet",
                                "deep/er/part-0.csv",
                                "lake/_delta_log/0.json",
                                "lake/_change_data/cdc-0.parquet",
                                "lake/part-0.parquet",
                                "berg/metadata/v1.metadata.json",
                                "berg/data/0.parquet",
                                "state/offsets/0",
                                "state/metadata",
                                "model.txt")
                        .dataSets())
                .containsOnlyKeys("trips", "deep/er", "lake", "berg", "model.txt");
        assertThat(Listing.of(Path.of("absent")).dataSets()).isEmpty();
    }

    @Test
    void onlyKnownBookkeepingIsLeftOut() {
        assertThat(of(
                                "t/day=1/part-0.parquet",
                                "t/day=1/_stats.json",
                                "t/_manifest.json",
                                "t/_rejected/part-0.csv",
                                "t/.done",
                                "t/_SUCCESS",
                                "t/._SUCCESS.crc",
                                "t/_committed_123",
                                "t/_common_metadata",
                                "t/_temporary/0/part-0.parquet",
                                "lake/_delta_log/0.json",
                                "lake/_audit.txt")
                        .dataSets())
                .containsOnlyKeys(
                        "t",
                        "t/day=1/_stats.json",
                        "t/_manifest.json",
                        "t/_rejected",
                        "t/.done",
                        "lake",
                        "lake/_audit.txt");
    }

    @Test
    void theStagesOfAPipelineAreNamedWithoutTheirIds() {
        assertThat(of("m/stages/0_StringIndexer_0a1b2c3d4e5f/data/part-0.parquet", "run_0a1b2c3d4e5f/part-0.csv")
                        .dataSets())
                .containsOnlyKeys("m/stages/0_StringIndexer/data", "run_0a1b2c3d4e5f");
    }

    @Test
    void anotherPartitioningOrMarkerIsADoubtAndTenTimesTheFilesANote() {
        assertThat(stored(1, "", true).changesTo(stored(9, "", true))).isEmpty();
        assertThat(stored(1, "", true).changesTo(stored(10, "", true)))
                .containsExactly(
                        Finding.note(Finding.Topic.RESULTS, "The reference wrote 1 file and the candidate 10."));
        assertThat(stored(1, "", true).changesTo(stored(1, "day=1/", false)))
                .singleElement()
                .matches(found -> found.has(Doubt.class))
                .extracting(Finding::summary)
                .isEqualTo("The same rows are stored differently, which can break their next reader."
                        + " The partitioning is absent on the reference and by day on the candidate."
                        + " The _SUCCESS marker is written on the reference and not written on the candidate.");
    }

    private static Storage stored(int files, String folder, boolean marked) {
        Storage storage = new Storage();
        storage.ofFolder(
                of(IntStream.range(0, files).mapToObj(i -> folder + "part-" + i).toArray(String[]::new)), marked);
        return storage;
    }

    private static Listing of(String... names) {
        List<StoredFile> files = Stream.of(names)
                .map(name -> StoredFile.of("/out/" + name, null))
                .toList();
        return new Listing("/out", files);
    }
}
