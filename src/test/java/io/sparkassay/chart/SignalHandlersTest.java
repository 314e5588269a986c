package io.sparkassay.chart;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.testing.Launched;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class SignalHandlersTest {
    /** A run that has rendered charts, and goes on for a while. */
    public static final class Rendering {
        public static void main(String[] arguments) throws InterruptedException {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("told to stop")));
            Chart chart = Chart.at(Path.of("charts/spark-4.1"), "baseline");
            chart.lint();
            chart.render();
            chart.render();
            System.out.println("rendered");
            Thread.sleep(20_000);
        }
    }

    @Test
    void aRunCanStillBeStoppedAfterHelmHasRendered() {
        try (Launched run = Launched.java(Path.of("."), Rendering.class)) {
            run.awaitOutput("rendered");

            run.handle().destroy();

            assertThat(run.assertExit(143).output()).contains("told to stop");
        }
    }
}
