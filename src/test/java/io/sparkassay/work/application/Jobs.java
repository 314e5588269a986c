package io.sparkassay.work.application;

import io.sparkassay.config.Folders;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.server.SubmitSite;
import io.sparkassay.testing.TestSpark;
import java.nio.file.Path;

/** What tests need of the parts that prepare a job. */
public final class Jobs {
    private Jobs() {}

    public static Path jarOf(Path source, String spark) {
        try (SubmitSite site = site(spark)) {
            return JavaSource.build(TestSpark.RUN.cache(), source, site.jars());
        }
    }

    /** The interpreter of our virtual environment for that version. */
    public static Path python(String spark) {
        try (SubmitSite site = site(spark)) {
            return Path.of(Python.of(TestSpark.RUN, site, null));
        }
    }

    /** The pyspark package in that environment, which is a whole Spark installation. */
    public static Path pysparkHome(String spark) {
        return Folders.list(python(spark).getParent().resolveSibling("lib"))
                .get(0)
                .resolve("site-packages/pyspark");
    }

    private static SubmitSite site(String spark) {
        return SubmitSite.of(TestSpark.RUN, Engine.parse("Spark " + spark), false);
    }
}
