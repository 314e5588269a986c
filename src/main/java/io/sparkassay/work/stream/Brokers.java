package io.sparkassay.work.stream;

import io.sparkassay.config.KafkaSettings;
import io.sparkassay.config.Run;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The broker for a run: the user's, or one that we start once and replace if it dies. */
public final class Brokers {
    private volatile @Nullable Broker started;
    private List<Object> startedAs = List.of();

    private record UsersBroker(
            String bootstrapServers,
            String bootstrapServersForSpark,
            Map<String, String> clientSettings,
            Duration patience)
            implements Broker {
        @Override
        public String name() {
            return "Your Kafka";
        }
    }

    public Brokers() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop, "assay-broker"));
    }

    public synchronized Broker get(Run run) {
        KafkaSettings kafka = run.settings().kafka();
        String servers = kafka.bootstrapServers();
        if (servers != null) {
            return new UsersBroker(
                    servers,
                    Objects.requireNonNullElse(kafka.sparkBootstrapServers(), servers),
                    InlineKeys.of(kafka.clientSettings(System.getenv())),
                    Duration.ofSeconds(kafka.timeoutSeconds()));
        }
        Broker broker = started;
        List<Object> kind = List.of(String.valueOf(kafka.image()), kafka.version(), kafka.timeoutSeconds());
        if (broker == null || !kind.equals(startedAs) || broker.causeOfDeath().isPresent()) {
            stop();
            String image = kafka.image();
            broker = image == null ? LocalBroker.start(run) : LocalBroker.startIn(run, image);
            startedAs = kind;
            started = broker;
        }
        return broker;
    }

    private void stop() {
        Broker broker = started;
        if (broker != null) {
            broker.close();
        }
    }
}
