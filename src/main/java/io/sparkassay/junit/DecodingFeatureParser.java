package io.sparkassay.junit;

import io.cucumber.core.gherkin.Feature;
import io.cucumber.core.gherkin.FeatureParser;
import io.cucumber.core.gherkin.messages.GherkinMessagesFeatureParser;
import io.cucumber.core.resource.ClassLoaders;
import io.cucumber.core.resource.ClasspathSupport;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/** Cucumber's own parser, on text that was decoded whichever way it was saved. */
public final class DecodingFeatureParser implements FeatureParser {
    private final GherkinMessagesFeatureParser gherkin = new GherkinMessagesFeatureParser();

    public Optional<Feature> parse(Path file, Supplier<UUID> ids) throws IOException {
        byte[] text = TextFile.read(file).getBytes(StandardCharsets.UTF_8);
        return gherkin.parse(file.toAbsolutePath().normalize().toUri(), new ByteArrayInputStream(text), ids);
    }

    /** Reads a feature again from where Cucumber says it is: a file, or the class path. */
    Optional<Feature> parse(URI uri) {
        try {
            if ("file".equals(uri.getScheme())) {
                return parse(Path.of(uri), UUID::randomUUID);
            }
            try (InputStream source =
                    ClassLoaders.getDefaultClassLoader().getResourceAsStream(ClasspathSupport.resourceName(uri))) {
                return gherkin.parse(uri, source, UUID::randomUUID);
            }
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot read " + uri, e);
        }
    }

    @Override
    public Optional<Feature> parse(URI path, InputStream source, Supplier<UUID> ids) throws IOException {
        return "file".equals(path.getScheme()) ? parse(Path.of(path), ids) : gherkin.parse(path, source, ids);
    }

    @Override
    @SuppressWarnings("deprecation") // Cucumber 7 still requires it.
    public Optional<Feature> parse(URI path, String source, Supplier<UUID> ids) {
        return gherkin.parse(path, source, ids);
    }

    /** Cucumber takes the parser with the greatest version. */
    @Override
    public String version() {
        return gherkin.version() + "-decoding";
    }
}
