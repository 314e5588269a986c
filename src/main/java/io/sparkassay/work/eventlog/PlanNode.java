package io.sparkassay.work.eventlog;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.List;

/** An operator of a logged plan, with the ids of the accumulators that hold its metrics. */
record PlanNode(
        @JsonProperty("nodeName") String name,
        @JsonProperty("simpleString") String details,
        List<Metric> metrics,
        List<PlanNode> children) {
    record Metric(String name, long accumulatorId, String metricType) {}

    /** This and all below it, parents first. What is reused is listed at each use. */
    List<PlanNode> all() {
        List<PlanNode> all = new ArrayList<>(List.of(this));
        for (int i = 0; i < all.size(); i++) {
            all.addAll(all.get(i).children);
        }
        return all;
    }
}
