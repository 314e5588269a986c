package io.sparkassay.timing;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.Cache;
import io.sparkassay.connect.Endpoint;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Server;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.work.Recipe;
import io.sparkassay.work.Scripts;
import io.sparkassay.work.Workspace;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class ProfilerTest {
    @Test
    void bytesReadCoverTheDataOnSpark4Too() {
        try (Session session = TestSpark.session("4.1.1");
                Workspace workspace = new Workspace(TestSpark.server("4.1.1"), session)) {
            session.execute(
                    workspace.resolve(
                            "CREATE TABLE ${workspace}.t USING parquet AS SELECT xxhash64(id) AS h FROM range(0, 50000, 1, 1)"));

            Profile profile = new Profiler(bench(workspace, "SELECT * FROM ${workspace}.t")).profile();

            assertThat(profile.metrics())
                    .containsEntry(Metric.ROWS_READ, 50_000L)
                    .containsEntry(Metric.TASKS, 1L);
            assertThat(profile.metrics().get(Metric.BYTES_READ)).isBetween(400_000L, 450_000L);
            assertThat(profile.plans().physical()).contains("FileScan parquet").doesNotContain("assay_");
        }
    }

    @Test
    void aRemoteServerWithoutAUiHasPlansButNoMetricsAndKeepsItsOtherUsersCaches() {
        try (Session session = TestSpark.session("3.5.7");
                Session neighbour = TestSpark.session("3.5.7")) {
            neighbour.execute("CACHE LAZY TABLE theirs AS SELECT id FROM range(41)");
            session.execute("CACHE LAZY TABLE ours AS SELECT id FROM range(42)");
            Bench bench = bench(new Workspace(new Remote(TestSpark.server("3.5.7")), session), "SELECT * FROM ours");

            bench.reset();
            Profile profile = new Profiler(bench).profile();

            assertThat(profile.metrics()).isEmpty();
            assertThat(profile.gap()).contains("web UI");
            assertThat(profile.plans().physical()).contains("Range (0, 42").doesNotContain("InMemory");
            assertThat(neighbour.spark().catalog().isCached("theirs")).isTrue();
            neighbour.execute("UNCACHE TABLE theirs");
        }
    }

    private static Bench bench(Workspace workspace, String sql) {
        return new Bench(
                "Spark", workspace, Recipe.script(List.of(), Scripts.in(sql)).in(workspace, Supplier::get));
    }

    /** A real server, of which we know only its address. */
    private record Remote(Server real) implements Server {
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
            return "a remote cluster";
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
        public boolean seesLocalFiles() {
            return false;
        }

        @Override
        public void close() {}
    }
}
