package io.sparkassay.guard.shadow;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What a shadow's tree of files cannot say by itself. Marks are only ever added, so each process reads each one once. */
final class Ledger {
    enum Mark {
        /** The real file or folder at this address is out of sight, with all that is in it. */
        COVERED,
        /** The tree was given this real folder, so if the tree lacks it now, it has been deleted. */
        MIRRORED,
        /** A regular expression for folders of this machine that are ours, and are written in place. */
        SCRATCH,
        /** An address, a line break, and the file or folder that stands in for it. */
        STAND_IN,
        /** A file of the tree that began as a copy of the real one, as {@link Changes#stamp} describes it. */
        COPIED,
        /** A job listed data files here whose bytes are elsewhere, so a reader without Hadoop would not find them. */
        LISTED,
        /** Python read the real file or folder at this path, and the side's view of it is another. */
        READ_PAST,
        /** Code without Hadoop changed the real file or folder at this path. */
        WROTE_PAST,
        /** A native scan asks where each file of this machine really is. */
        GUIDED,
        /** An application may not write to a service. */
        SEALED,
        /** Spark really wrote to this service. */
        WROTE_SERVICE,
        /** Spark was kept from writing to this service. */
        REFUSED_WRITE,
        /** Spark was kept from changing this catalog. */
        REFUSED_CATALOG,
        /** No mark before this one holds any longer. */
        FORGET
    }

    private final File file;
    private final Map<Mark, Set<String>> marks = new EnumMap<>(Mark.class);
    private long read;

    Ledger(Path file) {
        this.file = file.toFile();
    }

    Set<String> marked(Mark mark) {
        return marks.computeIfAbsent(mark, unused -> new HashSet<>());
    }

    void add(Mark mark, Collection<String> texts) throws IOException {
        StringBuilder records = new StringBuilder();
        texts.forEach(text -> records.append(mark).append(' ').append(text).append('\0'));
        try (OutputStream out = new FileOutputStream(file, true)) {
            out.write(records.toString().getBytes(StandardCharsets.UTF_8));
        }
        catchUp();
    }

    /** Reads what any process has added. */
    void catchUp() throws IOException {
        long length = file.length();
        if (length <= read) {
            return;
        }
        byte[] added = new byte[Math.toIntExact(length - read)];
        try (RandomAccessFile in = new RandomAccessFile(file, "r")) {
            in.seek(read);
            in.readFully(added);
        }
        int start = 0;
        for (int end = 0; end < added.length; end++) {
            if (added[end] == 0) {
                String[] parts = new String(added, start, end - start, StandardCharsets.UTF_8).split(" ", 2);
                if (Mark.valueOf(parts[0]) == Mark.FORGET) {
                    marks.clear();
                } else {
                    marked(Mark.valueOf(parts[0])).add(parts[1]);
                }
                start = end + 1;
            }
        }
        read += start;
    }
}
