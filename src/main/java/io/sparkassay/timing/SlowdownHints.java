package io.sparkassay.timing;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads likely causes of a slowdown from two profiles. The more telling a sign is, the earlier it comes. */
final class SlowdownHints {
    private static final int MOST_SETTINGS_NAMED = 4;

    private final Profile reference;
    private final Profile candidate;
    private final List<Setup.Pair> resources;
    private final List<Setup.Pair> settings;
    private final List<String> found = new ArrayList<>();

    private SlowdownHints(Measured reference, Measured candidate) {
        this.reference = reference.profile();
        this.candidate = candidate.profile();
        this.resources = reference.setup().resourcesBeside(candidate.setup());
        this.settings = reference.setup().settingsThatDifferFrom(candidate.setup());
    }

    /** At least one sentence, even if only to say that no cause shows. */
    public static List<String> of(Judgement judgement) {
        SlowdownHints causes = new SlowdownHints(judgement.reference(), judgement.candidate());
        causes.readResources();
        causes.readPlans();
        causes.readMetrics();
        if (causes.found.isEmpty()) {
            causes.found.add(causes.nothingShows());
        }
        return List.copyOf(causes.found);
    }

    private void readResources() {
        resources.stream()
                .filter(pair -> pair.onBothSides() && pair.differs())
                .forEach(pair -> found.add("The sides are not equally equipped: " + describe(pair) + "."));
    }

    private void readPlans() {
        String before = reference.plans().physical();
        String after = candidate.plans().physical();
        if (before.isEmpty() || after.isEmpty()) {
            return;
        }
        if (!PlanDiff.joinsIn(before).equals(PlanDiff.joinsIn(after))) {
            add(
                    "The join strategy changed from " + PlanDiff.joinsIn(before) + " to " + PlanDiff.joinsIn(after),
                    "join|cbo",
                    "spark.sql.autoBroadcastJoinThreshold");
        }
        if (PlanDiff.generatesCode(before) && !PlanDiff.generatesCode(after)) {
            add("The candidate's plan has no whole-stage code generation", "codegen", "spark.sql.codegen.wholeStage");
        }
        if (before.contains("Batched: true") && !after.contains("Batched: true") && after.contains("Batched: false")) {
            add("The candidate reads its files row by row", "vectorized", "spark.sql.parquet.enableVectorizedReader");
        }
    }

    private void readMetrics() {
        growthOf(Metric.DISK_SPILLED)
                .ifPresent(growth -> add(
                        "The candidate spills more: " + growth,
                        "memory|spill|partitions",
                        "spark.sql.shuffle.partitions"));
        growthOf(Metric.ROWS_READ)
                .or(() -> growthOf(Metric.BYTES_READ))
                .ifPresent(growth -> add(
                        "The candidate scans more: " + growth,
                        "pushdown|prun|reuse|excludedRules",
                        "spark.sql.parquet.filterPushdown"));
        growthOf(Metric.TASKS)
                .ifPresent(growth -> add(
                        "The work is cut into more pieces: " + growth,
                        "partition|adaptive\\.enabled",
                        "spark.sql.shuffle.partitions"));
        growthOf(Metric.SHUFFLE_WRITTEN)
                .ifPresent(growth -> add(
                        "The candidate shuffles more: " + growth,
                        "shuffle|compress|broadcast",
                        "spark.sql.adaptive.enabled"));
        growthOf(Metric.GC)
                .ifPresent(
                        growth -> add("The candidate is short of heap: " + growth, "memory", "spark.executor.memory"));
        change(Metric.TASKS, candidate, reference)
                .ifPresent(fall -> add(
                        "The work is cut into fewer pieces, which may leave cores idle: " + fall,
                        "partition",
                        "spark.sql.files.maxPartitionBytes"));
        if (found.isEmpty()) {
            growthOf(Metric.CPU)
                    .ifPresent(growth -> add(
                            "The same data costs more to compute: " + growth,
                            "ansi|codegen|codec",
                            "spark.sql.ansi.enabled"));
        }
    }

    private String nothingShows() {
        String gap = candidate.gap() != null ? candidate.gap() : reference.gap();
        return gap != null
                ? "No cause can be named, because " + gap + "."
                : "No cause shows in the join strategies or the task metrics, so the time goes elsewhere:"
                        + " planning, scheduling, storage or waiting.";
    }

    private Optional<String> growthOf(Metric metric) {
        return change(metric, reference, candidate);
    }

    private Optional<String> change(Metric metric, Profile smaller, Profile larger) {
        Long less = smaller.metrics().get(metric);
        Long more = larger.metrics().get(metric);
        if (less == null || more == null || !metric.grew(less, more)) {
            return Optional.empty();
        }
        return Optional.of(
                metric.label() + " went from " + valueIn(reference, metric) + " to " + valueIn(candidate, metric));
    }

    private static String valueIn(Profile profile, Metric metric) {
        return metric.format(Objects.requireNonNull(profile.metrics().get(metric)));
    }

    /** Names the settings that differ and bear on this sign, or else the one that is usually tried. */
    private void add(String sign, String relatedKeys, String usualSetting) {
        Pattern related = Pattern.compile(relatedKeys, Pattern.CASE_INSENSITIVE);
        String suspects = settings.stream()
                .filter(pair ->
                        pair.onBothSides() && related.matcher(pair.name()).find())
                .limit(MOST_SETTINGS_NAMED)
                .map(SlowdownHints::describe)
                .collect(Collectors.joining("; "));
        found.add(
                sign + (suspects.isEmpty() ? ". A setting to look at: " + usualSetting : " (" + suspects + ")") + ".");
    }

    private static String describe(Setup.Pair pair) {
        return pair.name() + " is " + pair.reference() + " on the reference and " + pair.candidate()
                + " on the candidate";
    }
}
