package io.sparkassay.scenario;

import io.sparkassay.config.Cache;
import io.sparkassay.connect.Endpoint;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.WorkRecord;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A scenario's objects without Cucumber, for tests that act between steps. Its real server is seen as a remote one. */
final class ProbeFixture implements AutoCloseable {
    final Parts parts;
    final ScenarioState state;
    final Side candidate;

    private record Remote(Server real, Optional<URI> ui, Optional<LogFile> log) implements Server {
        @Override
        public String name() {
            return real.name();
        }

        @Override
        public Endpoint endpoint() {
            return real.endpoint();
        }

        @Override
        public String place() {
            return "another machine";
        }

        @Override
        public Software software() {
            return real.software();
        }

        @Override
        public Cache cache() {
            return real.cache();
        }

        @Override
        public boolean isAlive() {
            return real.isAlive();
        }

        @Override
        public void close() {}
    }

    ProbeFixture(boolean withUi, Optional<Path> log, String... properties) {
        this(TestSpark.server("3.5.7").ui().filter(ui -> withUi), log, properties);
    }

    ProbeFixture(Optional<URI> ui, Optional<Path> log, String... properties) {
        Server real = TestSpark.server("3.5.7");
        parts = new Parts(Scenarios.runWith(properties), TestSpark.SERVICES);
        state = parts.state();
        candidate = parts.get(Sides.class).candidate();
        candidate.name(Engine.parse("Spark 3.5.7"));
        candidate.keeper().use(new Remote(real, ui, log.map(LogFile::new)));
    }

    /** Does the work as an observed query of the candidate. */
    void observe(Runnable work) {
        WorkRecord record = parts.get(Probes.class)
                .record(
                        candidate,
                        "SELECT 1",
                        () -> candidate
                                .statements()
                                .record(
                                        "SELECT 1",
                                        List.of(),
                                        List.of(Execution.attempt(
                                                candidate.server(), candidate.session(), "SELECT 1", work)),
                                        Output.NO_COLUMNS));
        candidate.history().keep(Attempt.of(candidate, record));
    }

    @Override
    public void close() {
        state.close(Health.PASSED);
    }
}
