package io.sparkassay.guard.shadow;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.sparkassay.guard.shadow.Ledger.Mark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * How a side's view differs from the real files.
 *
 * @param written each file that it wrote or moved, and where the bytes are. What it moved within another machine's file
 *     system may be a folder
 * @param deleted what is gone, and has nothing in its place
 * @param standIns each address that a sample stands in for, and that sample
 */
public record Changes(Map<Address, Address> written, List<Address> deleted, Map<Address, Address> standIns) {
    private static final Comparator<Address> BY_NAME = Comparator.comparing(Address::toString);
    private static final Path ROOT = Path.of("/");

    static Changes in(Layer layer) throws IOException {
        Map<Address, Address> standIns = new HashMap<>();
        for (String pair : layer.ledger().marked(Mark.STAND_IN)) {
            String[] both = pair.split("\n", 2);
            standIns.put(Address.parse(both[0], ROOT), Address.parse(both[1], ROOT));
        }
        Changes changes = new Changes(new TreeMap<>(BY_NAME), new ArrayList<>(), standIns);
        for (Path store : Overlay.list(layer.tree())) {
            changes.collect(layer, store);
        }
        Stream.of(Mark.COVERED, Mark.MIRRORED)
                .flatMap(mark -> layer.ledger().marked(mark).stream())
                .map(text -> Address.parse(text, ROOT))
                .filter(gone -> !Files.exists(layer.fileOf(gone), NOFOLLOW_LINKS)
                        && Files.isDirectory(layer.fileOf(gone.parent())))
                .distinct()
                .forEach(changes.deleted::add);
        changes.deleted.sort(BY_NAME);
        return changes;
    }

    /** Writing a file changes its stamp. */
    static String stamp(Address address, Path place) throws IOException {
        return Files.getLastModifiedTime(place).toMillis() + " " + Files.size(place) + " " + address;
    }

    public boolean isEmpty() {
        return written.isEmpty() && deleted.isEmpty();
    }

    /** Whether anything was written or deleted at or below that address. */
    public boolean touch(Address place) {
        return Stream.concat(written.keySet().stream(), deleted.stream()).anyMatch(each -> each.isIn(place));
    }

    private void collect(Layer layer, Path place) throws IOException {
        Address address = layer.addressOf(Address.of(place));
        if (Files.isSymbolicLink(place)) {
            Address target = Layer.targetOf(place);
            if (!target.equals(atFirst(address))) {
                collectMoved(address, target);
            }
        } else if (Files.isRegularFile(place)) {
            if (!layer.ledger().marked(Mark.COPIED).contains(stamp(address, place))) {
                written.put(address, Address.of(place));
            }
        } else {
            for (Path child : Overlay.list(place)) {
                collect(layer, child);
            }
            collectDeletedFromLinkedFolder(layer, address);
        }
    }

    /** A folder that began as one link has no mark for each of its entries. */
    private void collectDeletedFromLinkedFolder(Layer layer, Address folder) throws IOException {
        Address source = atFirst(folder);
        if (source.isLocal() && !layer.showsReal(folder) && Files.isReadable(source.path())) {
            Overlay.list(source.path().toRealPath()).stream()
                    .map(real -> folder.resolve(real.getFileName().toString()))
                    .filter(child -> !layer.hides(child) && !Files.exists(layer.fileOf(child), NOFOLLOW_LINKS))
                    .forEach(deleted::add);
        }
    }

    private void collectMoved(Address address, Address source) throws IOException {
        if (source.isLocal() && Files.isDirectory(source.path())) {
            Path real = source.path().toRealPath();
            try (Stream<Path> all = Files.walk(real)) {
                all.filter(Files::isRegularFile)
                        .forEach(file -> written.put(
                                address.resolve(real.relativize(file).toString()), Address.of(file)));
            }
        } else if (!source.isLocal() || Files.exists(source.path())) {
            written.put(address, source);
        }
    }

    /** What showed at the address before the side did anything. */
    private Address atFirst(Address address) {
        return standIns.keySet().stream()
                .filter(address::isIn)
                .max(Comparator.comparingInt(each -> each.path().getNameCount()))
                .map(each -> standIns.getOrDefault(each, each)
                        .resolve(each.path().relativize(address.path()).toString()))
                .orElse(address);
    }
}
