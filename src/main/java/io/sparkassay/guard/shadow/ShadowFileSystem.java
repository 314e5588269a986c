package io.sparkassay.guard.shadow;

import io.sparkassay.guard.shadow.Layer.Source;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Overlay} as one of Hadoop's file systems. It forwards no call to the real one, so an operation that is not
 * written here fails as unsupported, and cannot change a real file.
 */
final class ShadowFileSystem extends FileSystem {
    /** These refuse to rename into a folder that does not exist. Local disks and object stores make it. */
    private static final Set<String> NEEDS_PARENT = Set.of("hdfs", "webhdfs", "swebhdfs", "viewfs");

    private static final Set<String> CAPABILITIES =
            Set.of(CommonPathCapabilities.FS_APPEND, CommonPathCapabilities.FS_TRUNCATE);

    private final Layer layer;
    private final URI uri;
    private final String store;
    private final HadoopFiles real;
    private final Overlay overlay;
    private final Outsiders outsiders;
    private Path workingFolder;

    ShadowFileSystem(Layer layer, URI any, Configuration settings) throws IOException {
        this.layer = layer;
        this.store = Address.store(any.getScheme(), Objects.requireNonNullElse(any.getAuthority(), ""));
        this.uri = URI.create(any.getScheme() + "://" + (store.contains("//") ? any.getRawAuthority() : "/"));
        this.real = new HadoopFiles(settings);
        this.overlay = new Overlay(layer, real);
        this.outsiders = new Outsiders(layer);
        this.workingFolder = new Path(uri.getScheme(), uri.getAuthority(), startingFolder(store));
        setConf(settings);
        initialize(uri, settings);
    }

    private static String startingFolder(String store) {
        return store.isEmpty() ? System.getProperty("user.dir") : "/user/" + System.getProperty("user.name");
    }

    @Override
    public URI getUri() {
        return uri;
    }

    @Override
    public String getScheme() {
        return uri.getScheme();
    }

    /** It issues no tokens. Hadoop would otherwise look up a bucket's name as a host. */
    @Override
    public @Nullable String getCanonicalServiceName() {
        return null;
    }

    @Override
    public Path getWorkingDirectory() {
        return workingFolder;
    }

    @Override
    protected Path getInitialWorkingDirectory() {
        return workingFolder;
    }

    @Override
    public void setWorkingDirectory(Path folder) {
        workingFolder = makeQualified(folder);
    }

    @Override
    public Path getHomeDirectory() {
        return store.isEmpty() ? makeQualified(new Path(System.getProperty("user.home"))) : super.getHomeDirectory();
    }

    @Override
    public boolean hasPathCapability(Path path, String capability) {
        return CAPABILITIES.contains(capability);
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        return status(makeQualified(path), require(path));
    }

    @Override
    public FileStatus[] listStatus(Path path) throws IOException {
        Entry entry = require(path);
        Path folder = makeQualified(path);
        if (!entry.isFolder()) {
            outsiders.noteListing(named(path).parent(), Map.of(folder.getName(), entry));
            return new FileStatus[] {status(folder, entry)};
        }
        Map<String, Entry> children = overlay.children(address(path));
        outsiders.noteListing(named(path), children);
        // A name with a colon would otherwise be read as a scheme.
        return children.entrySet().stream()
                .map(child -> status(new Path(folder, new Path(null, null, "./" + child.getKey())), child.getValue()))
                .toArray(FileStatus[]::new);
    }

    @Override
    public FSDataInputStream open(Path path, int bufferBytes) throws IOException {
        return real.open(
                overlay.sourceOf(address(path)).orElseThrow(() -> absent(path)).address(), bufferBytes);
    }

    @Override
    public FSDataOutputStream create(
            Path path,
            FsPermission permission,
            boolean overwrite,
            int bufferBytes,
            short replication,
            long blockSize,
            Progressable progress)
            throws IOException {
        Address file = address(path);
        return layer.locked(() -> {
            Optional<Entry> present = overlay.entry(file);
            if (present.isPresent() && (present.get().isFolder() || !overwrite)) {
                throw new FileAlreadyExistsException("File already exists: " + path);
            }
            requireNoFileAbove(file);

            return OwnOutput.extending(overlay.create(file), statistics);
        });
    }

    @Override
    public FSDataOutputStream createNonRecursive(
            Path path,
            FsPermission permission,
            EnumSet<CreateFlag> flags,
            int bufferBytes,
            short replication,
            long blockSize,
            Progressable progress)
            throws IOException {
        require(makeQualified(path).getParent());
        return create(
                path, permission, flags.contains(CreateFlag.OVERWRITE), bufferBytes, replication, blockSize, progress);
    }

    @Override
    public FSDataOutputStream append(Path path, int bufferBytes, Progressable progress) throws IOException {
        return layer.locked(() -> OwnOutput.extending(own(path), statistics));
    }

    @Override
    public boolean truncate(Path path, long length) throws IOException {
        if (length < 0 || length > require(path).length()) {
            throw new IllegalArgumentException("Cannot truncate " + path + " to " + length + " bytes");
        }
        try (RandomAccessFile file =
                new RandomAccessFile(layer.locked(() -> own(path)).toFile(), "rw")) {
            file.setLength(length);
            return true;
        }
    }

