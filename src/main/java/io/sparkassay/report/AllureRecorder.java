package io.sparkassay.report;

import io.cucumber.plugin.event.EmbedEvent;
import io.cucumber.plugin.event.EventHandler;
import io.cucumber.plugin.event.EventPublisher;
import io.cucumber.plugin.event.HookTestStep;
import io.cucumber.plugin.event.TestStepFinished;
import io.cucumber.plugin.event.TestStepStarted;
import io.qameta.allure.AllureLifecycle;
import io.qameta.allure.AllureResultsWriter;
import io.qameta.allure.cucumber7jvm.AllureCucumber7Jvm;
import io.qameta.allure.model.TestResult;
import io.qameta.allure.model.TestResultContainer;
import io.sparkassay.saved.Handover;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Runs Allure's Cucumber adapter and keeps what it writes in memory, so that no secret reaches the disk. */
final class AllureRecorder implements AllureResultsWriter {
    private final Map<String, TestResult> results = new ConcurrentHashMap<>();
    private final Map<String, byte[]> attachments = new ConcurrentHashMap<>();

    void listenTo(EventPublisher publisher) {
        new AllureCucumber7Jvm(new AllureLifecycle(this)).setEventPublisher(new EventPublisher() {
            @Override
            public <T> void registerHandlerFor(Class<T> type, EventHandler<T> handler) {
                publisher.registerHandlerFor(type, event -> {
                    if (!isPlumbing(event)) {
                        handler.receive(event);
                    }
                });
            }

            @Override
            public <T> void removeHandlerFor(Class<T> type, EventHandler<T> handler) {
                throw new UnsupportedOperationException("Allure's adapter listens for the whole run");
            }
        });
    }

    /** The adapter's result for a test case that has finished. */
    TestResult result(UUID testCase) {
        return Objects.requireNonNull(results.get(testCase.toString()));
    }

    Map<String, byte[]> attachments() {
        return Map.copyOf(attachments);
    }

    @Override
    public void write(TestResult result) {
        results.put(result.getUuid(), result);
    }

    @Override
    public void write(TestResultContainer hooks) {
        throw new IllegalStateException("Hooks are kept from Allure's adapter");
    }

    @Override
    public void write(String source, InputStream attachment) {
        try (attachment) {
            attachments.put(source, attachment.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Hooks mean nothing to a reader. Their errors and attachments still reach the scenario. */
    private static boolean isPlumbing(Object event) {
        return (event instanceof TestStepStarted started && started.getTestStep() instanceof HookTestStep)
                || (event instanceof TestStepFinished finished && finished.getTestStep() instanceof HookTestStep)
                || (event instanceof EmbedEvent embed && Handover.MEDIA_TYPE.equals(embed.getMediaType()));
    }
}
