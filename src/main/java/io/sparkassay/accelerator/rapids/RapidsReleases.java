package io.sparkassay.accelerator.rapids;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.Gpu;
import io.sparkassay.runtime.GpuCard;
import io.sparkassay.runtime.Version;
import io.sparkassay.runtime.resolve.Artifacts;
import io.sparkassay.runtime.resolve.Bundle;
import io.sparkassay.runtime.resolve.PluginRelease;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;

/** Chooses the release of RAPIDS for a Spark version, and the shim in it. */
final class RapidsReleases {
    static final String ARTIFACT = "rapids-4-spark_";
    static final String FORCED_SHIM = "spark.rapids.shims-provider-override";
    private static final String TESTED = "26.08.1";
    private static final Pattern SHIM =
            Pattern.compile(".*/shims/spark(\\d)(\\d)(\\d+)/SparkShimServiceProvider.class");

    private RapidsReleases() {}

    static Bundle forSpark(Run run, Version spark) {
        List<String> builds = classifiers(run);
        String name = "rapids-"
                + Objects.requireNonNullElse(run.settings().spark().rapidsVersion(), "auto") + "-spark-" + spark;
        return Bundle.cached(run, builds.get(0).isEmpty() ? name : name + "-" + builds.get(0), artifacts -> {
            try {
                return resolve(run, spark, builds.get(0), artifacts);
            } catch (Unavailable absent) {
                if (builds.size() == 1) {
                    throw absent;
                }
                return resolve(run, spark, builds.get(1), artifacts);
            }
        });
    }

    private static List<String> classifiers(Run run) {
        String chosen = run.settings().spark().rapidsClassifier();
        if (chosen != null) {
            return List.of(chosen);
        }
        return Gpu.onThisMachine(run).present()
                ? RapidsBuild.classifiers(GpuCard.onThisMachine(run), System.getProperty("os.arch"))
                : List.of("");
    }

    private static Bundle.Resolved resolve(Run run, Version spark, String classifier, Artifacts artifacts) {
        String chosen = run.settings().spark().rapidsVersion();
        String module = "com.nvidia:" + ARTIFACT + spark.scala() + (classifier.isEmpty() ? "" : ":jar:" + classifier);
        PluginRelease release = PluginRelease.choose(artifacts, module, chosen, TESTED);
        if (chosen == null && shims(release.jar()).stream().allMatch(shim -> shim.compareTo(spark) < 0)) {
            release = PluginRelease.newest(artifacts, module).orElse(release);
        }
        return withShim(release, spark);
    }

    private static Bundle.Resolved withShim(PluginRelease release, Version spark) {
        Version shim = shims(release.jar()).stream()
                .filter(each -> each.line().equals(spark.line()))
                .min(Comparator.comparingInt(each -> Math.abs(each.patch() - spark.patch())))
                .orElseThrow(() -> Unavailable.skip(
                        Unavailable.Want.ARTIFACT,
                        release + " has no shim for Spark " + spark.line()
                                + ", and the Maven repositories have no release that does."));
        if (shim.equals(spark)) {
            return release.resolved(List.of(), Map.of());
        }
        String provider =
                "com.nvidia.spark.rapids.shims.spark" + shim.text().replace(".", "") + ".SparkShimServiceProvider";
        return release.resolved(
                List.of(release + " does not support Spark " + spark + ", so its shim for " + shim + " is forced"),
                Map.of(FORCED_SHIM, provider));
    }

    private static List<Version> shims(Path jar) {
        List<Version> shims = new ArrayList<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            zip.stream()
                    .map(entry -> SHIM.matcher(entry.getName()))
                    .filter(Matcher::matches)
                    .forEach(shim -> Version.parse(shim.group(1) + "." + shim.group(2) + "." + shim.group(3))
                            .ifPresent(shims::add));
        } catch (IOException e) {
            throw AssayException.infrastructure(jar + " is damaged; delete it", e);
        }
        return shims;
    }
}
