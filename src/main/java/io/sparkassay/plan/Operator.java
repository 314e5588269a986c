package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One operator of a physical plan.
 *
 * @param name such as HashAggregate, or "Scan parquet"
 * @param details its arguments, where the plan shows them. They hold the user's own strings and names
 * @param note what an accelerator appended to the plan about it
 * @param line its line in the plan's text, from 0, or -1 if it is not in that text
 * @param parent the operator that takes its output
 */
public record Operator(
        String name,
        String details,
        String note,
        int line,
        boolean inSubquery,
        @Nullable Operator parent) {
    /** What a plan draws between the scan of a cache and the plan that fills the cache. */
    static final String CACHE = "InMemoryRelation";

    private static final Pattern WRAPPER = Pattern.compile("\\w*QueryStage|WholeStageCodegen|InputAdapter");

    /** The name of the first operator above it that is no mere wrapper, or "". */
    String consumer() {
        return parent == null ? "" : WRAPPER.matcher(parent.name).matches() ? parent.consumer() : parent.name;
    }

    /** The exchange that ends its stage, which may be itself. The last stage has none. */
    Optional<Operator> stage() {
        return name.contains("Exchange")
                ? Optional.of(this)
                : Optional.ofNullable(parent).flatMap(Operator::stage);
    }

    /** The line of the cached relation whose plan it is part of, or -1 if it is part of the query itself. */
    int cache() {
        return parent == null ? -1 : parent.name.equals(CACHE) ? parent.line : parent.cache();
    }

    boolean inCache() {
        return cache() >= 0;
    }

    /** Its name without any accelerator's mark, such as Project for GpuProject. */
    String plainName() {
        return Accelerator.all().stream()
                .map(accelerator -> accelerator.plans().plainName(name))
                .min(Comparator.comparingInt(String::length))
                .orElse(name);
    }

    Operator offPlan() {
        return new Operator(name, details, note, -1, inSubquery, parent);
    }

    Operator with(String moreDetails, String newNote) {
        return new Operator(name, moreDetails, newNote, line, inSubquery, parent);
    }
}
