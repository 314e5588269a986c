package io.sparkassay.guard.shadow;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.ReflectionUtils;

/** The real files of any scheme. A file system is started when it is first read, so one that never is needs no jar or key. */
final class HadoopFiles implements RealFiles, Closeable {
    private static final int BUFFER_BYTES = 64 << 10;

    private final Configuration settings;
    private final LocalFiles local = new LocalFiles();
    private final RawLocalFileSystem disk = new RawLocalFileSystem();
    private final Map<String, FileSystem> started = new HashMap<>();

    HadoopFiles(Configuration settings) throws IOException {
        this.settings = settings;
        disk.initialize(disk.getUri(), settings);
    }

    /** What Hadoop would have made for this URI. */
    static FileSystem start(URI uri, Configuration settings) throws IOException {
        FileSystem files =
                ReflectionUtils.newInstance(FileSystem.getFileSystemClass(uri.getScheme(), settings), settings);
        files.initialize(uri, settings);
        return files;
    }

    @Override
    public Optional<Entry> entry(Address address) throws IOException {
        if (address.isLocal()) {
            return local.entry(address);
        }
        try {
            return Optional.of(entryOf(storeOf(address).getFileStatus(pathOf(address))));
        } catch (FileNotFoundException absent) {
            return Optional.empty();
        }
    }

    @Override
    public Map<String, Entry> children(Address folder) throws IOException {
        if (folder.isLocal()) {
            return local.children(folder);
        }
        Map<String, Entry> children = new TreeMap<>();
        try {
            for (FileStatus child : storeOf(folder).listStatus(pathOf(folder))) {
                // A file lists itself.
                if (child.getPath().depth() > folder.path().getNameCount()) {
                    children.put(child.getPath().getName(), entryOf(child));
                }
            }
            return children;
        } catch (FileNotFoundException absent) {
            return Map.of();
        }
    }

    @Override
    public InputStream read(Address file) throws IOException {
        return open(file, BUFFER_BYTES);
    }

    FSDataInputStream open(Address file, int bufferBytes) throws IOException {
        return (file.isLocal() ? disk : storeOf(file)).open(pathOf(file), bufferBytes);
    }

    private synchronized FileSystem storeOf(Address address) throws IOException {
        FileSystem files = started.get(address.store());
        if (files == null) {
            files = start(URI.create(address.store() + "/"), settings);
            started.put(address.store(), files);
        }
        return files;
    }

    private static Path pathOf(Address address) {
        return new Path(address.toString());
    }

    private static Entry entryOf(FileStatus status) {
        return new Entry(
                status.isDirectory(),
                status.getLen(),
                status.getModificationTime(),
                status.getBlockSize(),
                status.getPermission().toString(),
                status.getOwner(),
                status.getGroup());
    }

    @Override
    public synchronized void close() throws IOException {
        for (FileSystem files : started.values()) {
            files.close();
        }
        started.clear();
    }
}
