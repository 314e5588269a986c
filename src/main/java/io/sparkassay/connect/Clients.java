package io.sparkassay.connect;

import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.connect.SparkSession;
import org.apache.spark.sql.connect.client.RetryPolicy;
import org.apache.spark.sql.connect.client.SparkConnectClient;
import scala.Option;
import scala.concurrent.duration.FiniteDuration;

/** Builds the one client that talks to every Spark version. */
final class Clients {
    private static final int RETRIES = 4;

    private Clients() {}

    static SparkSession connect(Session.Host host) {
        Endpoint endpoint = host.endpoint();
        SparkConnectClient.Builder client = SparkConnectClient.builder()
                .host(endpoint.host())
                .port(endpoint.port())
                .userAgent("spark-assay")
                .interceptor(new ServerErrors())
                .retryPolicy(impatient());
        if (host.hasFirstConnect()) {
            client.disableReattachableExecute();
        }
        if (endpoint.tls()) {
            client.enableSsl();
        }
        if (endpoint.token() != null) {
            // As a header, because the client's own token option decides about TLS by itself.
            client.option("authorization", "Bearer " + endpoint.token());
        }
        endpoint.headers().forEach((name, value) -> {
            switch (name) {
                case "user_id" -> client.userId(value);
                case "user_agent" -> client.userAgent(value);
                case "grpc_max_message_size" -> client.grpcMaxMessageSize(Integer.parseInt(value));
                default -> client.option(name, value);
            }
        });
        return SparkSession.builder().client(client.build()).create();
    }

    /** The default policy retries a dead server for ten minutes. */
    private static RetryPolicy impatient() {
        RetryPolicy usual = RetryPolicy.defaultPolicy();
        return usual.copy(
                Option.apply(RETRIES),
                usual.initialBackoff(),
                Option.apply(new FiniteDuration(2, TimeUnit.SECONDS)),
                usual.backoffMultiplier(),
                usual.jitter(),
                usual.minJitterThreshold(),
                usual.canRetry(),
                usual.name(),
                false,
                usual.maxServerRetryDelay());
    }
}
