package io.sparkassay.scenario;

import io.sparkassay.config.Cache;
import io.sparkassay.connect.Endpoint;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.LogFile;
import io.sparkassay.runtime.Server;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;

/** A scenario's objects without Cucumber, for tests that act between steps. Its real server is seen as a remote one. */
final class ProbeFixture implements AutoCloseable {
    final ScenarioState state;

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
        state = ScenarioState.of(Scenarios.runWith(properties), TestSpark.SERVICES);
        Sides sides = state.sides();
        sides.candidate().name(Engine.parse("Spark 3.5.7"));
        sides.candidate().seat().use(new Remote(real, ui, log.map(LogFile::new)));
    }

    /** Does the work as an observed query of the candidate. */
    void observe(Runnable work) {
        state.work().observe(state.sides().candidate(), "SELECT 1", work);
    }

    @Override
    public void close() {
        state.close(Health.PASSED);
    }
}
