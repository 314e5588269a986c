package io.sparkassay.guard.shadow;

import io.sparkassay.guard.shadow.Layer.Source;
import io.sparkassay.guard.shadow.Ledger.Mark;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Watches for paths that are about to be handed to something that cannot see the shadow. */
final class Outsiders {

    private static final Pattern OF_A_COMMITTER = Pattern.compile("/(_temporary|\\.spark-staging|\\.hive-staging)");

    private final Layer layer;

    Outsiders(Layer layer) {
        this.layer = layer;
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
