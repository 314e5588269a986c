package io.sparkassay.plan;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Findings about the shape of a plan. */
public final class ShapeFindings {
    private ShapeFindings() {}

    record Shape(long projections, List<String> otherOperators) implements Evidence {}

    public static Finding shape(OneProjection shape) {
        List<String> others =
                shape.others().stream().map(Operator::name).distinct().toList();
        String summary = shape.holds()
                ? "The plan is one projection over a scan, with no join or shuffle."
                : "The plan must be one projection over a scan, but has " + shape.projections()
                        + (shape.projections() == 1 ? " projection" : " projections")
                        + (others.isEmpty() ? "" : " and " + String.join(", ", others)) + ".";
        Set<Integer> lines = shape.others().stream().map(Operator::line).collect(Collectors.toSet());
        return Finding.claim(Topic.QUERY, shape.holds(), summary, new Shape(shape.projections(), others))
                .showing(new Block.Code("Plan", shape.plan().text(), lines));
    }
}
