package io.sparkassay.work.stream;

import io.sparkassay.config.Secrets;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.ExecutedPlans;
import io.sparkassay.plan.Plan;
import io.sparkassay.plan.Planning;
import io.sparkassay.plan.Reasons;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The final plans of all of a stream's micro-batches that read events. */
public final class MicroBatchPlans {
    /** A micro-batch without events lacks this operator, and what the optimizer removes with it. */
    static final String SOURCE = "MicroBatchScan";

    private MicroBatchPlans() {}

    /** Ends a watch that began before the stream did. The plans are fetched when they are first asked for. */
    public static Supplier<List<Planning>> of(StreamRun run, ExecutedPlans watch) {
        Set<String> runIds = run.batches().stream().map(MicroBatch::runId).collect(Collectors.toSet());
        Supplier<Map<String, List<Planning>>> recorded =
                watch.endWith(description -> runIds.stream().anyMatch(description::contains));
        AtomicReference<List<Planning>> fetched = new AtomicReference<>();
        return () -> fetched.updateAndGet(known -> known == null ? of(run, recorded.get()) : known);
    }

    /**
     * Gives at least one plan, which is in doubt if that of any micro-batch is missing.
     *
     * @param recorded the plans that Spark has, by its description of their execution
     */
    static List<Planning> of(StreamRun run, Map<String, List<Planning>> recorded) {
        Set<String> missing = run.batches().stream()
                .filter(batch -> batch.events() > 0)
                .map(MicroBatch::name)
                .collect(Collectors.toSet());
        int expected = missing.size();
        List<Planning> plans = new ArrayList<>();
        recorded.forEach((description, own) -> {
            // A restart can leave a micro-batch unreported, or cut it short before its plan is final.
            boolean reported = missing.remove(MicroBatch.nameIn(description));
            own.stream().filter(each -> reported || readsEvents(each.plan())).forEach(plans::add);
        });
        if (plans.isEmpty()) {
            Plan sample = run.samplePlan()
                    .map(text -> Plan.parse(Secrets.hide(text)))
                    .filter(Plan::settled)
                    .orElse(Plan.parse(""));
            plans.add(Planning.of(sample, Reasons.UNKNOWN));
        }
        if (!missing.isEmpty()) {
            plans.set(
                    0,
                    plans.get(0)
                            .doubting("Spark's web UI does not have the plan of " + missing.size() + " of the "
                                    + Words.count(expected, "micro-batch", "micro-batches")
                                    + " that read events. It must be reachable, and spark.sql.ui.retainedExecutions"
                                    + " must be high enough to keep them all."));
        }
        return List.copyOf(plans);
    }

    private static boolean readsEvents(Plan plan) {
        return plan.settled() && plan.text().contains(SOURCE);
    }
}
