package io.sparkassay.runtime.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.config.Role;
import io.sparkassay.config.Run;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.testing.Scenarios;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
@Tag("long-running")
class ServerPairsTest {
    private static final Engine SMALL = Engine.parse("Spark 3.5.7").withSettings(Map.of("spark.driver.memory", "600m"));

    @Test
    void aKeptPairGivesWayToARunningServerThatMayGrow() {
        Run roomy = Scenarios.runWith("assay.spark.memory=600m");
        try (Servers servers = new Servers();
                ServerPairs pairs = new ServerPairs(servers)) {
            Server kept =
                    pairs.use(roomy, Map.of(Role.CANDIDATE, SMALL), 1, Runnable::run, pair -> pair.of(Role.CANDIDATE));
            Server own = servers.acquire(roomy, SMALL);
            servers.release(own, Leftovers.NONE);
            assertThat(kept.isAlive()).isTrue();

            assertThat(servers.acquire(Scenarios.runWith("assay.spark.memory=100000g"), SMALL))
                    .isSameAs(own);

            assertThat(kept.isAlive()).isFalse();
        }
    }
}
