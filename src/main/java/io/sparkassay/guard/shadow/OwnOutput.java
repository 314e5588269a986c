package io.sparkassay.guard.shadow;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.Syncable;

/** Writes at the end of a file that is the side's own. */
final class OwnOutput extends BufferedOutputStream implements Syncable, StreamCapabilities {
    private static final int BUFFER_BYTES = 64 << 10;

    private final FileOutputStream file;

    private OwnOutput(FileOutputStream file) {
        super(file, BUFFER_BYTES);
        this.file = file;
    }

    /** Spark reports the bytes that the statistics count. */
    static FSDataOutputStream extending(Path own, FileSystem.Statistics statistics) throws IOException {
        return new FSDataOutputStream(
                new OwnOutput(new FileOutputStream(own.toFile(), true)), statistics, Files.size(own));
    }

    @Override
    public void hflush() throws IOException {
        flush();
    }

    @Override
    public void hsync() throws IOException {
        flush();
        file.getFD().sync();
    }

    @Override
    public boolean hasCapability(String capability) {
        return HSYNC.equalsIgnoreCase(capability) || "hflush".equalsIgnoreCase(capability);
    }
}
