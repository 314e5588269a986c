package io.sparkassay.work.stream;

import io.sparkassay.config.KafkaSettings;
import io.sparkassay.config.Run;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The broker of this run: the user's, or one that we start once and replace if it dies. */
public final class Brokers {
    private static volatile @Nullable Broker started;
    private static String startedAs = "";

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(Brokers::stop, "assay-broker"));
    }

    private record UsersBroker(
            String bootstrapServers, String bootstrapServersForSpark, Map<String, String> clientSettings)
            implements Broker {
        @Override
        public String name() {
            return "Your Kafka";
        }
    }

    private Brokers() {}

    public static synchronized Broker shared() {
        KafkaSettings kafka = Run.current().settings().kafka();
        String servers = kafka.bootstrapServers();
        if (servers != null) {
            return new UsersBroker(
                    servers, Objects.requireNonNullElse(kafka.sparkBootstrapServers(), servers), kafka.settings());
        }
        Broker broker = started;
        String kind = kafka.image() + " " + kafka.version();
        if (broker == null || !kind.equals(startedAs) || broker.causeOfDeath().isPresent()) {
            stop();
            String image = kafka.image();
            broker = image == null ? LocalBroker.start(kafka.version()) : LocalBroker.startIn(image);
            startedAs = kind;
            started = broker;
        }
        return broker;
    }

    private static void stop() {
        Broker broker = started;
        if (broker != null) {
            broker.close();
        }
    }
}
