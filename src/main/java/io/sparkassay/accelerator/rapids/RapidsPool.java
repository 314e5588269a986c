package io.sparkassay.accelerator.rapids;

import io.sparkassay.lint.Conf;
import io.sparkassay.lint.Fix;
import io.sparkassay.lint.Problem;
import io.sparkassay.lint.ValueType;
import io.sparkassay.runtime.GpuCard;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The device memory that RAPIDS takes at start-up: all that is free, and it refuses less than a quarter of the card. */
final class RapidsPool {
    static final String KIND = "spark.rapids.memory.gpu.pool";
    static final double LEAST_SHARE = 0.25;

    /** The bytes of device memory that RAPIDS leaves outside its pool. */
    static final long RESERVE = 640L << 20;

    private static final String SIZE = "spark.rapids.memory.gpu.allocSize";
    private static final String SHARE_OF_FREE = "spark.rapids.memory.gpu.allocFraction";

    private static final String LEAST = "spark.rapids.memory.gpu.minAllocFraction";
    private static final String MOST = "spark.rapids.memory.gpu.maxAllocFraction";

    /** Room for a process's CUDA context and kernels. */
    private static final long CONTEXT = 512L << 20;

    private static final Pattern TOO_SMALL =
            Pattern.compile("The pool allocation of .*gpu.free: ([\\d.]+).*minAllocFraction");

    private RapidsPool() {}

    static boolean takesAll(Map<String, String> settings) {
        return !settings.containsKey(SIZE)
                && !settings.containsKey(SHARE_OF_FREE)
                && !"NONE".equalsIgnoreCase(settings.get(KIND));
    }

    /** An exact size, because a share of what is free would give the second process less than the first. */
    static Map<String, String> share(int processes, List<GpuCard> cards, Map<String, String> asked) {
        if (!takesAll(asked)) {
            return Map.of();
        }
        long each = cards.stream()
                .limit(1)
                .filter(GpuCard::showsItsMemory)
                .mapToLong(card -> card.freeBytes() / processes - RESERVE - CONTEXT)
                .sum();
        // Without a pool, each process takes memory as it needs it.
        return each < RESERVE ? Map.of(KIND, "NONE") : Map.of(SIZE, (each >> 20) + "m");
    }

    /** The shares with which RAPIDS refuses to start on any card. */
    static List<Problem> problems(Conf conf) {
        List<Problem> problems = Stream.of(SHARE_OF_FREE, LEAST, MOST)
                .filter(key ->
                        share(conf, key).filter(share -> share < 0 || share > 1).isPresent())
                .map(key -> Problem.error(
                        "pool-share",
                        key,
                        key + " is a share of the GPU's memory, and RAPIDS refuses one outside 0 to 1.",
                        Fix.delete(List.of(key))))
                .toList();
        if (!problems.isEmpty() || conf.has(SIZE) || conf.is(KIND, "NONE")) {
            return problems;
        }
        double least = share(conf, LEAST).orElse(LEAST_SHARE);
        return share(conf, SHARE_OF_FREE)
                .filter(share -> share <= least)
                .map(share -> Problem.error(
                        "pool-share",
                        SHARE_OF_FREE,
                        "The pool is " + share
                                + " of the GPU's free memory, and RAPIDS refuses to start with less than " + LEAST
                                + ", which is " + least + " of all of it.",
                        Fix.write(LEAST, 0)))
                .filter(unused -> least > 0)
                .stream()
                .toList();
    }

    private static Optional<Double> share(Conf conf, String key) {
        return conf.text(key).filter(ValueType.NUMBER::accepts).map(Double::valueOf);
    }

    static Optional<String> shortageIn(String log) {
        return TOO_SMALL
                .matcher(log)
                .results()
                .findFirst()
                .map(found -> "RAPIDS wants a quarter of the GPU's memory, and only " + found.group(1)
                        + " MiB is free. nvidia-smi lists the processes that hold the rest.");
    }
}
