package io.sparkassay.report;

import io.cucumber.plugin.ConcurrentEventListener;
import io.cucumber.plugin.event.EventPublisher;
import io.cucumber.plugin.event.TestCaseFinished;
import io.sparkassay.config.RunOptions;
import io.sparkassay.verdict.ScenarioResult;
import java.util.function.BiConsumer;

/** The results that the plugin would report, without the report. */
public final class Recording implements ConcurrentEventListener {
    private final ScenarioRecorder recorder;
    private final BiConsumer<ScenarioResult, TestCaseFinished> listener;

    public Recording(RunOptions options, BiConsumer<ScenarioResult, TestCaseFinished> listener) {
        this.recorder = new ScenarioRecorder(options);
        this.listener = listener;
    }

    @Override
    public void setEventPublisher(EventPublisher events) {
        recorder.listenTo(events);
        events.registerHandlerFor(
                TestCaseFinished.class, finished -> listener.accept(recorder.finish(finished), finished));
    }
}
