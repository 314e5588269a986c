package io.sparkassay.accelerator.comet;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.accelerator.PlanDialect;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Run;
import io.sparkassay.runtime.Version;
import io.sparkassay.runtime.resolve.Bundle;
import io.sparkassay.runtime.resolve.PluginRelease;
import io.sparkassay.runtime.resolve.PluginSource;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** Native code on the CPU, which is never called a GPU. The charts do not deploy it. */
public final class Comet implements Accelerator, PluginSource {
    private static final String SWITCH = "spark.comet.enabled";

    /** The release that we tested on each line of Spark. */
    private static final Map<String, String> TESTED = Map.of("3.5", "0.12.0", "4.1", "1.2.0");

    @Override
    public String name() {
        return "Comet";
    }

    @Override
    public String pluginClass() {
        return "org.apache.spark.CometPlugin";
    }

    @Override
    public Map<String, String> switched(boolean on) {
        return Map.of(SWITCH, String.valueOf(on));
    }

    @Override
    public PlanDialect plans() {
        return new CometPlans();
    }

    @Override
    public boolean ownsKey(String key) {
        return key.startsWith("spark.comet.");
    }

    @Override
    public boolean isSessionKey(String key) {
        return ownsKey(key) && !key.startsWith("spark.comet.memoryOverhead");
    }

    @Override
    public Map<Part, Pattern> switches() {
        return Map.of(
                Part.EXPRESSION, Pattern.compile("spark\\.comet\\.expression\\.(\\w+)\\.enabled"),
                Part.OPERATOR, Pattern.compile("spark\\.comet\\.exec\\.(\\w+)\\.enabled"),
                Part.SCAN, Pattern.compile("spark\\.comet\\.(scan)\\.enabled"));
    }

    @Override
    public boolean ownsClass(String className) {
        return className.matches("org\\.apache\\..*Comet\\w+");
    }

    @Override
    public boolean ownsJar(String fileName) {
        return fileName.startsWith("comet-spark");
    }

    @Override
    public Map<String, String> settings() {
        return Map.ofEntries(
                Map.entry("spark.plugins", pluginClass()),
                Map.entry("spark.shuffle.manager", "org.apache.spark.sql.comet.execution.shuffle.CometShuffleManager"),
                Map.entry("spark.memory.offHeap.enabled", "true"),
                Map.entry("spark.memory.offHeap.size", "2g"),
                Map.entry(SWITCH, "true"));
    }

    @Override
    public Bundle plugin(Run run, Version spark) {
        String chosen = run.settings().spark().cometVersion();
        String module = "org.apache.datafusion:comet-spark-spark" + spark.line() + "_" + spark.scala();
        return Bundle.cached(
                run,
                "comet-" + Objects.requireNonNullElse(chosen, "auto") + "-spark-" + spark.line(),
                artifacts -> PluginRelease.choose(artifacts, module, chosen, TESTED.get(spark.line()))
                        .resolved(List.of(), Map.of()));
    }

    @Override
    public List<String> keys(Cache cache, List<Path> classPath) {
        return CometKeys.in(classPath, cache);
    }

    @Override
    public String toString() {
        return name();
    }
}
