package io.sparkassay.work.application;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Gap.Reason;
import io.sparkassay.guard.shadow.Shadow;
import io.sparkassay.plan.Operator;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.work.DataSet;
import io.sparkassay.work.NativeScans;
import io.sparkassay.work.Refusals;
import io.sparkassay.work.ShadowOutputs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a side's shadow held when an application ended. */
record ShadowedRun(List<DataSet> outputs, Shadow.Bypasses bypasses, Shadow.Services services) {
    private static final int MOST_NAMED = 5;

    static ShadowedRun of(ShadowFolder shadow) {
        return new ShadowedRun(
                ShadowOutputs.of(shadow.changes(), Path.of("").toAbsolutePath()), shadow.bypasses(), shadow.services());
    }

    /** Why the job was stopped, or may have read other files than the side sees, so that neither its results nor its errors count. */
    Optional<Gap> misreading(Accelerator accelerator, Stream<Operator> operators) {
        Optional<Gap> refusal = Refusals.gap("The job", services);
        if (refusal.isPresent()) {
            return refusal;
        }
        if (!bypasses.read().isEmpty()) {
            return Optional.of(new Gap(
                    Reason.OUTSIDE_SHADOW,
                    "The job's Python read " + named(bypasses.read())
                            + " without Spark, and so did not see what the side has there."
                            + " Give it a path that is relative, or under ${output}."));
        }
        return NativeScans.gap(accelerator, bypasses.listed())
                .filter(gap -> operators.map(Operator::name).anyMatch(accelerator.plans()::scansNatively));
    }

    Optional<Finding> realWrites() {
        List<Object> all = new ArrayList<>(services.written());
        all.addAll(bypasses.written());
        return Optional.of(all)
                .filter(targets -> !targets.isEmpty())
                .map(
                        targets -> Finding.note(
                                Topic.QUERY,
                                "The job really changed " + named(targets) + "."
                                        + (bypasses.written().isEmpty()
                                                ? ""
                                                : " Without Spark, only a path that is relative or under ${output} is the side's own.")));
    }

    private static String named(List<?> paths) {
        return paths.stream().limit(MOST_NAMED).map(Object::toString).collect(Collectors.joining(", "))
                + (paths.size() > MOST_NAMED ? " and " + (paths.size() - MOST_NAMED) + " more" : "");
    }
}
