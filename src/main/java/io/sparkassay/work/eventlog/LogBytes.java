package io.sparkassay.work.eventlog;

import com.github.luben.zstd.ZstdInputStream;
import io.sparkassay.config.AssayException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4BlockInputStream;
import net.jpountz.lz4.LZ4FrameInputStream;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.SnappyError;
import org.xerial.snappy.SnappyInputStream;

/** The unpacked bytes of one file. Its first bytes name its codec, since people rename logs. */
final class LogBytes implements Closeable {
    private static final int BUFFER = 1 << 16;
    private static final int LONGEST_MARK = 8;

    private final Path file;
    private final InputStream packed;
    private @Nullable InputStream unpacked;
    private boolean exhausted;
    private boolean cutShort;

    LogBytes(Path file) throws IOException {
        this.file = file;
        this.packed = new BufferedInputStream(
                new FilterInputStream(Files.newInputStream(file)) {
                    @Override
                    public int read(byte[] into, int offset, int length) throws IOException {
                        int count = super.read(into, offset, length);
                        exhausted |= count < 0;
                        return count;
                    }
                },
                BUFFER);
    }

    /** As {@link InputStream#read(byte[], int, int)}. A file that stops within a block ends before that block. */
    int read(byte[] into, int offset, int length) {
        try {
            if (unpacked == null) {
                unpacked = unpack();
            }
            // Snappy forgets what it has already read in a call that meets the end, so it gets one block at a time.
            return unpacked.read(
                    into,
                    offset,
                    unpacked instanceof SnappyInputStream
                            ? Math.min(length, Math.max(1, unpacked.available()))
                            : length);
        } catch (IOException | SnappyError e) {
            if (!exhausted) {
                throw AssayException.badInput(file + " is damaged and cannot be unpacked: " + e.getMessage());
            }
            cutShort = true;
            return -1;
        }
    }

    boolean wasCutShort() {
        return cutShort;
    }

    private InputStream unpack() throws IOException {
        packed.mark(LONGEST_MARK);
        String start = HexFormat.of().formatHex(packed.readNBytes(LONGEST_MARK));
        packed.reset();
        if (start.startsWith("28b52ffd")) {
            // The last frame of a running application has no end yet.
            return new ZstdInputStream(packed).setContinuous(true);
        } else if (start.startsWith("1f8b")) {
            return new GZIPInputStream(packed, BUFFER);
        } else if (start.equals("4c5a34426c6f636b")) {
            return LZ4BlockInputStream.newBuilder().withStopOnEmptyBlock(false).build(packed);
        } else if (start.startsWith("04224d18")) {
            return new LZ4FrameInputStream(packed);
        } else if (start.equals("82534e4150505900")) {
            return new SnappyInputStream(packed);
        } else if (start.startsWith("504b0304")) {
            throw AssayException.badInput(
                    file + " is a zip archive, as the history server hands out. Unzip it, and name the log inside.");
        } else if (start.startsWith("5a5600") || start.startsWith("5a5601")) {
            throw AssayException.badInput(
                    file + " is compressed with lzf, which cannot be read. Set spark.eventLog.compression.codec=zstd.");
        } else if (start.startsWith("fffe") || start.startsWith("feff")) {
            throw AssayException.badInput(
                    file
                            + " is UTF-16 text, as PowerShell's > writes, and Spark writes UTF-8. Name the file that Spark wrote.");
        }
        return packed;
    }

    @Override
    public void close() throws IOException {
        try (packed) {
            if (unpacked != null) {
                unpacked.close();
            }
        }
    }
}
