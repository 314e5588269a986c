package io.sparkassay.runtime;

import io.sparkassay.config.Run;
import java.util.List;
import java.util.Map;

/** An accelerator whose processes each take a pool of a GPU's memory when they start. */
public interface GpuPlugin {
    /** One thing that the plugin needs of a card, and what to do where that is not so. */
    record Fitness(String subject, boolean fits, String finding, String fix) {}

    /** The settings with which so many processes fit on the first card, or none if the user has sized the pool. */
    Map<String, String> share(int processes, List<GpuCard> cards, Map<String, String> asked);

    boolean takesWholeGpu(Map<String, String> settings);

    /** Holds the card against the jar that this Spark would run with, which is downloaded if need be. */
    List<Fitness> fitness(Run run, Version spark, GpuCard card);
}
