package io.sparkassay.guard.shadow;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.AbstractFileSystem;
import org.apache.hadoop.fs.ChecksumFs;
import org.apache.hadoop.fs.DelegateToFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;

/** Makes the file systems of a JVM that is in a shadow. {@link ShadowAgent} has Hadoop call these in place of its own. */
public final class ShadowedHadoop {
    /** Hadoop can only read these. */
    private static final Set<String> READ_ONLY = Set.of("http", "https");

    private ShadowedHadoop() {}

    public static FileSystem fileSystem(URI uri, Configuration settings) throws IOException {
        return READ_ONLY.contains(uri.getScheme())
                ? HadoopFiles.start(uri, settings)
                : fileSystem(Layer.ofThisJvm(), uri, settings);
    }

    /** What a FileContext uses, as streams' checkpoints and Delta Lake's log do. */
    public static AbstractFileSystem abstractFileSystem(URI uri, Configuration settings) throws IOException {
        return abstractFileSystem(Layer.ofThisJvm(), uri, settings);
    }

    static FileSystem fileSystem(Layer layer, URI uri, Configuration settings) throws IOException {
        ShadowFileSystem files = new ShadowFileSystem(layer, uri, settings);
        if (!isLocal(uri)) {
            return files;
        }
        Local local = new Local(files);
        local.setConf(settings);
        local.initialize(uri, settings);
        return local;
    }

    static AbstractFileSystem abstractFileSystem(Layer layer, URI uri, Configuration settings) throws IOException {
        try {
            Delegate files = new Delegate(new ShadowFileSystem(layer, uri, settings), settings);
            return isLocal(uri) ? new Checksummed(files) : files;
        } catch (URISyntaxException e) {
            throw new IOException(e);
        }
    }

    private static boolean isLocal(URI uri) {
        return uri.getScheme().equalsIgnoreCase("file");
    }

    /** Hadoop casts the file system of {@code file:} to this class, which also keeps the .crc files. */
    private static final class Local extends LocalFileSystem {
        private final ShadowFileSystem files;

        Local(ShadowFileSystem files) {
            super(files);
            this.files = files;
        }

        @Override
        public File pathToFile(Path path) {
            try {
                return files.onDisk(path).toFile();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        /** Hadoop would move the real file to a folder called bad_files. */
        @Override
        public boolean reportChecksumFailure(
                Path path, FSDataInputStream in, long position, FSDataInputStream sums, long sumsPosition) {
            return false;
        }
    }

    private static final class Delegate extends DelegateToFileSystem {
        private final ShadowFileSystem files;

        Delegate(ShadowFileSystem files, Configuration settings) throws IOException, URISyntaxException {
            super(files.getUri(), files, settings, files.getScheme(), false);
            this.files = files;
        }

        @Override
        public void renameInternal(Path source, Path destination, boolean overwrite) throws IOException {
            files.rename(source, destination, overwrite ? Options.Rename.OVERWRITE : Options.Rename.NONE);
        }

        /** A local disk takes names that HDFS does not, such as those with a colon. */
        @Override
        public boolean isValidName(String path) {
            return isLocal(getUri()) || super.isValidName(path);
        }
    }

    private static final class Checksummed extends ChecksumFs {
        Checksummed(AbstractFileSystem files) throws IOException, URISyntaxException {
            super(files);
        }
    }
}
