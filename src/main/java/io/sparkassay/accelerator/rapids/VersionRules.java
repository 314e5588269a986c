package io.sparkassay.accelerator.rapids;

import io.sparkassay.lint.Conf;
import io.sparkassay.lint.Fix;
import io.sparkassay.lint.Problem;
import io.sparkassay.runtime.Version;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Settings that name a Spark or a Scala, and that an upgrade leaves behind. */
final class VersionRules {
    private static final String SHUFFLE_MANAGER = "spark.shuffle.manager";
    private static final Pattern SHIM =
            Pattern.compile("com\\.nvidia\\.spark\\.rapids\\.spark(\\d{3,4})\\.RapidsShuffleManager");
    private static final Pattern JAR = Pattern.compile(RapidsReleases.ARTIFACT + "(2\\.1\\d)");
    private static final List<String> JAR_LISTS = List.of(
            "spark.jars", "spark.jars.packages", "spark.driver.extraClassPath", "spark.executor.extraClassPath");

    private VersionRules() {}

    static List<Problem> check(Conf conf, Version spark) {
        return Stream.concat(
                        shuffleManager(conf, spark).stream(),
                        JAR_LISTS.stream().flatMap(key -> scala(conf, key, spark).stream()))
                .toList();
    }

    /** A vendor's shim, such as spark350db143, has a suffix that no version tells, and is left alone. */
    private static Optional<Problem> shuffleManager(Conf conf, Version spark) {
        String own = conf.text(RapidsReleases.FORCED_SHIM)
                .map(shim -> shim.replaceFirst(".*\\.shims\\.spark(\\w+)\\..*", "$1"))
                .orElse(spark.text().replace(".", ""));
        return conf.text(SHUFFLE_MANAGER)
                .map(SHIM::matcher)
                .filter(Matcher::matches)
                .filter(shim -> !shim.group(1).equals(own))
                .map(shim -> Problem.error(
                        "shuffle-manager",
                        SHUFFLE_MANAGER,
                        "The shuffle manager is that of the shim spark" + shim.group(1)
                                + ", and RAPIDS refuses to start with it on Spark " + spark + ", whose shim is spark"
                                + own + ".",
                        Fix.write(SHUFFLE_MANAGER, "com.nvidia.spark.rapids.spark" + own + ".RapidsShuffleManager")));
    }

    /** Spark 3 is built for both Scalas, and its version does not say which. */
    private static Optional<Problem> scala(Conf conf, String key, Version spark) {
        return conf.text(key)
                .flatMap(jars -> JAR.matcher(jars)
                        .results()
                        .map(jar -> jar.group(1))
                        .filter(scala -> spark.major() >= 4 && !scala.equals(spark.scala()))
                        .findFirst())
                .map(scala -> Problem.error(
                        "scala-version",
                        key,
                        "The plugin's jar is for Scala " + scala + ", and Spark " + spark + " has only Scala "
                                + spark.scala() + ".",
                        Fix.advice("Use " + RapidsReleases.ARTIFACT + spark.scala()
                                + ", in a release that supports Spark " + spark + ".")));
    }
}
