package io.sparkassay.cause;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Cuts a list down to a few items that still show something. */
public final class Shrinker {
    private Shrinker() {}

    /** Drops ever smaller runs of items. The whole list shows it, and so does what is returned. */
    public static <T> List<T> shrink(List<T> items, Predicate<List<T>> shows, BooleanSupplier mayGoOn) {
        List<T> kept = items;
        int run = (kept.size() + 1) / 2;
        while (kept.size() > 1 && run > 0 && mayGoOn.getAsBoolean()) {
            int before = kept.size();
            for (int from = 0; from < kept.size() && kept.size() == before && mayGoOn.getAsBoolean(); from += run) {
                List<T> without = Stream.concat(
                                kept.stream().limit(from), kept.stream().skip((long) from + run))
                        .toList();
                kept = shows.test(without) ? without : kept;
            }
            run = kept.size() < before ? Math.min(run, (kept.size() + 1) / 2) : run / 2;
        }
        return kept;
    }
}
