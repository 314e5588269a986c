package io.sparkassay.timing;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.probe.resources.ExecutorSpan;
import io.sparkassay.work.eventlog.EventLog;
import io.sparkassay.work.eventlog.LoggedRuns;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** What a logged run had to work with. */
final class LoggedSetup {
    private static final String NODE_TYPE = "spark.databricks.clusterUsageTags.clusterNodeType";

    private LoggedSetup() {}

    /** A resource that differs between the runs shows each of its values. */
    static Setup of(LoggedRuns runs) {
        Map<String, Set<String>> values = new TreeMap<>();
        runs.logs()
                .forEach(log -> resources(log, runs.engine().accelerator())
                        .forEach((name, value) -> values.computeIfAbsent(name, key -> new LinkedHashSet<>())
                                .add(value)));
        Map<String, String> resources = new TreeMap<>();
        values.forEach((name, each) -> resources.put(name, String.join(" or ", each)));
        Map<String, String> settings = new TreeMap<>(runs.logs().get(0).settings());
        runs.logs().get(0).executions().forEach(execution -> settings.putAll(execution.sessionSettings()));
        return new Setup(resources, SetupReader.of(settings, Map.of()).settings());
    }

    private static Map<String, String> resources(EventLog log, Accelerator accelerator) {
        Map<String, String> resources =
                new TreeMap<>(SetupReader.of(log.settings(), Map.of()).resources());
        resources.put("Spark", log.sparkVersion());
        Optional.ofNullable(log.settings().get(NODE_TYPE)).ifPresent(type -> resources.put("machine type", type));
        List<ExecutorSpan> atOnce = ExecutorSpan.mostAtOnce(log.executors());
        if (!atOnce.isEmpty()) {
            int inAll = log.executors().stream().mapToInt(ExecutorSpan::cores).sum();
            int most = atOnce.stream().mapToInt(ExecutorSpan::cores).sum();
            resources.put(Setup.CORES, inAll + (most < inAll ? " (" + most + " at once)" : ""));
            resources.put(
                    "machines",
                    String.valueOf(
                            atOnce.stream().map(ExecutorSpan::host).distinct().count()));
        }
        int gpus = atOnce.stream().mapToInt(ExecutorSpan::gpus).sum();
        if (accelerator.needsGpu() && gpus > 0) {
            resources.put("GPUs", String.valueOf(gpus));
        }
        return resources;
    }
}
