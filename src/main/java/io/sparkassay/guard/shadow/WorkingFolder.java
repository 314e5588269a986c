package io.sparkassay.guard.shadow;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.sparkassay.guard.shadow.Ledger.Mark;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lays a real folder out in a shadow's tree, where code without Hadoop can work in it. Such code writes straight through
 * a link, so small files are copied. The limits keep that quick in a folder of any size, and what lies beyond them is
 * linked.
 */
final class WorkingFolder {
    private static final long LARGEST_COPY = 1 << 20;
    private static final long ALL_COPIES = 32 << 20;
    private static final int MOST_ENTRIES = 10_000;

    private final Layer layer;
    private final List<String> covered = new ArrayList<>();
    private final List<String> mirrored = new ArrayList<>();
    private final List<String> copied = new ArrayList<>();
    private long copiedBytes;
    private long room = MOST_ENTRIES;

    WorkingFolder(Layer layer) {
        this.layer = layer;
    }

    /** It leaves alone whatever the side has already written or deleted. */
    Path mirror(Address root) throws IOException {
        Path place = new Overlay(layer, new LocalFiles()).makeFolder(root);
        if (layer.ledger().marked(Mark.MIRRORED).contains(root.toString()) || !layer.showsReal(root)) {
            return place;
        }
        // These let a path such as ../data be read.
        for (Address above : root.parent().lineage()) {
            for (Address neighbour : missingFrom(above)) {
                Layer.link(layer.fileOf(neighbour), neighbour);
            }
        }
        Deque<Address> folders = new ArrayDeque<>(List.of(root));
        while (!folders.isEmpty()) {
            mirrored.add(folders.element().toString());
            fill(folders.remove(), folders);
        }
        layer.ledger().add(Mark.COVERED, covered);
        layer.ledger().add(Mark.MIRRORED, mirrored);
        layer.ledger().add(Mark.COPIED, copied);
        return place;
    }

    private void fill(Address folder, Deque<Address> later) throws IOException {
        for (Path place : Overlay.list(layer.fileOf(folder))) {
            Address begun = folder.resolve(place.getFileName().toString());
            if (Files.isDirectory(place, NOFOLLOW_LINKS) && layer.showsReal(begun) && Files.isDirectory(begun.path())) {
                later.add(begun);
            }
        }
        for (Address child : missingFrom(folder)) {
            try {
                add(child, later);
            } catch (NoSuchFileException goneMeanwhile) {
                // Something else, such as a build, is at work in the real folder.
            }
        }
    }

    private void add(Address child, Deque<Address> later) throws IOException {
        if (isWorthEntering(child.path()) && takeRoomFor(child.path())) {
            Files.createDirectory(layer.fileOf(child));
            later.add(child);
            return;
        }
        if (!copy(child)) {
            Layer.link(layer.fileOf(child), child);
        }
        covered.add(child.toString());
    }

    private boolean takeRoomFor(Path folder) throws IOException {
        try (Stream<Path> children = Files.list(folder)) {
            long needed = children.limit(room + 1).count();
            boolean fits = needed <= room;
            room -= fits ? needed : 0;
            return fits;
        }
    }

    private boolean copy(Address file) throws IOException {
        BasicFileAttributes real = Files.readAttributes(file.path(), BasicFileAttributes.class, NOFOLLOW_LINKS);
        if (!real.isRegularFile()
                || real.size() > Math.min(LARGEST_COPY, ALL_COPIES - copiedBytes)
                || !Files.isReadable(file.path())) {
            return false;
        }
        Path copy = Files.copy(file.path(), layer.fileOf(file), StandardCopyOption.COPY_ATTRIBUTES);
        copiedBytes += real.size();
        copied.add(Changes.stamp(file, copy));
        return true;
    }

    /** Tools' folders are large, and a job does not write in them. */
    private boolean isWorthEntering(Path folder) {
        String name = folder.getFileName().toString();
        return Files.isDirectory(folder, NOFOLLOW_LINKS)
                && Files.isReadable(folder)
                && !name.startsWith(".")
                && !name.equals("node_modules")
                && !Files.exists(folder.resolve("pyvenv.cfg"))
                && !layer.tree().startsWith(folder);
    }

    /** The real entries that show in this folder and that the tree lacks. */
    private List<Address> missingFrom(Address folder) throws IOException {
        try {
            return Overlay.list(folder.path()).stream()
                    .map(Address::of)
                    .filter(child -> !layer.hides(child) && !Files.exists(layer.fileOf(child), NOFOLLOW_LINKS))
                    .toList();
        } catch (AccessDeniedException | NoSuchFileException closedOrGone) {
            return List.of();
        }
    }
}
