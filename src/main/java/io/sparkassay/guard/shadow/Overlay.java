package io.sparkassay.guard.shadow;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.sparkassay.guard.shadow.Layer.Source;
import io.sparkassay.guard.shadow.Ledger.Mark;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The files as one side sees them. A change needs the layer's lock, and its caller has checked that it makes sense. No
 * change ever passes through a link, since that would reach a real file.
 */
final class Overlay {
    private final Layer layer;
    private final RealFiles real;

    Overlay(Layer layer, RealFiles real) {
        this.layer = layer;
        this.real = real;
    }

    Optional<Source> sourceOf(Address address) throws IOException {
        return layer.locked(() -> layer.sourceOf(address));
    }

    Optional<Entry> entry(Address address) throws IOException {
        Optional<Source> source = sourceOf(address);
        return source.isEmpty() ? Optional.empty() : real.entry(source.get().address());
    }

    /** The entries of a folder, by name. Other file systems are asked outside the lock, since they may be slow. */
    Map<String, Entry> children(Address folder) throws IOException {
        Optional<Source> source = sourceOf(folder);
        if (source.isEmpty() || !source.get().isOwn()) {
            return source.isEmpty() ? Map.of() : real.children(source.get().address());
        }
        Map<String, Entry> all =
                new TreeMap<>(layer.locked(() -> layer.showsReal(folder)) ? real.children(folder) : Map.of());
        Map<String, Address> inTree = layer.locked(() -> {
            all.keySet().removeIf(name -> layer.hides(folder.resolve(name)));
            Map<String, Address> sources = new TreeMap<>();
            for (Path place : list(layer.placeOf(folder))) {
                sources.put(
                        place.getFileName().toString(),
                        Files.isSymbolicLink(place) ? Layer.targetOf(place) : Address.of(place));
            }
            return sources;
        });
        all.keySet().removeAll(inTree.keySet());
        for (Map.Entry<String, Address> child : inTree.entrySet()) {
            real.entry(child.getValue()).ifPresent(entry -> all.put(child.getKey(), entry));
        }
        return all;
    }

    /** Gives the tree this folder and those above it, with no change to what they hold. */
    Path makeFolder(Address folder) throws IOException {
        for (Address step : layer.wayTo(folder)) {
            Path place = layer.placeOf(step);
            if (Files.isSymbolicLink(place)) {
                open(step, place);
            } else if (!Files.isDirectory(place)) {
                Files.createDirectories(place);
            }
        }
        return layer.placeOf(folder);
    }

    /** Replaces a link to a folder with a folder of links. */
    private void open(Address folder, Path link) throws IOException {
        Address target = Layer.targetOf(link);
        Map<String, Entry> children;
        try {
            children = real.children(target);
        } catch (AccessDeniedException e) {
            if (!layer.showsReal(folder)) {
                throw e;
            }
            // A folder may be open to pass through and closed to list. Its entries still show from below.
            children = Map.of();
        }
        Files.delete(link);
        Files.createDirectory(link);
        for (String name : children.keySet()) {
            Layer.link(link.resolve(name), target.resolve(name));
        }
    }

    /** Gives the side an empty file of its own there. */
    Path create(Address file) throws IOException {
        return Files.createFile(vacate(file));
    }

    /** Gives the side a file that it may change. This is the only time that a real file is copied. */
    Path own(Address file) throws IOException {
        Source source = layer.sourceOf(file).orElseThrow();
        if (source.isOwn()) {
            return source.address().path();
        }
        try (InputStream in = real.read(source.address());
                OutputStream out = new FileOutputStream(create(file).toFile())) {
            in.transferTo(out);
        }
        return layer.placeOf(file);
    }

    /** Makes the address stand for something real that lies elsewhere. */
    void standIn(Address address, Address target) throws IOException {
        Layer.link(vacate(address), target);
        layer.mark(Mark.COVERED, address.toString());
        layer.mark(Mark.STAND_IN, address + "\n" + target);
    }

    void delete(Address address) throws IOException {
        cover(address);
        vacate(address);
    }

    /** What is real is not copied, but linked to from its new place. */
    void move(Address from, Address to) throws IOException {
        placeFor(from);
        capture(from);
        cover(from);
        Files.move(layer.placeOf(from), vacate(to));
    }

    /** Puts links in the tree for all that shows at this address only because it really is there. */
    private void capture(Address address) throws IOException {
        Path place = layer.placeOf(address);
        if (!Files.exists(place, NOFOLLOW_LINKS)) {
            Layer.link(place, address);
        } else if (Files.isDirectory(place, NOFOLLOW_LINKS) && layer.showsReal(address)) {
            for (String name : children(address).keySet()) {
                capture(address.resolve(name));
            }
        }
    }

    private void cover(Address address) throws IOException {
        if (layer.showsReal(address) && real.entry(address).isPresent()) {
            layer.mark(Mark.COVERED, address.toString());
        }
    }

    /** Its place, with nothing in it. */
    private Path vacate(Address address) throws IOException {
        Path place = placeFor(address);
        remove(place);
        return place;
    }

    /** Its place, with a true folder around it. */
    private Path placeFor(Address address) throws IOException {
        Path place = layer.placeOf(address);
        if (layer.wayTo(address).size() > 1) {
            makeFolder(address.parent());
        } else {
            Files.createDirectories(place.getParent());
        }
        return place;
    }

    static void remove(Path place) throws IOException {
        for (Path child : list(place)) {
            remove(child);
        }
        Files.deleteIfExists(place);
    }

    /** Nothing for a file or a link. */
    static List<Path> list(Path place) throws IOException {
        if (!Files.isDirectory(place, NOFOLLOW_LINKS)) {
            return List.of();
        }
        try (Stream<Path> children = Files.list(place)) {
            return children.filter(Address::canName).sorted().toList();
        }
    }
}
