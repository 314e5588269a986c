package io.sparkassay.plan;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.config.Secrets;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.probe.SparkRestApi;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One SQL execution as Spark's REST API lists it. */
record RecordedExecution(SparkRestApi api, JsonNode entry) {
    /** All that Spark still has, oldest first. */
    static List<RecordedExecution> all(SparkRestApi api) {
        return api.read("sql?details=false&planDescription=false&length=100000")
                .valueStream()
                .map(entry -> new RecordedExecution(api, entry))
                .sorted(Comparator.comparingLong(RecordedExecution::id))
                .toList();
    }

    long id() {
        return entry.path("id").asLong();
    }

    String description() {
        return entry.path("description").asText();
    }

    boolean completed() {
        return entry.path("status").asText().equals("COMPLETED");
    }

    List<Long> jobs() {
        return Stream.of("successJobIds", "failedJobIds", "runningJobIds")
                .flatMap(field -> entry.path(field).valueStream())
                .map(JsonNode::asLong)
                .toList();
    }

    /** The API does not say which execution started another. A nested one has its description, and starts while it runs. */
    boolean encloses(RecordedExecution inner) {
        return id() < inner.id()
                && description().equals(inner.description())
                && start().plusMillis(entry.path("duration").asLong()).isAfter(inner.start());
    }

    /** The plan as Spark last printed it. */
    Plan text() {
        return Plan.parse(Secrets.hide(api.read("sql/" + id() + "?details=false&planDescription=true")
                .path("planDescription")
                .asText()));
    }

    /** The plan as the web UI last drew it, with the operators' names and without their expressions. */
    Plan graph() {
        JsonNode page = api.read("sql/" + id() + "?details=true&planDescription=false");
        // Spark numbers a parent before its children. The numbers are raised by one, since 0 stands for no parent.
        Map<Long, Long> parents = new HashMap<>();
        page.path("edges")
                .forEach(edge -> parents.putIfAbsent(
                        edge.path("fromId").asLong() + 1, edge.path("toId").asLong() + 1));
        return Plan.executed(page.path("nodes")
                .valueStream()
                .filter(node -> !node.path("nodeName").asText().startsWith("WholeStageCodegen"))
                .map(node -> {
                    long id = node.path("nodeId").asLong() + 1;
                    return new ExecutedOperator(
                            node.path("nodeName").asText(), id, parents.getOrDefault(id, 0L), Map.of());
                })
                .sorted(Comparator.comparingLong(ExecutedOperator::id))
                .toList());
    }

    /** Its operators with their rows. Spark leaves out the metrics of one that ran no task, as over a table with no file. */
    List<ExecutedOperator> counted() {
        return api.read("sql/" + id() + "?details=true&planDescription=false")
                .path("nodes")
                .valueStream()
                .sorted(Comparator.comparingLong(node -> node.path("nodeId").asLong()))
                .map(node -> ExecutedOperator.counted(
                        node.path("nodeName").asText(),
                        metric(node, ExecutedOperator.ROWS_LABEL)
                                .or(() -> metric(node, "number of files read").filter(files -> files == 0))))
                .toList();
    }

    private static Optional<Long> metric(JsonNode node, String name) {
        return node.path("metrics")
                .valueStream()
                .filter(metric -> metric.path("name").asText().equals(name))
                .map(metric -> metric.path("value").asText().replace(",", ""))
                .filter(value -> value.matches("\\d{1,18}"))
                .map(Long::valueOf)
                .findFirst();
    }

    private Instant start() {
        return Instant.parse(entry.path("submissionTime").asText().replace("GMT", "Z"));
    }
}
