package io.sparkassay.guard.shadow;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** This machine's files, through any links. It knows of no other file system's. */
final class LocalFiles implements RealFiles {
    @Override
    public Optional<Entry> entry(Address address) throws IOException {
        if (!address.isLocal()) {
            return Optional.empty();
        }
        try {
            PosixFileAttributes file = Files.readAttributes(address.path(), PosixFileAttributes.class);
            return Optional.of(new Entry(
                    file.isDirectory(),
                    file.size(),
                    file.lastModifiedTime().toMillis(),
                    0,
                    PosixFilePermissions.toString(file.permissions()),
                    file.owner().getName(),
                    file.group().getName()));
        } catch (FileSystemException absentOrOutOfReach) {
            return Optional.empty();
        }
    }

    @Override
    public Map<String, Entry> children(Address folder) throws IOException {
        Map<String, Entry> children = new TreeMap<>();
        if (folder.isLocal() && Files.isDirectory(folder.path())) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder.path(), Address::canName)) {
                for (Path file : files) {
                    entry(Address.of(file))
                            .ifPresent(entry -> children.put(file.getFileName().toString(), entry));
                }
            }
        }
        return children;
    }

    @Override
    public InputStream read(Address file) throws IOException {
        return Files.newInputStream(file.path());
    }
}
