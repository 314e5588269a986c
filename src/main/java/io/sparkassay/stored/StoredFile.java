package io.sparkassay.stored;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import io.sparkassay.data.DataFile;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file that work wrote.
 *
 * @param path as Spark on its side names it
 * @param size {@link Long#MAX_VALUE} if it is not known
 * @param bytes where this machine has its bytes, if it does
 */
public record StoredFile(
        String path, long size, long modified, @Nullable Path bytes) {
    /** Spark cannot read a part of a file as bytes, so it is not asked for a part of a larger one. */
    static final long MOST_READ_WHOLE = 32 << 20;

    public static StoredFile of(String path, @Nullable Path bytes) {
        if (bytes == null) {
            return new StoredFile(path, Long.MAX_VALUE, 0, null);
        }
        File file = bytes.toFile();
        return new StoredFile(path, file.length(), file.lastModified(), bytes);
    }

    String name() {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** Spark reads no file with such a name, even when it is asked for that file. */
    boolean isHidden() {
        return name().startsWith("_") || name().startsWith(".");
    }

    boolean canBeOpened() {
        return size > 0 && (bytes != null || (size <= MOST_READ_WHOLE && !isHidden()));
    }

    byte[] head(Session session, int count) {
        return read(session, 0, (int) Math.min(count, size));
    }

    byte[] tail(Session session, int count) {
        int length = (int) Math.min(count, size);
        return read(session, size - length, length);
    }

    private byte[] read(Session session, long offset, int length) {
        if (bytes == null) {
            return session.call("reading " + path, () -> (byte[]) session.spark()
                    .read()
                    .format("binaryFile")
                    .load(DataFile.literally(path))
                    .selectExpr("substring(content, " + (offset + 1) + ", " + length + ")")
                    .first()
                    .get(0));
        }
        try (RandomAccessFile file = new RandomAccessFile(bytes.toFile(), "r")) {
            byte[] part = new byte[length];
            file.seek(offset);
            file.readFully(part);
            return part;
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot read " + path, e);
        }
    }
}
