package io.sparkassay.timing;

import io.sparkassay.config.Role;
import java.util.List;

/** Measurements that can be taken up again until a claim is decided. */
public interface Experiment {
    /** Measures the least that a verdict needs. */
    void begin();

    /** Goes on until the claim is proved or refuted, or the budget or the maximum is reached. */
    void settle(Claim claim);

    Ratio ratio();

    Runs runs(Role role);

    /** The ratio in each pair of fresh servers, if that is what it timed. */
    default List<Double> pairRatios() {
        return List.of();
    }
}
