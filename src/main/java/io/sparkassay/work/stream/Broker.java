package io.sparkassay.work.stream;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** A Kafka cluster, wherever it runs. {@link Brokers} chooses one. */
public interface Broker extends AutoCloseable {
    /** What it is, for messages and the report: "Kafka 4.1.2 in a local process". */
    String name();

    /** Its address from this machine. */
    String bootstrapServers();

    /** Its address from Spark's machines. */
    default String bootstrapServersForSpark() {
        return bootstrapServers();
    }

    /** How long it may take to answer. */
    Duration patience();

    /** Client properties, such as those for TLS and SASL. */
    default Map<String, String> clientSettings() {
        return Map.of();
    }

    /** Why it ended, if we can see that it did. */
    default Optional<String> causeOfDeath() {
        return Optional.empty();
    }

    /** Stops it if we started it. */
    @Override
    default void close() {}
}
