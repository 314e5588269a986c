package io.sparkassay.guard.shadow;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.Folders;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.contract.AbstractContractAppendTest;
import org.apache.hadoop.fs.contract.AbstractContractCreateTest;
import org.apache.hadoop.fs.contract.AbstractContractDeleteTest;
import org.apache.hadoop.fs.contract.AbstractContractGetFileStatusTest;
import org.apache.hadoop.fs.contract.AbstractContractMkdirTest;
import org.apache.hadoop.fs.contract.AbstractContractOpenTest;
import org.apache.hadoop.fs.contract.AbstractContractRenameTest;
import org.apache.hadoop.fs.contract.AbstractContractRootDirectoryTest;
import org.apache.hadoop.fs.contract.AbstractContractSeekTest;
import org.apache.hadoop.fs.contract.AbstractContractSetTimesTest;
import org.apache.hadoop.fs.contract.AbstractFSContract;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.runner.JUnitCore;
import org.junit.runner.Result;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;

/** Hadoop's own contract tests, on a store that exists only in a shadow. They are written for JUnit 4. */
class HadoopContractTest {
    static List<Class<?>> contracts() {
        return List.of(
                Append.class,
                Create.class,
                Delete.class,
                GetFileStatus.class,
                Mkdir.class,
                Open.class,
                Rename.class,
                RootDirectory.class,
                Seek.class,
                SetTimes.class);
    }

    @ParameterizedTest
    @MethodSource("contracts")
    void theShadowKeeps(Class<?> contract) {
        List<String> skipped = new ArrayList<>();
        JUnitCore junit = new JUnitCore();
        junit.addListener(new RunListener() {
            @Override
            public void testAssumptionFailure(Failure failure) {
                skipped.add(failure.toString());
            }
        });

        Result result = junit.run(contract);

        assertThat(result.getFailures()).map(Failure::getTrace).isEmpty();
        assertThat(skipped).isEmpty();
        assertThat(result.getRunCount()).isPositive();
    }

    private static final class Contract extends AbstractFSContract {
        private static final List<String> CLAIMS = List.of(
                "test.root-tests-enabled",
                "is-case-sensitive",
                "supports-append",
                "supports-atomic-directory-delete",
                "supports-atomic-rename",
                "supports-seek",
                "supports-seek-on-closed-file",
                "supports-available-at-eof",
                "supports-positioned-readable",
                "supports-settimes",
                "supports-getfilestatus",
                "supports-strict-exceptions",
                "supports-hflush",
                "supports-hsync",
                "rename-creates-dest-dirs",
                "rename-returns-false-if-dest-exists",
                "rename-returns-false-if-source-missing");

        private java.nio.file.Path folder;
        private FileSystem files;

        Contract(Configuration settings) {
            super(settings);
            CLAIMS.forEach(claim -> settings.setBoolean("fs.contract." + claim, true));
        }

        @Override
        public void init() throws IOException {
            folder = Files.createTempDirectory("shadow");
            Shadow shadow = new Shadow(Files.createDirectory(folder.resolve("shadow")));
            shadow.standIn(Address.parse("lake://bucket/test", folder), Files.createDirectory(folder.resolve("real")));
            files = ShadowedHadoop.fileSystem(new Layer(shadow.folder()), URI.create("lake://bucket"), getConf());
        }

        @Override
        public void teardown() {
            Folders.delete(folder);
        }

        @Override
        public FileSystem getTestFileSystem() {
            return files;
        }

        @Override
        public String getScheme() {
            return "lake";
        }

        @Override
        public Path getTestPath() {
            return new Path("/test");
        }
    }

    public static final class Append extends AbstractContractAppendTest {
        @Override
        protected AbstractFSContract createContract(Configuration settings) {
            return new Contract(settings);
        }
    }

    public static final class Create extends AbstractContractCreateTest {
        @Override
        protected AbstractFSContract createContract(Configuration settings) {
            return new Contract(settings);
        }
    }

    public static final class Delete extends AbstractContractDeleteTest {
        @Override
        protected AbstractFSContract createContract(Configuration settings) {
            return new Contract(settings);
        }
    }

    public static final class GetFileStatus extends AbstractContractGetFileStatusTest {
        /** Hadoop's own was compiled against an AssertJ method that no longer exists. */
        @Override
        public void testListStatusIteratorFile() throws IOException {
            Path file = path("file");
            getFileSystem().create(file).close();
            RemoteIterator<FileStatus> listed = getFileSystem().listStatusIterator(file);

            FileStatus only = listed.next();

            assertEquals(file, only.getPath());
            assertTrue(only.isFile());
            assertFalse(listed.hasNext());
        }

        @Override
        protected AbstractFSContract createContract(Configuration settings) {
            return new Contract(settings);
        }
    }

    public static final class Mkdir extends AbstractContractMkdirTest {
        @Override
        protected AbstractFSContract createContract(Configuration settings) {
            return new Contract(settings);
        }
    }

    public static final class Open extends AbstractContractOpenTest {
        @Override
        protected AbstractFSContract createContract(Configuration settings) {
            return new Contract(settings);
        }
    }

    public static final class Rename extends AbstractContractRenameTest {
        @Override
        protected AbstractFSContract createContract(Configuration settings) {
            return new Contract(settings);
        }
    }

    public static final class RootDirectory extends AbstractContractRootDirectoryTest {
        @Override
        protected AbstractFSContract createContract(Configuration settings) {
            return new Contract(settings);
        }
    }

    public static final class Seek extends AbstractContractSeekTest {
        @Override
        protected AbstractFSContract createContract(Configuration settings) {
            return new Contract(settings);
        }
    }

    public static final class SetTimes extends AbstractContractSetTimesTest {
        @Override
        protected AbstractFSContract createContract(Configuration settings) {
            return new Contract(settings);
        }
    }
}
