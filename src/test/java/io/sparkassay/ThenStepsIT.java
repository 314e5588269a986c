package io.sparkassay;

import static org.assertj.core.api.Assertions.assertThat;

import io.cucumber.java.en.Then;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.steps.Definitions;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.testing.ThenLedger;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.Status;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Runs after all other tests, and reads what they and the shipped features did. */
class ThenStepsIT {
    @Test
    void everyThenStepWasSeenToPassAndSeenToFail() throws IOException {
        RunResult features = ResultsFile.read(TestSpark.RUN.options().out());
        Set<String> seen = new HashSet<>(ThenLedger.readSince(features.startedAt()));
        features.scenarios().forEach(scenario -> seen.addAll(ThenLedger.entriesOf(scenario)));
        List<String> wanted = Definitions.methods().stream()
                .filter(step -> step.isAnnotationPresent(Then.class))
                .flatMap(step -> Stream.of(Status.PASSED, Status.FAILED).map(status -> ThenLedger.entry(step, status)))
                .toList();

        assertThat(wanted)
                .isNotEmpty()
                .filteredOn(entry -> !seen.contains(entry))
                .as("No test shows these")
                .isEmpty();
    }
}
