package io.sparkassay.guard.shadow;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.sparkassay.guard.shadow.Ledger.Mark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A shadow as Spark Assay sees it. All of its state is in its folder, and deleting that is the end of it. */
public final class Shadow {
    /** The environment variable that gives an application the folder of its shadow. */
    public static final String VARIABLE = "ASSAY_SHADOW";

    /** What work has done stays known when its files are put back. */
    private static final Set<Mark> OF_FILES = Set.of(Mark.COVERED, Mark.MIRRORED, Mark.STAND_IN, Mark.COPIED);

    private final Path folder;
    private final Layer layer;
    private final Overlay overlay;

    /**
     * Where code without Hadoop got past the shadow, or could have.
     *
     * @param listed where the side listed data files that only Hadoop can find
     * @param read what Python read for real, though the side sees something else there
     * @param written what code without Hadoop changed for real
     */
    public record Bypasses(List<Address> listed, List<Address> read, List<Address> written) {}

    /** The services that work wrote to, the ones that it was kept from writing to, and the catalogs that it was kept from changing. */
    public record Services(List<String> written, List<String> refused, List<String> catalogs) {}

    /** The folder is empty, or holds a shadow. */
    public Shadow(Path folder) throws IOException {
        // A process is told its working folder with every link resolved.
        this.folder = folder.toRealPath();
        this.layer = new Layer(this.folder);
        this.overlay = new Overlay(layer, new LocalFiles());
    }

    public Path folder() {
        return folder;
    }

    /** Lets the side write in place in every folder whose path matches. Those must be ours. */
    public void allowScratch(String regex) throws IOException {
        layer.mark(Mark.SCRATCH, regex);
    }

    /** Shows the sample at that address. The rest of a bucket or a cluster is then empty, and it is never contacted. */
    public void standIn(Address address, Path sample) throws IOException {
        layer.locked(() -> {
            if (!address.isLocal()) {
                layer.mark(Mark.COVERED, address.lineage().get(0).toString());
            }
            overlay.standIn(address, Address.of(sample));
            return true;
        });
    }

    /** Gives the folder in which a process must run, to have this real one as the side sees it. */
    public Path workingFolder(Path real) throws IOException {
        return layer.locked(() -> new WorkingFolder(layer).mirror(Address.of(real)));
    }

    public Changes changes() throws IOException {
        return layer.locked(() -> Changes.in(layer));
    }

    public Bypasses bypasses() throws IOException {
        return layer.locked(() -> new Bypasses(
                marked(Mark.LISTED).stream()
                        .filter(folder ->
                                !folder.isLocal() || texts(Mark.GUIDED).isEmpty())
                        .toList(),
                marked(Mark.READ_PAST),
                marked(Mark.WROTE_PAST)));
    }

    /** From now on an application's write to a service, such as JDBC or Kafka, fails before it happens. */
    public void seal() throws IOException {
        layer.mark(Mark.SEALED, "");
    }

    public Services services() throws IOException {
        return layer.locked(
                () -> new Services(texts(Mark.WROTE_SERVICE), texts(Mark.REFUSED_WRITE), texts(Mark.REFUSED_CATALOG)));
    }

    private List<String> texts(Mark mark) {
        return layer.ledger().marked(mark).stream().sorted().toList();
    }

    private List<Address> marked(Mark mark) {
        return texts(mark).stream()
                .map(text -> Address.parse(text, folder))
                .filter(address -> !layer.isScratch(address))
                .toList();
    }

    /** A shadow in that empty folder that starts as this one is now. */
    public Shadow copyTo(Path empty) throws IOException {
        return layer.locked(() -> {
            try (Stream<Path> all = Files.walk(folder)) {
                for (Path each : all.skip(1).toList()) {
                    Files.copy(
                            each,
                            empty.resolve(folder.relativize(each)),
                            NOFOLLOW_LINKS,
                            StandardCopyOption.REPLACE_EXISTING,
                            StandardCopyOption.COPY_ATTRIBUTES);
                }
            }
            return new Shadow(empty);
        });
    }

    /** Makes the files what they are in the other shadow. A process may be in this one, as long as it is idle. */
    public void restore(Shadow earlier) throws IOException {
        Map<Mark, List<String>> marks = new EnumMap<>(Mark.class);
        earlier.layer.locked(() -> {
            OF_FILES.forEach(mark -> marks.put(mark, earlier.texts(mark)));
            return true;
        });
        layer.locked(() -> {
            Stream.of(Mark.values()).forEach(mark -> marks.putIfAbsent(mark, texts(mark)));
            makeAlike(earlier.layer.tree(), layer.tree());
            layer.ledger().add(Mark.FORGET, List.of(""));
            for (Map.Entry<Mark, List<String>> each : marks.entrySet()) {
                layer.ledger().add(each.getKey(), each.getValue());
            }
            return true;
        });
    }

    /** Only what differs is copied, since this is done between the runs of a timing. */
    private static void makeAlike(Path model, Path place) throws IOException {
        if (Files.isDirectory(model, NOFOLLOW_LINKS)) {
            if (!Files.isDirectory(place, NOFOLLOW_LINKS)) {
                Overlay.remove(place);
                Files.createDirectory(place);
            }
            Set<Path> names = new TreeSet<>();
            for (Path folder : List.of(model, place)) {
                Overlay.list(folder).forEach(child -> names.add(child.getFileName()));
            }
            for (Path name : names) {
                makeAlike(model.resolve(name), place.resolve(name));
            }
        } else if (!fingerprint(model).equals(fingerprint(place))) {
            Overlay.remove(place);
            if (Files.exists(model, NOFOLLOW_LINKS)) {
                Files.copy(model, place, NOFOLLOW_LINKS, StandardCopyOption.COPY_ATTRIBUTES);
            }
        }
    }

    private static String fingerprint(Path place) throws IOException {
        if (Files.isSymbolicLink(place)) {
            return "link " + Files.readSymbolicLink(place);
        }
        return Files.exists(place)
                ? Files.isDirectory(place) + " " + Files.size(place) + " "
                        + Files.getLastModifiedTime(place).toMillis()
                : "";
    }
}
