package io.sparkassay.runtime.server;

import io.sparkassay.config.Memo;
import io.sparkassay.runtime.Anywhere;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.process.Launch;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** A server that scenarios know only by its url. Nothing has checked that it works. */
record Deployed(Server server) implements AutoCloseable {
    static Deployed start(String spark, Map<String, String> settings) {
        Engine engine = Engine.parse(spark);
        Launch launch =
                Launch.of(TestSpark.RUN, new Memo(), engine, SparkDistribution.of(TestSpark.RUN, engine), false);
        return new Deployed(LocalServer.start(launch.with(settings)));
    }

    /** The property that makes it the target "there", with these further keys. */
    String config(Path folder, String keys) throws IOException {
        return "assay.config="
                + Anywhere.config(
                        folder,
                        "url: '%s/;token=%s', ui: '%s', scratch: '%s', %s"
                                .formatted(
                                        server.endpoint(),
                                        server.endpoint().token(),
                                        server.ui().orElseThrow(),
                                        folder.resolve("scratch"),
                                        keys));
    }

    @Override
    public void close() {
        server.discard();
    }
}
