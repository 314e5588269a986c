package io.sparkassay.work.stream;

import io.sparkassay.config.AssayException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.CRC32C;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Writes a plan's events to a topic in turn over its partitions, on a thread of its own. */
final class EventFeed implements AutoCloseable {
    private static final String WHAT = "the writing of events";
    private static final int TICKS_A_SECOND = 10;

    private final Topic topic;
    private final EventPlan plan;
    private final TaxiEvents events;
    private final KafkaProducer<byte[], byte[]> producer;
    private final CRC32C checksum = new CRC32C();
    private final AtomicReference<@Nullable Exception> refusal = new AtomicReference<>();
    private CompletableFuture<?> writing = CompletableFuture.completedFuture(0);
    private volatile int sent;

    EventFeed(Topic topic, EventPlan plan) {
        this.topic = topic;
        this.plan = plan;
        this.events = new TaxiEvents(plan);
        int millis = (int) topic.patience().toMillis();
        Map<String, Object> settings = topic.clientSettings();
        settings.put("request.timeout.ms", millis / 2);
        settings.putIfAbsent("delivery.timeout.ms", millis);
        settings.putIfAbsent("max.block.ms", millis);
        settings.putIfAbsent("batch.size", 256 * 1024);
        // A first request that a new partition turns away must not be overtaken by the second.
        settings.putIfAbsent("max.in.flight.requests.per.connection", 1);
        this.producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Starts writing the events up to this number, and then perhaps the closing event. */
    void start(int upTo, boolean thenClose) {
        writing = CompletableFuture.runAsync(() -> write(upTo, thenClose), work -> {
            Thread thread = new Thread(work, "assay-feed");
            thread.setDaemon(true);
            thread.start();
        });
    }

    /** Whether the broker has acknowledged all that was started. Throws what stopped the writing. */
    boolean isDone() {
        if (!writing.isDone()) {
            return false;
        }
        try {
            writing.join();
            return true;
        } catch (CompletionException e) {
            throw e.getCause() instanceof AssayException ours ? ours : e;
        }
    }

    int sent() {
        return sent;
    }

    String checksum() {
        return HexFormat.of().toHexDigits((int) checksum.getValue());
    }

    private void write(int upTo, boolean thenClose) {
        Integer rate = plan.perSecond();
        // Small ticks keep the partitions level, on which the handling of late events relies.
        int tick = rate == null ? plan.count() : Math.max(1, Math.min(rate / TICKS_A_SECOND, plan.batchLimit() / 2));
        long began = System.nanoTime();
        int first = sent;
        try {
            while (sent < upTo) {
                if (rate != null) {
                    long due = began + TimeUnit.SECONDS.toNanos(sent - first) / rate;
                    LockSupport.parkNanos(due - System.nanoTime());
                }
                for (int i = Math.min(tick, upTo - sent); i > 0; i--) {
                    send(events.next());
                }
                flush();
            }
            if (thenClose) {
                send(events.closing());
                flush();
            }
        } catch (KafkaException | IllegalStateException e) {
            throw topic.failure(WHAT, e);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the error.
    private void send(String event) {
        throwIfRefused();
        byte[] value = event.getBytes(StandardCharsets.UTF_8);
        checksum.update(value);
        int number = sent;
        producer.send(new ProducerRecord<>(topic.name(), number % plan.partitions(), null, value), (unused, error) -> {
            if (error != null) {
                refusal.compareAndSet(null, error);
            }
        });
        sent = number + 1;
    }

    private void flush() {
        producer.flush();
        throwIfRefused();
    }

    private void throwIfRefused() {
        Exception error = refusal.get();
        if (error != null) {
            throw topic.failure(WHAT, error);
        }
    }

    /** The writing thread ends at its next event. */
    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
