package io.sparkassay.runtime.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sparkassay.config.Cache;
import io.sparkassay.guard.shadow.Address;
import io.sparkassay.guard.shadow.Shadow;
import io.sparkassay.runtime.Programs;
import io.sparkassay.testing.Launched;
import io.sparkassay.testing.Snapshot;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real processes in a shadow, without Spark. Every test ends with the user's files byte for byte as they were. */
class ShadowFolderTest {
    private static final int COMMITS = 40;

    @TempDir
    Path folder;

    private Path users;
    private Map<String, String> before;
    private Shadow shadow;
    private Path agent;

    @BeforeEach
    void makeTheUsersFiles() throws IOException {
        users = folder.toRealPath().resolve("user");
        for (String name : List.of("a", "b", "c", "d", ".linked/e", ".linked/inner/f", ".gone/inner/g")) {
            Files.createDirectories(users.resolve(name).getParent());
            Files.writeString(users.resolve(name), "x".repeat(name.length() == 1 ? (1 << 20) + 1 : 1));
        }
        before = Snapshot.of(users);
        shadow = new Shadow(Files.createDirectories(folder.resolve("work/a shadow")));
        agent = GuardJars.shadow(new Cache(folder.resolve("cache")));
    }

    @AfterEach
    void theUsersFilesAreAsTheyWere() throws IOException {
        assertThat(Snapshot.of(users)).isEqualTo(before);
    }

    @Test
    void twoProcessesShareAShadowThatNoSettingTakesThemOutOfAndNeverBothWinACommit() throws IOException {
        try (Launched first = inShadow("first");
                Launched second = inShadow("second")) {
            List<String> won = (first.assertExit(0).output()
                            + second.assertExit(0).output())
                    .lines()
                    .filter(line -> line.startsWith("won"))
                    .toList();

            assertThat(won).hasSize(COMMITS).doesNotHaveDuplicates();
        }
        assertThat(shadow.changes().deleted()).contains(Address.of(users.resolve("a")));
    }

    @Test
    void pythonNeverWritesThroughALinkAndWhereItGetsPastTheShadowIsNoted() throws IOException {
        assumeTrue(Programs.find("python3").isPresent(), "python3 is not installed");
        Path working = shadow.workingFolder(users);
        Path theirs = Files.createDirectory(folder.resolve("theirs"));
        Files.writeString(theirs.resolve("sitecustomize.py"), "print('theirs ran')");
        String script = """
                import os, pathlib, shutil, sys
                open(sys.argv[1] + "/a").close()
                open("a", "w").write("new")
                open("b", "a").write("+")
                os.chmod("c", 0o600)
                os.truncate("d", 1)
                pathlib.Path(".linked/inner/f").write_text("new")
                os.rename(".linked/e", ".linked/inner/e")
                shutil.rmtree(".gone")
                shutil.copy("d", "../user/c")
                open(sys.argv[1] + "/b").close()
                open(sys.argv[1] + "/../outside", "w").close()
                """;
        Map<String, String> environment = Map.of(
                "ASSAY_SHADOW",
                shadow.folder().toString(),
                "PYTHONDONTWRITEBYTECODE",
                "1",
                "PYTHONPATH",
                agent.getParent() + ":" + theirs);

        try (Launched python =
                Launched.command(working, environment, List.of("python3", "-c", script, users.toString()))) {
            assertThat(python.assertExit(0).output()).isEqualTo("theirs ran\n");
        }

        assertThat(working.resolve("a")).hasContent("new");
        assertThat(working.resolve("b")).hasSize((1 << 20) + 2);
        assertThat(working.resolve("c")).hasContent("x");
        assertThat(shadow.changes().written().keySet())
                .map(file -> users.relativize(file.path()).toString())
                .containsExactly(".linked/inner/e", ".linked/inner/f", "a", "b", "c", "d");
        assertThat(shadow.changes().deleted())
                .containsExactly(Address.of(users.resolve(".gone")), Address.of(users.resolve(".linked/e")));
        assertThat(shadow.bypasses().read()).containsExactly(Address.of(users.resolve("b")));
        assertThat(shadow.bypasses().written()).containsExactly(Address.of(users.resolveSibling("outside")));
    }

