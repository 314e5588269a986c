package io.sparkassay.guard.shadow;

import static io.sparkassay.guard.shadow.RandomWork.read;
import static io.sparkassay.guard.shadow.RandomWork.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.Folders;
import io.sparkassay.testing.Snapshot;
import io.sparkassay.work.DataSet;
import io.sparkassay.work.ShadowOutputs;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a shadow holds and tells. Every test ends with the user's files byte for byte as they were. */
class ShadowTest {

    @TempDir
    Path folder;

    private Path users;
    private Map<String, String> before;
    private Shadow shadow;
    private FileSystem files;

    @BeforeEach
    void makeTheUsersFiles() throws IOException {
        users = folder.toRealPath().resolve("user");
        for (String name : List.of("orders/day=1/part-0.csv", "totals/part-0.csv", "notes.txt")) {
            Files.createDirectories(users.resolve(name).getParent());
            Files.writeString(users.resolve(name), "1\n");
        }
        Files.writeString(users.resolve("orders/big.txt"), "x".repeat(2 << 20));
        Files.createSymbolicLink(users.resolve("alias"), Path.of("totals"));
        before = Snapshot.of(users);
        shadow = new Shadow(Files.createDirectory(folder.resolve("shadow")));
        files = filesOf(shadow, "file:///");
    }

    @AfterEach
    void theUsersFilesAreAsTheyWere() throws IOException {
        assertThat(Snapshot.of(users)).isEqualTo(before);
    }

    @Test
    void aRenamedInputIsNotCopied() throws IOException {
        assertThat(files.rename(at("orders"), at("archive/orders"))).isTrue();

        assertThat(read(files, at("archive/orders/big.txt"))).hasSize(2 << 20);
        assertThat(Folders.bytesIn(shadow.folder())).isLessThan(1000);
        assertThat(outputs()).containsExactly("archive/orders", "archive/orders/big.txt", "deleted paths");
    }

    @Test
    void noChangePassesThroughALinkOfTheUsersOrOfOurs() throws IOException {
        shadow.workingFolder(users);

        write(files.create(at("alias/part-0.csv"), true), "2");
        files.setPermission(at("orders/big.txt"), new FsPermission("600"));
        files.setTimes(at("orders/big.txt"), 1000, 1000);
        files.truncate(at("orders/big.txt"), 3);
        write(files.create(new org.apache.hadoop.fs.Path("/../../.." + users + "/notes.txt"), true), "3");

        assertThat(read(files, at("alias/part-0.csv"))).isEqualTo("2");
        assertThat(read(files, at("orders/big.txt"))).isEqualTo("xxx");
        assertThat(read(files, at("notes.txt"))).isEqualTo("3");
    }

    @Test
    void hadoopAndPlainCodeSeeEachOthersChangesInTheWorkingFolder() throws IOException {
        Files.writeString(folder.resolve("beside.txt"), "near");
        Path working = shadow.workingFolder(users);

        Folders.delete(working.resolve("totals"));
        Files.writeString(working.resolve("notes.txt"), "changed");
        write(files.create(at("orders/day=2/part-1.csv")), "2");

        assertThat(files.exists(at("totals"))).isFalse();
        assertThat(read(files, at("notes.txt"))).isEqualTo("changed");
        assertThat(working.resolve("orders/day=2/part-1.csv")).hasContent("2");
        assertThat(Files.readString(working.resolve("../beside.txt"))).isEqualTo("near");
        assertThat(shadow.changes().deleted()).containsExactly(Address.of(users.resolve("totals")));
        assertThat(outputs()).containsExactly("notes.txt", "orders", "deleted paths");
    }

    @Test
    void outputsAreNamedAsTheJobNamedThemAndLeaveOutItsBookkeeping() throws IOException {
        shadow.standIn(Address.parse("s3a://lake/orders", users), users.resolve("orders"));
        FileSystem lake = filesOf(shadow, "s3a://lake");
        files.delete(at("totals"), true);
        for (String name : List.of(
                "totals/part-7.csv",
                "totals/_SUCCESS",
                "_staging/t/part-0.csv",
                "t/_temporary/0/part-0.csv",
                "job.log",
                "events/_delta_log/0.json",
                "events/part-0.parquet",
                "_checkpoint/offsets/0",
                "_checkpoint/metadata",
                "saved/" + UUID.randomUUID() + "/rdd-3/part-00000",
                "../elsewhere/part-0.csv")) {
            write(files.create(at(name)), "1");
        }
        write(lake.create(new org.apache.hadoop.fs.Path("/orders/day=2/part-0.csv")), "2");

        assertThat(outputs())
                .containsExactlyInAnyOrder(
                        "totals",
                        "_staging/t",
                        "events",
                        users.resolveSibling("elsewhere").toString(),
                        "s3a://lake/orders");
    }

