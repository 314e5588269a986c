package io.sparkassay.connect;

import io.sparkassay.config.AssayException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.spark.sql.connect.SparkSession;
import org.jspecify.annotations.Nullable;

/** Ends a session's calls on time, even when the server does not cooperate. */
final class Interruption {
    private static final Duration GRACE = Duration.ofSeconds(8);

    private final SparkSession spark;
    private final AtomicInteger calls = new AtomicInteger();
    private volatile @Nullable AssayException expired;
    private volatile CompletableFuture<?> deadline = new CompletableFuture<>();

    Interruption(SparkSession spark) {
        this.spark = spark;
    }

    void enter(String what) {
        throwIfExpired(what);
        calls.incrementAndGet();
    }

    void leave() {
        calls.decrementAndGet();
    }

    void throwIfExpired(String what) {
        AssayException reason = expired;
        if (reason != null) {
            throw new AssayException(reason.kind(), reason.getMessage() + " Interrupted: " + what, null);
        }
    }

    void expire(AssayException reason) {
        expired = reason;
        CompletableFuture<?> hangUp = hangUpAfter(GRACE, () -> calls.get() > 0);
        // Repeated, because a query that is still on its way misses the first interrupt.
        do {
            quietly(spark::interruptAll);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
        } while (calls.get() > 0 && !hangUp.isDone());
    }

    void expireAfter(Duration limit, Supplier<AssayException> reason) {
        deadline.cancel(false);
        deadline = CompletableFuture.runAsync(
                () -> expire(reason.get()), CompletableFuture.delayedExecutor(limit.toMillis(), TimeUnit.MILLISECONDS));
    }

    <T> T within(Duration limit, String complaint, Supplier<T> work) {
        AtomicBoolean late = new AtomicBoolean();
        CompletableFuture<?> hangUp = hangUpAfter(limit, () -> !late.getAndSet(true));
        try {
            return work.get();
        } catch (AssayException e) {
            throw late.get() ? AssayException.infrastructure(complaint) : e;
        } finally {
            hangUp.cancel(false);
        }
    }

    void close() {
        deadline.cancel(false);
        if (spark.client().channel().isShutdown()) {
            // We have hung up, and each farewell would only go through its retries.
            return;
        }
        CompletableFuture<?> hangUp = hangUpAfter(GRACE, () -> true);
        quietly(spark::interruptAll);
        quietly(spark::close);
        hangUp.cancel(false);
        spark.client().channel().shutdownNow();
    }

    private CompletableFuture<?> hangUpAfter(Duration delay, Supplier<Boolean> stillNeeded) {
        return CompletableFuture.runAsync(
                () -> {
                    if (stillNeeded.get()) {
                        spark.client().channel().shutdownNow();
                    }
                },
                CompletableFuture.delayedExecutor(delay.toMillis(), TimeUnit.MILLISECONDS, Runnable::run));
    }

    private static void quietly(Runnable farewell) {
        try {
            farewell.run();
        } catch (Exception e) {
            // A server that is gone has nothing left to interrupt or release, and 3.5 cannot release a session.
        }
    }
}
