package io.sparkassay.config;

import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where streaming scenarios get their events.
 *
 * @param bootstrapServers the user's own Kafka; without it, we start a broker
 * @param sparkBootstrapServers the same Kafka as Spark's machines reach it, if that differs
 * @param settings Kafka client properties, for us and for Spark
 * @param image runs the broker that we start in a container, with the jars in its /opt/kafka/libs
 * @param version the release of the broker that we start from Maven artifacts
 * @param timeoutSeconds how long a silent broker is waited for
 */
public record KafkaSettings(
        @Nullable String bootstrapServers,
        @Nullable String sparkBootstrapServers,
        Map<String, String> settings,
        @Nullable String image,
        String version,
        long seed,
        int timeoutSeconds) {
    private static final Pattern FROM_ENVIRONMENT = Pattern.compile("\\$\\{env:(\\w+)}");

    public KafkaSettings {
        Settings.requirePositive("kafka.timeoutSeconds", timeoutSeconds);
        if (bootstrapServers == null && (sparkBootstrapServers != null || !settings.isEmpty())) {
            throw AssayException.badInput("kafka.settings and kafka.sparkBootstrapServers describe your own Kafka. "
                    + "Name it in kafka.bootstrapServers.");
        }
        if (bootstrapServers != null && image != null) {
            throw AssayException.badInput(
                    "Give kafka.bootstrapServers for your own Kafka or kafka.image for ours, not both.");
        }
        Secrets.rememberAmong(settings);
    }

    /** The client properties, with each <code>${env:NAME}</code> filled in. Only a run that streams needs them set. */
    public Map<String, String> clientSettings(Map<String, String> environment) {
        Map<String, String> filled = new TreeMap<>();
        settings.forEach((key, value) ->
                filled.put(key, FROM_ENVIRONMENT.matcher(value).replaceAll(variable -> {
                    String given = environment.get(variable.group(1));
                    if (given == null || given.isEmpty()) {
                        throw AssayException.badInput(
                                "kafka.settings takes " + key + " from " + variable.group(1) + ", which is not set.");
                    }
                    if (Secrets.isSecretKey(key)) {
                        Secrets.remember(given);
                    }
                    // In a JAAS line, the value stands between quotes.
                    return Matcher.quoteReplacement(
                            key.endsWith("jaas.config") && !variable.group().equals(value)
                                    ? given.replaceAll("[\\\\\"]", "\\\\$0")
                                    : given);
                })));
        Secrets.rememberAmong(filled);
        return filled;
    }
}
