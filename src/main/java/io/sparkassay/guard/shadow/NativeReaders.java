package io.sparkassay.guard.shadow;

import io.sparkassay.guard.shadow.Layer.Source;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;

/** Tells a scan that opens files in native code where the side's files really are. {@link ShadowAgent} has Comet ask here. */
public final class NativeReaders {
    private NativeReaders() {}

    /** Stands in for {@code PartitionedFile.filePath}. A file of another machine keeps its name. */
    public static Object filePath(Object partitionedFile) throws IOException, URISyntaxException {
        Object named = Call.ask(partitionedFile, "filePath").orElseThrow();
        URI uri = (URI) Call.ask(named, "toUri").orElseThrow();
        if (uri.getScheme() != null && !uri.getScheme().equals("file")) {
            return named;
        }
        Layer layer = Layer.ofThisJvm();
        Optional<Address> bytes = layer.locked(
                        () -> layer.sourceOf(layer.addressOf(Address.of(Path.of(uri.getPath())))))
                .map(Source::address)
                .filter(Address::isLocal);
        return bytes.isEmpty()
                ? named
                : Call.ask(
                                named,
                                "fromUri",
                                new URI("file", "", bytes.get().path().toString(), null, null))
                        .orElseThrow();
    }
}