    @Test
    void javaNeverWritesThroughALinkAndWhereItGetsPastTheShadowIsNoted() throws IOException {
        Path working = shadow.workingFolder(users);
        Path outside = Files.writeString(users.resolveSibling("outside"), "old");

        try (Launched java = inShadow(working, PlainWriter.class, outside.toString())) {
            java.assertExit(0);
        }

        assertThat(working.resolve("a")).hasContent("new");
        assertThat(working.resolve("b")).hasSize((1 << 20) + 2);
        assertThat(working.resolve("c")).hasSize(1);
        assertThat(working.resolve("d")).hasContent("+");
        assertThat(shadow.changes().written().keySet())
                .map(file -> users.relativize(file.path()).toString())
                .containsExactly(".linked/inner/e", ".linked/inner/f", ".linked/made/h", "a", "b", "c", "d");
        assertThat(shadow.changes().deleted())
                .containsExactly(Address.of(users.resolve(".gone")), Address.of(users.resolve(".linked/e")));
        assertThat(shadow.bypasses().written()).containsExactly(Address.of(outside));
    }

    @ParameterizedTest
    @CsvSource({
        "spark.master, local[2], false, false",
        "spark.master, yarn, true, false",
        "spark.sql.catalogImplementation, hive, false, false",
        "spark.hadoop.hive.metastore.uris, thrift://metastore.invalid, false, true",
        "spark.hadoop.javax.jdo.option.ConnectionURL, jdbc:postgresql:hive, false, true",
        "spark.sql.catalog.lake.type, hadoop, false, false",
        "spark.sql.catalog.lake.type, rest, false, true",
        "spark.sql.catalog.unity.uri, https://unity.invalid, true, true",
    })
    void onlyWhatCannotBeGuardedRulesAShadowOut(String key, String value, boolean ruledOut, boolean isAService) {
        Map<String, String> settings =
                Map.of(key, value, "spark.sql.catalog.lake", "org.apache.iceberg.spark.SparkCatalog");

        assertThat(ShadowFolder.obstacle(settings).isPresent()).isEqualTo(ruledOut);
        assertThat(CatalogService.in(settings)).hasSize(isAService ? 1 : 0);
    }

    private Launched inShadow(String name) {
        return inShadow(folder, Committer.class, users.toString(), name);
    }

    private Launched inShadow(Path working, Class<?> main, String... arguments) {
        List<String> line = new ArrayList<>(Launched.javaLine(main, arguments));
        line.add(1, "-javaagent:" + agent + "=" + shadow.folder());
        return Launched.command(working, Map.of(), line);
    }

    /** Changes files of its working folder in each way that Java has, and then one that is outside. */
    public static final class PlainWriter {
        private PlainWriter() {}

        public static void main(String[] arguments) throws IOException {
            Files.writeString(Path.of("a"), "new");
            try (FileOutputStream appended = new FileOutputStream("b", true);
                    RandomAccessFile cut = new RandomAccessFile("../user/c", "rw");
                    FileOutputStream replaced = new FileOutputStream("d")) {
                appended.write('+');
                cut.setLength(1);
                replaced.write('+');
            }
            Files.copy(Path.of("a"), Path.of(".linked/inner/f"), StandardCopyOption.REPLACE_EXISTING);
            Files.createFile(Files.createDirectory(Path.of(".linked/made")).resolve("h"));
            assertThat(new File(".linked/e").renameTo(new File(".linked/inner/e")))
                    .isTrue();
            assertThat(new File(".gone").delete())
                    .as("a folder that is not empty")
                    .isFalse();
            Files.delete(Path.of(".gone/inner/g"));
            assertThat(new File(".gone/inner").delete() && new File(".gone").delete())
                    .isTrue();
            Files.writeString(Path.of(arguments[0]), "new");
        }
    }

    /** Commits as Delta Lake does, by a rename that must find its name free. */
    public static final class Committer {
        private Committer() {}

        public static void main(String[] arguments) throws IOException {
            Configuration settings = new Configuration();
            settings.set("fs.file.impl", LocalFileSystem.class.getName());
            FileSystem files = FileSystem.getLocal(settings);
            FileContext context = FileContext.getLocalFSFileContext(settings);
            org.apache.hadoop.fs.Path root = new org.apache.hadoop.fs.Path(arguments[0]);
            files.delete(root.suffix("/a"), false);
            files.create(root.suffix("/" + arguments[1])).close();
            Launched.await("the other process", () -> bothBegun(files, root));
            for (int version = 0; version < COMMITS; version++) {
                org.apache.hadoop.fs.Path draft = root.suffix("/log/." + arguments[1] + version);
                files.create(draft).close();
                try {
                    context.rename(draft, root.suffix("/log/" + version));
                    System.out.println("won " + version);
                } catch (FileAlreadyExistsException lost) {
                    files.delete(draft, false);
                }
            }
        }

        private static boolean bothBegun(FileSystem files, org.apache.hadoop.fs.Path root) {
            try {
                return files.exists(root.suffix("/first")) && files.exists(root.suffix("/second"));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
