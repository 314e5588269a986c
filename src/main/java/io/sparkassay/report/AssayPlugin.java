package io.sparkassay.report;

import io.cucumber.plugin.ConcurrentEventListener;
import io.cucumber.plugin.event.EventPublisher;
import io.cucumber.plugin.event.TestCaseFinished;
import io.cucumber.plugin.event.TestRunFinished;
import io.cucumber.plugin.event.TestRunStarted;
import io.qameta.allure.model.TestResult;
import io.sparkassay.config.RunOptions;
import io.sparkassay.saved.Json;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * The one Cucumber plugin to register. It prints each scenario as it ends, and writes the report when the run ends or
 * the JVM is told to stop.
 */
@API(status = API.Status.STABLE)
public final class AssayPlugin implements ConcurrentEventListener {
    private final RunOptions options;
    private final AllureRecorder allure = new AllureRecorder();
    private final ScenarioRecorder recorder;
    private final Console console = new Console();
    private final List<ScenarioResult> scenarios = new ArrayList<>();
    private final Map<String, TestResult> adapted = new HashMap<>();
    private final Thread onInterrupt = new Thread(() -> end(true), "assay-report");
    private final Instant startedAt = Instant.now();
    private boolean ended;

    /** Takes its options from the {@code -Dassay.*} properties. */
    public AssayPlugin() {
        this(RunOptions.from(System.getProperties()));
    }

    private AssayPlugin(RunOptions options) {
        Report.checkWritable(options.out());
        this.options = options;
        this.recorder = new ScenarioRecorder(options);
    }

    @API(status = API.Status.INTERNAL)
    public static AssayPlugin with(RunOptions options) {
        return new AssayPlugin(options);
    }

    @Override
    public void setEventPublisher(EventPublisher publisher) {
        // Handlers run in this order, so the adapter has finished a scenario by the time that we do.
        allure.listenTo(publisher);
        recorder.listenTo(publisher);
        publisher.registerHandlerFor(
                TestRunStarted.class, event -> Runtime.getRuntime().addShutdownHook(onInterrupt));
        publisher.registerHandlerFor(TestCaseFinished.class, this::finish);
        publisher.registerHandlerFor(TestRunFinished.class, event -> {
            try {
                end(isStopping());
            } finally {
                if (!isStopping()) {
                    Runtime.getRuntime().removeShutdownHook(onInterrupt);
                }
            }
        });
    }

    private synchronized void finish(TestCaseFinished event) {
        // Once the JVM is stopping, scenarios break because their servers are gone, which says nothing about them.
        if (ended || isStopping()) {
            return;
        }
        TestResult result = allure.result(event.getTestCase().getId());
        ScenarioResult scenario = Json.withoutSecrets(recorder.finish(event, result), ScenarioResult.class);
        scenarios.add(scenario);
        adapted.put(scenario.id(), result);
        console.scenario(scenario);
    }

    /** A run that selected nothing leaves the last report and its history alone. */
    private synchronized void end(boolean interrupted) {
        if (ended || (scenarios.isEmpty() && !interrupted)) {
            return;
        }
        ended = true;
        RunResult run = new RunResult(
                startedAt,
                Instant.now(),
                interrupted,
                Environment.of(scenarios, options),
                List.of(),
                List.copyOf(scenarios));
        Report.write(run, new Recorded(adapted, allure.attachments()), options.out());
    }

    /** The JVM has no way to ask this but to refuse a change to its hooks. */
    private static boolean isStopping() {
        try {
            Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
            return false;
        } catch (IllegalStateException stopping) {
            return true;
        }
    }
}
