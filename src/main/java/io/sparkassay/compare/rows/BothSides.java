package io.sparkassay.compare.rows;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiFunction;
import java.util.function.Function;

/** One thing for each side. */
public record BothSides<T>(T reference, T candidate) {
    public <R> BothSides<R> map(Function<T, R> change) {
        return new BothSides<>(change.apply(reference), change.apply(candidate));
    }

    public <U, R> BothSides<R> with(BothSides<U> others, BiFunction<T, U, R> change) {
        return new BothSides<>(change.apply(reference, others.reference), change.apply(candidate, others.candidate));
    }

    /** Like {@link #map}, with the two servers working at the same time. */
    public <R> BothSides<R> atOnce(Function<T, R> work) {
        CompletableFuture<R> ofCandidate = CompletableFuture.supplyAsync(() -> work.apply(candidate), task -> {
            Thread thread = new Thread(task, "assay-compare");
            thread.setDaemon(true);
            thread.start();
        });
        R ofReference = work.apply(reference);
        try {
            return new BothSides<>(ofReference, ofCandidate.join());
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    public <U, R> BothSides<R> atOnce(BothSides<U> others, BiFunction<T, U, R> work) {
        return with(others, Map::entry).atOnce(side -> work.apply(side.getKey(), side.getValue()));
    }

    /** The part of each side. Empty unless both sides have one. */
    public <R> Optional<BothSides<R>> flatten(Function<T, Optional<R>> part) {
        return part.apply(reference)
                .flatMap(ours -> part.apply(candidate).map(theirs -> new BothSides<>(ours, theirs)));
    }

    public boolean same() {
        return reference.equals(candidate);
    }
}