    @Override
    public boolean mkdirs(Path path, @Nullable FsPermission permission) throws IOException {
        Address folder = address(path);
        return layer.locked(() -> {
            Optional<Entry> present = overlay.entry(folder);
            if (present.isEmpty()) {
                requireNoFileAbove(folder);
                overlay.makeFolder(folder);
                if (permission != null) {
                    setPermission(path, permission.applyUMask(FsPermission.getUMask(getConf())));
                }
            } else if (!present.get().isFolder()) {
                throw new FileAlreadyExistsException("Destination exists and is not a directory: " + path);
            }
            return true;
        });
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
        Address address = address(path);
        return layer.locked(() -> {
            Optional<Entry> present = overlay.entry(address);
            if (present.isEmpty()) {
                return false;
            }
            if (!recursive
                    && present.get().isFolder()
                    && !overlay.children(address).isEmpty()) {
                throw new PathIsNotEmptyDirectoryException(path.toString());
            }
            if (!address.isRoot()) {
                overlay.delete(address);
            }
            return !address.isRoot();
        });
    }

    /** A local disk replaces a file or an empty folder, as POSIX does. Every other store refuses, as HDFS does. */
    @Override
    public boolean rename(Path source, Path destination) throws IOException {
        Address from = address(source);
        return layer.locked(() -> {
            Optional<Entry> moved = overlay.entry(from);
            if (moved.isEmpty() && from.isLocal()) {
                throw absent(source);
            }
            if (moved.isEmpty() || from.isRoot()) {
                return false;
            }
            Address named = address(destination);
            boolean into = !named.equals(from)
                    && overlay.entry(named).filter(Entry::isFolder).isPresent()
                    && !replaces(moved.get(), named);
            Path target = into ? new Path(destination, new Path(null, null, "./" + source.getName())) : destination;
            Address to = address(target);
            if (to.isIn(from)) {
                return to.equals(from) && (from.isLocal() || !moved.get().isFolder() || into);
            }
            if ((overlay.entry(to).isPresent() && !replaces(moved.get(), to)) || !canHold(to.parent())) {
                return false;
            }
            // A scratch folder is read without the shadow, so it gets the bytes and not a link to them.
            if (layer.isScratch(to) != layer.isScratch(from)) {
                overlay.delete(to);
                return FileUtil.copy(this, source, this, target, true, getConf());
            }
            overlay.move(from, to);
            return true;
        });
    }

    /** Delta Lake and streams commit by this call, which must find the name free and take it in one step. */
    @Override
    @SuppressWarnings("deprecation") // FileContext has no other way in.
    protected void rename(Path source, Path destination, Options.Rename... options) throws IOException {
        layer.locked(() -> {
            super.rename(source, destination, options);
            return true;
        });
    }

    private boolean replaces(Entry moved, Address to) throws IOException {
        return to.isLocal()
                && overlay.entry(to).orElseThrow().isFolder() == moved.isFolder()
                && overlay.children(to).isEmpty();
    }

    private boolean canHold(Address folder) throws IOException {
        Optional<Entry> present = overlay.entry(folder);
        return present.isPresent()
                ? present.get().isFolder()
                : !NEEDS_PARENT.contains(getScheme()) && (folder.isRoot() || canHold(folder.parent()));
    }

    /** Only the side's own files take it, and their owner keeps the rights that are needed to delete them. */
    @Override
    public void setPermission(Path path, FsPermission permission) throws IOException {
        String owner = require(path).isFolder()
                ? "rwx"
                : "rw" + permission.getUserAction().SYMBOL.charAt(2);
        Optional<Source> own = overlay.sourceOf(address(path)).filter(Source::isOwn);
        if (own.isPresent()) {
            Files.setPosixFilePermissions(
                    own.get().address().path(),
                    PosixFilePermissions.fromString(
                            owner + permission.getGroupAction().SYMBOL + permission.getOtherAction().SYMBOL));
        }
    }

    @Override
    public void setTimes(Path path, long modified, long accessed) throws IOException {
        layer.locked(() -> {
            boolean isFolder = require(path).isFolder();
            if (modified >= 0) {
                Files.setLastModifiedTime(
                        isFolder ? overlay.makeFolder(address(path)) : own(path), FileTime.fromMillis(modified));
            }
            return true;
        });
    }

    @Override
    public void close() throws IOException {
        try (real) {
            super.close();
        }
    }

    /** Where code without Hadoop finds the bytes of this path. */
    java.nio.file.Path onDisk(Path path) throws IOException {
        Address address = address(path);
        return layer.locked(() -> layer.sourceOf(address)
                .filter(source -> source.address().isLocal())
                .map(source -> source.address().path())
                .orElse(layer.placeOf(address)));
    }

    private java.nio.file.Path own(Path path) throws IOException {
        if (require(path).isFolder()) {
            throw new FileNotFoundException(path + " is a directory");
        }
        return overlay.own(address(path));
    }

    private void requireNoFileAbove(Address address) throws IOException {
        for (Address above = address.parent(); !above.isRoot(); above = above.parent()) {
            Optional<Entry> present = overlay.entry(above);
            if (present.isPresent() && !present.get().isFolder()) {
                throw new ParentNotDirectoryException("Parent path is not a directory: " + above);
            } else if (present.isPresent()) {
                return;
            }
        }
    }

    private Entry require(Path path) throws IOException {
        return overlay.entry(address(path)).orElseThrow(() -> absent(path));
    }

    private static FileNotFoundException absent(Path path) {
        return new FileNotFoundException("File " + path + " does not exist");
    }

    private Address address(Path path) {
        return layer.addressOf(named(path));
    }

    private Address named(Path path) {
        return new Address(
                store, java.nio.file.Path.of(makeQualified(path).toUri().getPath()));
    }

    private FileStatus status(Path path, Entry entry) {
        return new FileStatus(
                entry.length(),
                entry.isFolder(),
                1,
                entry.blockSize() > 0 ? entry.blockSize() : getDefaultBlockSize(path),
                entry.modified(),
                0,
                FsPermission.valueOf("-" + entry.permissions()),
                entry.owner(),
                entry.group(),
                path);
    }
}
