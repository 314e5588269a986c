package io.sparkassay.report;

import io.cucumber.core.gherkin.Feature;
import io.cucumber.core.gherkin.Pickle;
import io.cucumber.plugin.ConcurrentEventListener;
import io.cucumber.plugin.event.EventPublisher;
import io.cucumber.plugin.event.TestCase;
import io.cucumber.plugin.event.TestCaseFinished;
import io.cucumber.plugin.event.TestCaseStarted;
import io.cucumber.plugin.event.TestRunFinished;
import io.cucumber.plugin.event.TestRunStarted;
import io.qameta.allure.model.TestResult;
import io.sparkassay.config.RunOptions;
import io.sparkassay.loop.Carrying;
import io.sparkassay.loop.Logbook;
import io.sparkassay.loop.ScenarioLedger;
import io.sparkassay.loop.ScenarioText;
import io.sparkassay.loop.SinceLastRun;
import io.sparkassay.saved.Json;
import io.sparkassay.scenario.LedgerHandover;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The one Cucumber plugin to register. It prints each scenario as it ends, and writes the report when the run ends or
 * the JVM is told to stop. A selected scenario that has no result by then is broken.
 */
@API(status = API.Status.STABLE)
public final class AssayPlugin implements ConcurrentEventListener {
    /** Under JUnit, Cucumber calls the constructor itself, and hands the plugin to nobody. */
    private static final ThreadLocal<AssayPlugin> JUST_MADE = new ThreadLocal<>();

    private final RunOptions options;
    private final AllureRecorder allure = new AllureRecorder();
    private final ScenarioRecorder recorder;
    private final Roll roll = new Roll();
    private final Console console = new Console();
    private final List<ScenarioResult> scenarios = new ArrayList<>();
    private final Map<String, TestResult> adapted = new HashMap<>();
    private final Thread onShutdown = new Thread(this::endByShutdown, "assay-report");
    private final Instant startedAt = Instant.now();
    private final Logbook logbook;
    private final Set<String> ofOtherShards = new HashSet<>();
    private boolean ended;

    /** Takes its options from the {@code -Dassay.*} properties. */
    public AssayPlugin() {
        this(RunOptions.from(System.getProperties()));
        JUST_MADE.set(this);
    }

    private AssayPlugin(RunOptions options) {
        Report.checkWritable(options.out());
        this.options = options;
        this.recorder = new ScenarioRecorder(options);
        this.logbook = new Logbook(options, startedAt, Shutdown::hasBegun);
    }

    @API(status = API.Status.INTERNAL)
    public static AssayPlugin with(RunOptions options) {
        return new AssayPlugin(options);
    }

    /** The plugin that Cucumber last made on this thread. It is given out once. */
    @API(status = API.Status.INTERNAL)
    public static Optional<AssayPlugin> takeJustMade() {
        Optional<AssayPlugin> made = Optional.ofNullable(JUST_MADE.get());
        JUST_MADE.remove();
        return made;
    }

    /** Names the scenarios that are to run, which Cucumber tells no plugin, with the features that hold them. */
    @API(status = API.Status.INTERNAL)
    public synchronized AssayPlugin expecting(Collection<Feature> features, Collection<Pickle> selected) {
        features.forEach(recorder::read);
        selected.forEach(roll::expect);
        // The journal is written as the run goes, and must not show what a later scenario makes secret.
        selected.forEach(scenario -> StepSecrets.learn(scenario.getSteps()));
        List<ScenarioText> texts = selected.stream()
                .map(scenario -> ScenarioTexts.of(recorder.origin(scenario), scenario.getSteps()))
                .toList();
        logbook.expect(texts);
        texts.stream()
                .filter(written -> !logbook.isOurs(written))
                .forEach(written -> ofOtherShards.add(written.place()));
        return this;
    }

    /** An expected scenario turned out to be left out on purpose. */
    @API(status = API.Status.INTERNAL)
    public synchronized void excuse(URI feature, int line) {
        roll.excuse(new Origins.Place(feature, line));
    }

    @Override
    public void setEventPublisher(EventPublisher publisher) {
        // Handlers run in this order, so the adapter has finished a scenario by the time that we do.
        allure.listenTo(publisher);
        recorder.listenTo(publisher);
        publisher.registerHandlerFor(TestCaseStarted.class, this::start);
        publisher.registerHandlerFor(
                TestRunStarted.class, event -> Runtime.getRuntime().addShutdownHook(onShutdown));
        publisher.registerHandlerFor(TestCaseFinished.class, this::finish);
        publisher.registerHandlerFor(TestRunFinished.class, event -> {
            try {
                end(event.getResult().getError());
            } finally {
                if (!Shutdown.hasBegun()) {
                    Runtime.getRuntime().removeShutdownHook(onShutdown);
                }
            }
        });
    }

    private synchronized void start(TestCaseStarted event) {
        if (!Shutdown.hasBegun()) {
            TestCase scenario = event.getTestCase();
            ScenarioText written = ScenarioTexts.of(recorder.origin(scenario), ScenarioTexts.stepsOf(scenario));
            ScenarioLedger ledger = logbook.open(recorder.idOf(scenario), written, ScenarioTexts.codeOf(scenario));
            roll.start(event, ledger);
            LedgerHandover.give(ledger);
        }
    }

    private synchronized void finish(TestCaseFinished event) {
        // Once the JVM is stopping, scenarios break because their servers are gone, which says nothing about them.
        if (ended || Shutdown.hasBegun()) {
            roll.endByShutdown(event.getTestCase());
            return;
        }
        Optional<ScenarioResult> scenario;
        try {
            ScenarioResult here = Json.withoutSecrets(recorder.finish(event), ScenarioResult.class);
            scenario = roll.ledgerOf(event.getTestCase()).finish(here);
            if (scenario.equals(Optional.of(here))) {
                adapted.put(here.id(), allure.result(event.getTestCase().getId()));
            }
        } catch (RuntimeException | Error e) {
            roll.lose(event.getTestCase(), e);
            throw e;
        }
        scenario.ifPresent(scenarios::add);
        roll.finish(event.getTestCase());
        scenario.ifPresent(console::scenario);
    }

    private void endByShutdown() {
        boolean mustFail = Shutdown.exitCall().isPresent();
        try {
            end(null);
        } catch (RuntimeException e) {
            Console.error(e);
        } finally {
            if (mustFail) {
                Shutdown.exitWithFailure();
            }
        }
    }

    /** A run that selected nothing leaves the last report and its history alone. */
    private synchronized void end(@Nullable Throwable runError) {
        boolean interrupted = Shutdown.hasBegun();
        if (ended || (scenarios.isEmpty() && roll.isEmpty() && ofOtherShards.isEmpty() && !interrupted)) {
            return;
        }
        ended = true;
        List<ScenarioResult> missing = roll.missing(recorder, runError).stream()
                .filter(scenario -> !ofOtherShards.contains(
                        scenario.origin().file() + ":" + scenario.origin().line()))
                .toList();
        logbook.begin();
        console.missing(missing);
        scenarios.addAll(missing);
        RunResult run = new RunResult(
                startedAt,
                Instant.now(),
                interrupted,
                Environment.of(scenarios, options),
                Carrying.notesOn(scenarios),
                List.copyOf(scenarios),
                options.shard() == null ? null : options.shard().toString(),
                null);
        Report.write(
                SinceLastRun.toldIn(run, options.out()), new Recorded(adapted, allure.attachments()), options.out());
    }
}
