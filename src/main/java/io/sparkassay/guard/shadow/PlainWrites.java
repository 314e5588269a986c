package io.sparkassay.guard.shadow;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.sparkassay.guard.shadow.Ledger.Mark;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Set;

/** Keeps Java's own file calls from writing through the links of a shadow's working folder, and notes where they get past it. */
final class PlainWrites {
    /** The flag that RandomAccessFile passes on for the mode "rw". */
    private static final int READ_WRITE = 2;

    /** What a call does to a path. */
    private enum Change {
        /** It makes something that is not yet there. */
        ADDS,
        NAME,
        SOME_BYTES,
        ALL_BYTES
    }

    private PlainWrites() {}

    /** A class loader comes here to open a jar, so a read must load no further class. */
    static void before(Call call) throws IOException {
        if (Layer.isInUseByThisThread()) {
            return;
        }
        Object first = call.arguments().isEmpty() ? null : call.arguments().get(0);
        Object second = call.arguments().size() < 2 ? null : call.arguments().get(1);
        if (first instanceof String name && second instanceof Integer flags) {
            if (call.receiver() instanceof FileOutputStream) {
                before(name, flags == 0 ? Change.ALL_BYTES : Change.SOME_BYTES);
            } else if ((flags & READ_WRITE) != 0) {
                before(name, Change.SOME_BYTES);
            }
        } else if (second instanceof Set<?> options) {
            if (options.contains(StandardOpenOption.WRITE) || options.contains(StandardOpenOption.APPEND)) {
                before(
                        Objects.requireNonNull(first),
                        options.contains(StandardOpenOption.TRUNCATE_EXISTING) ? Change.ALL_BYTES : Change.SOME_BYTES);
            }
        } else {
            // A copy and a new link leave the other path that they name alone.
            Object untouched =
                    call.method().equals("copy") ? first : call.method().endsWith("Link") ? second : null;
            for (Object each : new Object[] {call.receiver(), first, second}) {
                if ((each instanceof File || each instanceof Path) && !each.equals(untouched)) {
                    before(
                            each,
                            call.method().startsWith("create") || call.method().equals("mkdir")
                                    ? Change.ADDS
                                    : Change.NAME);
                }
            }
        }
    }

    private static void before(Object named, Change change) throws IOException {
        Path path;
        try {
            path = Path.of(named.toString()).toAbsolutePath().normalize();
        } catch (InvalidPathException leftToTheCall) {
            return;
        }
        Layer layer = Layer.ofThisJvm();
        if (path.startsWith(layer.tree())) {
            layer.locked(() -> {
                detach(layer, path, change);
                return true;
            });
        } else if (change != Change.ADDS
                && !layer.isAmongWorkFolders(path)
                && Files.isRegularFile(path, NOFOLLOW_LINKS)) {
            layer.mark(Mark.WROTE_PAST, path.toString());
        }
    }

    private static void detach(Layer layer, Path path, Change change) throws IOException {
        Address address = layer.addressOf(Address.of(path));
        if (!address.isLocal() || layer.isScratch(address)) {
            return;
        }
        Overlay overlay = new Overlay(layer, new LocalFiles());
        for (Address step : address.lineage()) {
            Path place = layer.fileOf(step);
            if (!Files.isSymbolicLink(place)
                    || !Layer.targetOf(place).isLocal()
                    || Layer.targetOf(place).path().startsWith(layer.tree())) {
                continue;
            }
            if (Files.isDirectory(place)) {
                // Also where it is the path itself, so that deleting a folder that is not empty fails as it should.
                overlay.makeFolder(step);
            } else if (step.equals(address) && change == Change.SOME_BYTES && Files.isRegularFile(place)) {
                overlay.own(step);
            } else if (step.equals(address) && change != Change.ADDS && change != Change.NAME && !isSpecial(place)) {
                overlay.create(step);
            }
        }
    }

    /** Such as a pipe or a device, which holds no bytes of the user's. */
    private static boolean isSpecial(Path link) {
        return Files.exists(link) && !Files.isRegularFile(link);
    }
}
