package io.sparkassay.probe.host;

import io.sparkassay.config.AssayException;
import io.sparkassay.probe.Ticker;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Samples one source on a thread of its own. A source that fails is tried again, and its samples are kept. */
final class HostSampler implements AutoCloseable {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private final HostSource source;
    private final double intervalSeconds;
    private final DoubleSupplier clock;
    private final ScheduledExecutorService thread = Ticker.thread("host-monitor");
    private final List<HostSample> samples = new ArrayList<>();
    private @Nullable String problem;
    private long cpuNanos;

    HostSampler(HostSource source, double intervalSeconds, DoubleSupplier clock) {
        this.source = source;
        this.intervalSeconds = intervalSeconds;
        this.clock = clock;
        Ticker.repeat(thread, intervalSeconds, intervalSeconds, this::sample);
    }

    /** Takes an extra sample, so that a phase shorter than the interval has its own first and last. */
    void sampleNow(double patienceSeconds) {
        Future<?> sample = thread.submit(this::sample);
        try {
            sample.get(Ticker.duration(patienceSeconds).toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException | ExecutionException e) {
            sample.cancel(false);
            note("a sample did not come within the time-out");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    synchronized Timeline timeline(List<Phase> phases) {
        return new Timeline(
                source.method(),
                source.givesPeaksOnly(),
                intervalSeconds,
                clock.getAsDouble(),
                List.copyOf(samples),
                phases,
                problem,
                cpuNanos / 1e9);
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private void sample() {
        long before = THREADS.getCurrentThreadCpuTime();
        try {
            keep(source.read(), before);
        } catch (AssayException e) {
            note(String.valueOf(e.getMessage()));
        } catch (RuntimeException | LinkageError e) {
            note(e.toString());
        }
    }

    private synchronized void keep(Map<String, Map<HostMetric, Double>> processes, long cpuBefore) {
        // The first sample loads classes and native code, which says nothing about the cost of going on.
        cpuNanos += samples.isEmpty() ? 0 : THREADS.getCurrentThreadCpuTime() - cpuBefore;
        double now = clock.getAsDouble();
        processes.forEach((name, values) -> samples.add(new HostSample(now, name, values)));
    }

    private synchronized void note(String trouble) {
        problem = trouble;
    }
}
