package io.sparkassay.timing;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Secrets;
import io.sparkassay.probe.Job;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.probe.Stage;
import io.sparkassay.work.Workload;
import java.net.URI;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Watches an untimed run through Spark's REST API, which knows the final plan of every statement, micro-batch and write.
 * Connect itself reports no plan for those.
 */
public final class Profiler {
    private static final String PLAN_MODE = "spark.sql.ui.explainMode";

    /** Spark 4.1's vectored Parquet reads go past its counter of bytes read, which then holds only the footers. */
    private static final String VECTORED_READS = "parquet.hadoop.vectored.io.enabled";

    private static final Map<Metric, ToLongFunction<Stage>> TOTALS = Map.of(
            Metric.ROWS_READ, Stage::inputRecords,
            Metric.BYTES_READ, Stage::inputBytes,
            Metric.BYTES_WRITTEN, Stage::outputBytes,
            Metric.SHUFFLE_READ, Stage::shuffleReadBytes,
            Metric.SHUFFLE_WRITTEN, Stage::shuffleWriteBytes,
            Metric.MEMORY_SPILLED, Stage::memorySpilledBytes,
            Metric.DISK_SPILLED, Stage::diskSpilledBytes,
            Metric.CPU, stage -> stage.cpuNanos() / 1_000_000,
            Metric.GC, Stage::gcMillis);

    private final Bench bench;

    public Profiler(Bench bench) {
        this.bench = bench;
    }

    /** One run, for the metrics and the physical and cost plans. */
    public Profile profile() {
        Watched run = watch("cost");
        String physical = run.joined(PlanDiff::physicalIn);
        return new Profile(
                run.metrics(),
                new Profile.Plans(physical, "", run.joined(PlanDiff::logicalIn)),
                run.gap().orElse(null));
    }

    /** Spark describes a run in only one way, so the logical plans take another. */
    public Profile withLogicalPlans(Profile profile) {
        Profile.Plans plans = profile.plans();
        if (!plans.logical().isEmpty()) {
            return profile;
        }
        String logical = watch("extended").joined(PlanDiff::logicalIn);
        return new Profile(
                profile.metrics(), new Profile.Plans(plans.physical(), logical, plans.cost()), profile.gap());
    }

    private Watched watch(String mode) {
        Optional<URI> ui = bench.workspace().server().ui();
        if (ui.isEmpty()) {
            return explained(mode, "the web UI of " + bench.label() + " is not known");
        }
        SparkRestApi api = new SparkRestApi(ui.get());
        bench.reset();
        int mark;
        try {
            mark = api.lastJobId();
        } catch (AssayException e) {
            return explained(mode, String.valueOf(e.getMessage()));
        }
        bench.session().with(Map.of(PLAN_MODE, mode, VECTORED_READS, "false"), bench::run);
        try {
            return read(api, mark, mode);
        } catch (AssayException e) {
            return explained(mode, String.valueOf(e.getMessage()));
        }
    }

    private Watched read(SparkRestApi api, int mark, String mode) {
        String session = bench.session().id();
        List<Stage> stages = api.stagesOf(session, mark);
        Set<Integer> jobs = api.jobs().stream()
                .filter(job -> job.id() > mark && job.belongsTo(session))
                .map(Job::id)
                .collect(Collectors.toSet());
        if (jobs.isEmpty()) {
            return explained(mode, "Spark's REST API shows no job of this run");
        }
        Map<Metric, Long> metrics = new EnumMap<>(Metric.class);
        TOTALS.forEach((metric, total) ->
                metrics.put(metric, stages.stream().mapToLong(total).sum()));
        metrics.put(
                Metric.TASKS,
                api.read("jobs")
                        .valueStream()
                        .filter(job -> jobs.contains(job.path("jobId").asInt()))
                        .mapToLong(job -> job.path("numCompletedTasks").asLong())
                        .sum());
        List<String> plans = api.read("sql?details=false&planDescription=false&length=100000")
                .valueStream()
                .filter(execution -> execution
                        .path("successJobIds")
                        .valueStream()
                        .map(JsonNode::asInt)
                        .anyMatch(jobs::contains))
                .map(execution ->
                        api.read("sql/" + execution.path("id").asLong() + "?details=false&planDescription=true"))
                .map(execution -> execution.path("planDescription").asText())
                .toList();
        return new Watched(metrics, plans, Optional.empty());
    }

    /** Without the REST API there are no metrics, but a query still has its plan from before it runs. */
    private Watched explained(String mode, String gap) {
        Workload workload = bench.workload();
        List<String> plans = workload.result().stream()
                .filter(query -> workload.statements().equals(List.of(query)))
                .map(query -> bench.session().explain(bench.workspace().resolve(query.text()), mode))
                .toList();
        return new Watched(Map.of(), plans, Optional.of(gap));
    }

    private record Watched(Map<Metric, Long> metrics, List<String> explanations, Optional<String> gap) {
        String joined(UnaryOperator<String> part) {
            return Secrets.hide(explanations.stream()
                    .map(part)
                    .filter(text -> !text.isEmpty())
                    .distinct()
                    .collect(Collectors.joining("\n\n")));
        }
    }
}
