package io.sparkassay.steps;

import io.sparkassay.testing.Scenarios;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is refused before any Spark starts. */
class PathStepsTest {
    @ParameterizedTest
    @CsvSource({
        "s3a://lake/orders, no/such/folder, A sample must be a file or a folder on this machine",
        "s3a://lake/orders, s3a://lake/small, A sample must be a file or a folder on this machine",
        "s3a://lake/orders, '', A sample must be a file or a folder on this machine",
        "/, docs, the working directory is in it",
        "'', docs, the working directory is in it"
    })
    void aSampleThatCannotStandInIsRefused(String path, String sample, String reason) {
        Scenarios.run("Given the path \"" + path + "\" is \"" + sample + "\"").assertBroken(reason);
    }

    @Test
    void aSampleMayNotHideAnEarlierOne() {
        Scenarios.run("""
                Given the path "s3a://lake/orders/2024" is "docs"
                And the path "s3a://lake/orders/" is "features"
                """).assertBroken("would hide the one for s3a://lake/orders/2024");
    }
}