    @Test
    void aFolderOfManyFilesIsOneLinkAndDoesNotCrowdOutTheOthers() throws IOException {
        Path project = folder.toRealPath().resolve("project");
        Path lake = Files.createDirectories(project.resolve("lake"));
        for (int file = 0; file <= 10_000; file++) {
            Files.createFile(lake.resolve("part-" + file));
        }
        Files.writeString(Files.createDirectory(project.resolve("reports")).resolve("last.txt"), "1");

        Path working = shadow.workingFolder(project);

        assertThat(working.resolve("lake")).isSymbolicLink();
        assertThat(working.resolve("reports/last.txt").toRealPath()).startsWith(shadow.folder());
    }

    @Test
    void whatIsDeletedFromASampleIsAnOutput() throws IOException {
        shadow.standIn(Address.parse("dbfs:/orders", users), users.resolve("orders"));

        assertThat(filesOf(shadow, "dbfs:/").delete(new org.apache.hadoop.fs.Path("/orders/day=1"), true))
                .isTrue();

        assertThat(shadow.changes().deleted()).map(Address::toString).containsExactly("dbfs:/orders/day=1");
    }

    @Test
    void aCopyStartsAsTheShadowIsAndThenGoesItsOwnWay() throws IOException {
        shadow.workingFolder(users);
        write(files.create(at("first")), "1");
        Shadow copy = shadow.copyTo(Files.createDirectory(folder.resolve("copy")));

        write(filesOf(copy, "file:///").create(at("second")), "2");

        assertThat(ShadowOutputs.of(copy.changes(), users)).map(DataSet::name).containsExactly("first", "second");
        assertThat(outputs()).containsExactly("first");
    }

    @Test
    void scratchIsWrittenInPlaceAndGetsTheBytesOfWhatIsMovedThere() throws IOException {
        Path scratch = folder.resolve("output");
        shadow.allowScratch(Pattern.quote(scratch.toString()));

        files.rename(at("totals"), new org.apache.hadoop.fs.Path(scratch + "/totals"));
        write(files.create(new org.apache.hadoop.fs.Path(scratch + "-not/a")), "1");

        assertThat(Files.isSymbolicLink(scratch.resolve("totals"))).isFalse();
        assertThat(scratch.resolve("totals/part-0.csv")).hasContent("1");
        assertThat(folder.resolve("output-not")).doesNotExist();
    }

    @Test
    void aProcessThatIsInAShadowSeesItPutBack() throws IOException {
        files.create(at("orders/day=2/part-0.csv")).close();
        files.delete(at("notes.txt"), false);
        Shadow earlier = shadow.copyTo(Files.createDirectory(folder.resolve("earlier")));
        files.delete(at("totals"), true);
        files.rename(at("orders"), at("notes.txt"));

        shadow.restore(earlier);

        assertThat(read(files, at("totals/part-0.csv"))).isEqualTo("1\n");
        assertThat(files.exists(at("notes.txt"))).isFalse();
        assertThat(files.listStatus(at("orders")))
                .extracting(child -> child.getPath().getName())
                .containsExactly("big.txt", "day=1", "day=2");
    }

    @Test
    void aListingIsNotedOnlyWhereNativeCodeWouldMissTheFiles() throws IOException {
        Path working = shadow.workingFolder(users);
        write(files.create(at("new/part-0.csv")), "1");
        write(files.create(at("new/_temporary/part-0.csv")), "1");

        for (String folderName : List.of("totals", "orders", "new/_temporary", working + "/new")) {
            assertThat(files.listStatus(at(folderName))).isNotEmpty();
        }
        assertThat(shadow.bypasses().listed()).isEmpty();

        files.listStatus(at("new"));
        assertThat(shadow.bypasses().listed()).containsExactly(Address.of(users.resolve("new")));
    }

    private List<String> outputs() throws IOException {
        return ShadowOutputs.of(shadow.changes(), users).stream()
                .map(DataSet::name)
                .toList();
    }

    private org.apache.hadoop.fs.Path at(String name) {
        return new org.apache.hadoop.fs.Path(users.resolve(name).toString());
    }

    private static FileSystem filesOf(Shadow shadow, String store) throws IOException {
        return new ShadowFileSystem(new Layer(shadow.folder()), URI.create(store), new Configuration());
    }
}
