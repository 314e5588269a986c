package io.sparkassay.runtime.server;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Server;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** A session for our own housekeeping, which no scenario's time limit covers. */
final class OwnSession {
    private OwnSession() {}

    static <T> T use(Server server, Duration limit, Function<Session, T> work) {
        try (Session session = Session.open(server)) {
            CompletableFuture<?> timer = CompletableFuture.runAsync(
                    () -> session.expire(AssayException.infrastructure(
                            server.name() + " answered no query within " + limit.toSeconds() + " seconds.")),
                    CompletableFuture.delayedExecutor(limit.toSeconds(), TimeUnit.SECONDS));
            try {
                return work.apply(session);
            } finally {
                timer.cancel(false);
            }
        }
    }
}
