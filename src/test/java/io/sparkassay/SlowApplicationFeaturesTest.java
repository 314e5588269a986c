package io.sparkassay;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.testing.Scenarios;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The applications among the scenarios tagged @slow, in a class of their own so that two JVMs share the work. */
@Tag("spark")
@Tag("slow")
class SlowApplicationFeaturesTest {
    @Test
    void theScenariosTaggedSlowPass() {
        assertThat(Scenarios.runFiles("features", "@slow and @applications"))
                .isNotEmpty()
                .allSatisfy(Scenarios.Outcome::assertPassed);
    }
}
