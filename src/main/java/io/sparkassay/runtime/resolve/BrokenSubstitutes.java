package io.sparkassay.runtime.resolve;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.TextFile;
import io.sparkassay.config.Unavailable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Remembers substitutes whose classes do not link with the engine, which no later start would change. */
public final class BrokenSubstitutes {
    /** Over gRPC, a missing method arrives as nothing but its quoted signature. */
    private static final Pattern LINKAGE = Pattern.compile(
            "NoSuch(Method|Field)Error|NoClassDefFoundError|AbstractMethodError|UNKNOWN: '\\S+ org\\.apache\\.spark\\S+\\(");

    private BrokenSubstitutes() {}

    static SparkDistribution refuseIfKnown(Cache cache, SparkDistribution spark) {
        if (Files.exists(mark(cache, spark))) {
            throw Unavailable.skip(Unavailable.Want.ARTIFACT, TextFile.read(mark(cache, spark)));
        }
        return spark;
    }

    private static Path mark(Cache cache, SparkDistribution spark) {
        return cache.root()
                .resolve("engines")
                .resolve("unworkable-" + Cache.digest(spark.classPath().toString()));
    }

    /** The failure of a server's first query, as a skip if a substitute is to blame. */
    public static RuntimeException judge(Cache cache, SparkDistribution spark, AssayException failure, String log) {
        Matcher linkage = LINKAGE.matcher(failure.getMessage() + log);
        if (spark.substitutions().isEmpty() || !linkage.find()) {
            return failure;
        }
        String reason =
                "the Maven repositories lack a part of this Spark, and the nearest release of that part does not work with it."
                        + Unavailable.DETAILS + String.join("; ", spark.substitutions()) + ".";
        try {
            Files.writeString(mark(cache, spark), reason);
        } catch (IOException e) {
            failure.addSuppressed(e);
            return failure;
        }
        return Unavailable.skip(Unavailable.Want.ARTIFACT, reason);
    }
}
