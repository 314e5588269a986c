package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.testing.Scenarios;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
@Tag("slow")
class DeltaMergeTest {
    @Test
    void theMergeWorkloadGivesTheSameResultsOnBothVersions() {
        assertThat(Scenarios.runFiles("features/upgrade/same_results.feature", "@long"))
                .singleElement()
                .satisfies(Scenarios.Outcome::assertPassed);
    }
}
