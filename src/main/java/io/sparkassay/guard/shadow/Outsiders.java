package io.sparkassay.guard.shadow;

import io.sparkassay.guard.shadow.Layer.Source;
import io.sparkassay.guard.shadow.Ledger.Mark;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Watches for paths that are about to be handed to something that cannot see the shadow. */
final class Outsiders {
    /** An Iceberg table with a catalog service numbers its metadata like this. One without has v1.metadata.json. */
    private static final Predicate<String> CATALOGS_METADATA = Pattern.compile(
                    "\\d{5,}-[\\p{XDigit}-]{36}.*\\.metadata\\.json(\\.gz)?")
            .asMatchPredicate();

    private static final Pattern OF_A_COMMITTER = Pattern.compile("/(_temporary|\\.spark-staging|\\.hive-staging)");

    private final Layer layer;
    private final Overlay overlay;

    Outsiders(Layer layer, Overlay overlay) {
        this.layer = layer;
        this.overlay = overlay;
    }

    /** The commit would point the real catalog at files that go with the shadow, and the real table would be lost. */
    void requireNoCatalogCommit(Address file) throws IOException {
        String name = file.path().getFileName().toString();
        Address folder = file.parent();
        if (folder.path().endsWith("metadata")
                && !layer.isScratch(file)
                && (CATALOGS_METADATA.test(name)
                        || (name.startsWith("snap-")
                                && overlay.children(folder).keySet().stream().anyMatch(CATALOGS_METADATA)))) {
            throw new IOException("Spark Assay refuses to write to the Iceberg table at " + folder.parent()
                    + ", because its catalog is outside the shadow and would be changed for real."
                    + " Use a catalog of type hadoop, or a table under ${output}.");
        }
    }

    /** Spark lists the files of a scan, and an accelerator may then open them by name in native code. */
    void noteListing(Address named, Map<String, Entry> children) throws IOException {
        Address folder = layer.addressOf(named);
        if (OF_A_COMMITTER.matcher(folder.toString()).find() || (!folder.equals(named) && folder.isLocal())) {
            return;
        }
        layer.locked(() -> {
            for (Map.Entry<String, Entry> child : children.entrySet()) {
                if (!child.getValue().isFolder()
                        && !child.getKey().startsWith(".")
                        && !child.getKey().startsWith("_")
                        && isElsewhere(folder.resolve(child.getKey()))) {
                    layer.mark(Mark.LISTED, folder.toString());
                    break;
                }
            }
            return true;
        });
    }

    private boolean isElsewhere(Address file) throws IOException {
        Optional<Address> bytes = layer.sourceOf(file).map(Source::address).filter(source -> !source.equals(file));
        return bytes.isPresent()
                && !(bytes.get().equals(Address.of(layer.fileOf(file)))
                        && layer.ledger()
                                .marked(Mark.COPIED)
                                .contains(Changes.stamp(file, bytes.get().path())));
    }
}
