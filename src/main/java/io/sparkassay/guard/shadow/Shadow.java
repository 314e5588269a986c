package io.sparkassay.guard.shadow;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.sparkassay.guard.shadow.Ledger.Mark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;

/** A shadow as Spark Assay sees it. All of its state is in its folder, and deleting that is the end of it. */
public final class Shadow {
    private final Path folder;
    private final Layer layer;
    private final Overlay overlay;

    /**
     * Where code without Hadoop got past the shadow, or could have.
     *
     * @param listed where the side listed data files that only Hadoop can find
     * @param read what Python read for real, though the side sees something else there
     * @param written what Python changed for real
     */
    public record Bypasses(List<Address> listed, List<Address> read, List<Address> written) {}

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
        return layer.locked(() -> new Bypasses(marked(Mark.LISTED), marked(Mark.READ_PAST), marked(Mark.WROTE_PAST)));
    }

    private List<Address> marked(Mark mark) {
        return layer.ledger().marked(mark).stream()
                .sorted()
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
}
