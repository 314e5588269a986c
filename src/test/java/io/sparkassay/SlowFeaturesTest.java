package io.sparkassay;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.testing.Scenarios;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The scenarios that only {@code mvn verify} has time for. They claim nothing about speed, so they can share the machine. */
@Tag("spark")
@Tag("slow")
class SlowFeaturesTest {
    @Test
    void theScenariosTaggedSlowPass() {
        assertThat(Scenarios.runFiles("features", "@slow and not @applications"))
                .isNotEmpty()
                .allSatisfy(Scenarios.Outcome::assertPassed);
    }
}
