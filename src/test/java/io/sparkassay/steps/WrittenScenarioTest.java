package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.cucumber.core.gherkin.messages.GherkinMessagesFeatureParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WrittenScenarioTest {
    @Test
    void workLearnsOfTheOrderOnlyWhenTheNextComparisonChecksIt() throws IOException {
        byte[] feature = """
                Feature: Orders
                  Scenario: Two comparisons
                    When both run "a.sql"
                    Then the results match
                    When both run "b.sql"
                    Then the results match in order within 1%
                    When both run "c.sql"
                """.getBytes(StandardCharsets.UTF_8);
        WrittenScenario scenario = new WrittenScenario(new GherkinMessagesFeatureParser()
                .parse(URI.create("file:orders.feature"), new ByteArrayInputStream(feature), UUID::randomUUID)
                .orElseThrow()
                .getPickles()
                .get(0));

        assertThat(IntStream.rangeClosed(3, 7).filter(scenario::checksOrderFrom))
                .containsExactly(5, 6);
    }
}
