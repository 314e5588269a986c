package io.sparkassay.work.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TaxiEventsTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    private static List<String> all(EventPlan plan) {
        return Stream.generate(new TaxiEvents(plan)::next).limit(plan.count()).toList();
    }

    private static Stream<JsonNode> ifWellFormed(String event) {
        try {
            return Stream.of(JSON.readTree(event))
                    .filter(json -> json.path(TaxiEvents.TIME).isNumber());
        } catch (JsonProcessingException e) {
            return Stream.empty();
        }
    }

    private static long millisBehind(JsonNode event) {
        return TaxiEvents.START.toEpochMilli()
                + 250 * event.path("event_id").asLong()
                - event.path(TaxiEvents.TIME).asLong();
    }

    @Test
    void theSeedAloneDecidesTheEvents() {
        assertThat(all(EventPlan.of(1, 100, 4, null)))
                .isEqualTo(all(EventPlan.of(1, 100, 4, 50)))
                .doesNotContainAnyElementsOf(all(EventPlan.of(2, 100, 4, null)));
    }

    @Property(tries = 50)
    void thereAreExactlyAsManyLateAndMalformedEventsAsAskedFor(
            @ForAll long seed,
            @ForAll @IntRange(max = 30) int late,
            @ForAll @IntRange(max = 39) int tooLate,
            @ForAll @IntRange(max = 30) int malformed) {
        Duration lateness = Duration.ofDays(20);
        EventPlan plan = EventPlan.of(seed, 400, 2, null)
                .withLate(late, lateness)
                .withTooLate(tooLate)
                .withMalformed(malformed);

        List<JsonNode> sound =
                all(plan).stream().flatMap(TaxiEventsTest::ifWellFormed).toList();

        assertThat(sound).hasSize(400 - 4 * malformed);
        assertThat(sound)
                .filteredOn(event -> millisBehind(event) > 0 && millisBehind(event) <= lateness.toMillis())
                .hasSize(4 * late);
        assertThat(sound)
                .filteredOn(event -> event.path(TaxiEvents.TIME).asLong() < TaxiEvents.TOO_LATE_BEFORE.toEpochMilli())
                .hasSize(4 * tooLate)
                .allMatch(event -> event.path("event_id").asLong() >= 3 * plan.batchLimit());
    }

    @Test
    void aPlanThatCannotBeKeptIsRefused() {
        EventPlan plan = EventPlan.of(1, 100, 2, null);

        assertThatThrownBy(() -> plan.withMalformed(0.1)).hasMessageContaining("less than one event");
        assertThatThrownBy(() -> plan.withMalformed(50).withTooLate(50)).hasMessageContaining("all of them");
        assertThatThrownBy(() -> all(plan.withBatchLimit(50).withTooLate(1)))
                .hasMessageContaining("smaller micro-batches");
        assertThatThrownBy(() -> EventPlan.of(1, 100, 0, null)).hasMessageContaining("partitions");
        assertThatThrownBy(() -> EventPlan.of(1, 100, 1, 0)).hasMessageContaining("rate");
    }
}
