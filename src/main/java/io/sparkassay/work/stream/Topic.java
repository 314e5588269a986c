package io.sparkassay.work.stream;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Secrets;
import io.sparkassay.connect.Session;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** A topic of our own making, under a name that nobody else has. Closing it deletes it, and nothing else. */
final class Topic implements AutoCloseable {
    private final Broker broker;
    private final Admin admin;
    private final String name = "spark-assay-" + UUID.randomUUID();
    private final int partitions;
    private final Duration patience;
    private final Thread onInterrupt = new Thread(this::remove, "assay-topic");
    private volatile boolean unreachable;

    private Topic(Broker broker, int partitions) {
        this.broker = broker;
        this.partitions = partitions;
        this.patience = broker.patience();
        try {
            this.admin = Admin.create(clientSettings());
        } catch (KafkaException e) {
            throw AssayException.badInput(broker.name() + " at " + broker.bootstrapServers()
                    + " cannot be used. Check kafka.bootstrapServers and kafka.settings: " + rootMessage(e));
        }
    }

    static Topic create(Broker broker, int partitions) {
        Topic topic = new Topic(broker, partitions);
        try {
            NewTopic wanted = new NewTopic(topic.name, Optional.of(partitions), Optional.empty());
            topic.await(
                    "creating a topic",
                    topic.admin.createTopics(List.of(wanted)).all());
            // Ctrl-C must not leave a topic on the user's Kafka.
            Runtime.getRuntime().addShutdownHook(topic.onInterrupt);
            return topic;
        } catch (AssayException e) {
            topic.admin.close(Duration.ZERO);
            throw e;
        }
    }

    String name() {
        return name;
    }

    Map<String, Object> clientSettings() {
        Map<String, Object> settings = new HashMap<>(timeouts());
        settings.putAll(broker.clientSettings());
        settings.put("bootstrap.servers", broker.bootstrapServers());
        return settings;
    }

    /** The options of Spark's Kafka source, which by default would wait minutes for a broker that is gone. */
    Map<String, String> sparkOptions() {
        Map<String, String> options = new HashMap<>();
        timeouts().forEach((key, value) -> options.put("kafka." + key, value));
        broker.clientSettings().forEach((key, value) -> options.put("kafka." + key, value));
        options.put("kafka.bootstrap.servers", broker.bootstrapServersForSpark());
        options.put("kafka.allow.auto.create.topics", "false");
        options.put("subscribe", name);
        options.put("startingOffsets", "earliest");
        options.put("fetchOffset.numRetries", "1");
        options.put("kafkaConsumer.pollTimeoutMs", String.valueOf(patience.toMillis()));
        return options;
    }

    /** Spark prints a source's options in its plans, which its UI shows and its event log keeps. */
    void hideCredentialsIn(Session session) {
        if (broker.clientSettings().keySet().stream().anyMatch(Secrets::isSecretKey)) {
            // Some plans print them as options, and some as plain text.
            alsoRedact(session, "spark.sql.redaction.options.regex", "jaas\\.config|keystore\\.key");
            alsoRedact(
                    session,
                    "spark.sql.redaction.string.regex",
                    "(?s)(?<=\\.(?:jaas\\.config|password|keystore\\.key|secret) -> ).*?(?=, [\\w.]+ -> |\\),)");
        }
    }

    private static void alsoRedact(Session session, String setting, String ours) {
        String theirs = session.setting(setting).orElse("");
        if (!theirs.contains(ours)) {
            session.set(setting, theirs.isEmpty() ? ours : theirs + "|" + ours);
        }
    }

    private Map<String, String> timeouts() {
        String millis = String.valueOf(patience.toMillis());
        return Map.of("default.api.timeout.ms", millis, "request.timeout.ms", millis);
    }

    Duration patience() {
        return patience;
    }

    /** What the broker itself says that each partition holds. */
    Map<Integer, Long> endOffsets() {
        Map<TopicPartition, OffsetSpec> latest = IntStream.range(0, partitions)
                .boxed()
                .collect(Collectors.toMap(number -> new TopicPartition(name, number), number -> OffsetSpec.latest()));
        return await("a request for offsets", admin.listOffsets(latest).all()).entrySet().stream()
                .collect(Collectors.toMap(
                        end -> end.getKey().partition(), end -> end.getValue().offset()));
    }

    void requireBrokerAlive(String during) {
        broker.causeOfDeath().ifPresent(cause -> {
            throw AssayException.infrastructure(broker.name() + " died during " + during + ". " + cause);
        });
    }

    AssayException failure(String during, Throwable cause) {
        requireBrokerAlive(during);
        String where = broker.name() + " at " + broker.bootstrapServers();
        if (cause instanceof org.apache.kafka.common.errors.TimeoutException) {
            unreachable = true;
            return AssayException.infrastructure(where + " did not answer within " + patience.toSeconds()
                    + " seconds during " + during + ". Check that it is up, and kafka.settings for its security.");
        }
        return AssayException.infrastructure(where + " refused " + during + ": " + rootMessage(cause));
    }

    AssayException outOfSparksReach(AssayException sparkError) {
        return AssayException.infrastructure(
                "We can reach Kafka, but Spark cannot at " + broker.bootstrapServersForSpark()
                        + ". For a Spark on another "
                        + "machine, set kafka.bootstrapServers and perhaps kafka.sparkBootstrapServers",
                sparkError);
    }

    private <T> T await(String what, KafkaFuture<T> answer) {
        while (true) {
            try {
                return answer.get(200, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                requireBrokerAlive(what);
            } catch (ExecutionException e) {
                throw failure(what, e.getCause() == null ? e : e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw AssayException.timeOut("Interrupted during " + what + ".");
            }
        }
    }

    private static String rootMessage(Throwable error) {
        return error.getCause() == null ? String.valueOf(error.getMessage()) : rootMessage(error.getCause());
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(onInterrupt);
        } catch (IllegalStateException shuttingDown) {
            return;
        }
        remove();
    }

    private void remove() {
        try {
            // The data of a broker that we started goes with it.
            if (broker.causeOfDeath().isEmpty()) {
                delete();
            }
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private void delete() {
        try {
            admin.deleteTopics(List.of(name)).all().get(unreachable ? 2 : patience.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                throw AssayException.infrastructure(
                        "The topic " + name + " could not be deleted from " + broker.bootstrapServers()
                                + ", so delete it by hand",
                        e);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
