package io.sparkassay.cli;

import io.sparkassay.config.Nearest;
import io.sparkassay.steps.Definitions;
import io.sparkassay.steps.Example;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Every step's example, the common ones first and then by the user's task. */
record StepCatalogue(Map<String, List<Example>> groups) {
    private static final String COMMON = "The common steps";
    private static final List<String> KEYWORDS = List.of("Given", "When", "Then");

    /** Each task, with the nouns of its classes of steps. */
    private static final List<Map.Entry<String, List<String>>> TASKS = List.of(
            Map.entry("Choose the two sides", List.of("Engine", "EventLog")),
            Map.entry("Give them tables, variables and libraries", List.of("Table", "Path", "Script", "WorkloadData")),
            Map.entry("Run SQL or an application", List.of("Query", "Workload", "Application", "Dbt")),
            Map.entry("Compare the answers", List.of("Column", "Acceptance", "Result")),
            Map.entry("Generate rows and edge cases", List.of("Edge")),
            Map.entry("Check that work is accelerated", List.of("Plan", "Screening")),
            Map.entry("Compare the speed", List.of("TimingEffort", "Timing")),
            Map.entry("Watch the GPU and the host", List.of("Gpu", "Host", "Limit")),
            Map.entry("Run a stream", List.of("Event", "Stream")),
            Map.entry("Check settings, a cluster or a Helm chart", List.of("Settings", "Cluster", "Chart")),
            Map.entry("Fit a regression", List.of("Fit")),
            Map.entry("Work on data larger than memory", List.of("Customer", "Scaler")));

    static StepCatalogue load() {
        List<Method> listed = Definitions.methods().stream()
                .filter(step -> example(step).listing() != Example.Listing.NONE)
                .sorted(Comparator.comparingInt((Method step) ->
                                KEYWORDS.indexOf(example(step).value().strip().split(" ", 2)[0]))
                        .thenComparing(step -> TASKS.stream()
                                .flatMap(task -> task.getValue().stream())
                                .toList()
                                .indexOf(nounOf(step)))
                        .thenComparing(step -> !example(step).value().contains(" is Spark "))
                        .thenComparing(step -> example(step).value()))
                .toList();
        Map<String, List<Example>> groups = new LinkedHashMap<>();
        groups.put(COMMON, new ArrayList<>());
        TASKS.forEach(task -> groups.put(task.getKey(), new ArrayList<>()));
        listed.forEach(step -> groups.computeIfAbsent(taskOf(step), unused -> new ArrayList<>())
                .add(example(step)));
        return new StepCatalogue(groups);
    }

    private static String taskOf(Method step) {
        if (example(step).listing() == Example.Listing.COMMON) {
            return COMMON;
        }
        return TASKS.stream()
                .filter(task -> task.getValue().contains(nounOf(step)))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("Other steps");
    }

    private static String nounOf(Method step) {
        return step.getDeclaringClass().getSimpleName().replaceFirst("Steps$", "");
    }

    private static Example example(Method step) {
        return step.getAnnotation(Example.class);
    }

    List<Example> all() {
        return groups.values().stream().flatMap(List::stream).toList();
    }

    /** The example most like a step's text, with its keyword. */
    String nearest(String text) {
        Map<String, String> byText = all().stream()
                .map(example -> example.value().strip().lines().findFirst().orElse(""))
                .collect(
                        Collectors.toMap(line -> shape(line.split(" ", 2)[1]), line -> line, (first, second) -> first));
        return Nearest.to(shape(text), byText.keySet()).map(byText::get).orElse("");
    }

    /** Quoted text and numbers are the user's, and say nothing about which step was meant. */
    private static String shape(String text) {
        return text.replaceAll("\"[^\"]*\"", "\"\"").replaceAll("\\d[\\d.,]*", "0");
    }

    String text() {
        StringBuilder text = new StringBuilder();
        groups.forEach((heading, examples) -> text.append(heading)
                .append("\n\n")
                .append(gherkin(examples).indent(2))
                .append('\n'));
        return text.toString();
    }

    String markdown() {
        StringBuilder page = new StringBuilder("""
                # Steps

                Where a step says `the candidate`, it can usually say `the reference` too. Where it says `the GPU`, it can say `Comet`.
                This page is the output of `./assay steps --markdown`.
                """);
        groups.forEach((heading, examples) -> page.append("\n## ")
                .append(heading)
                .append("\n\n```gherkin\n")
                .append(gherkin(examples))
                .append("\n```\n"));
        return page.toString();
    }

    private static String gherkin(List<Example> examples) {
        return examples.stream()
                .map(example -> "# " + example.does() + "\n" + example.value().strip())
                .collect(Collectors.joining("\n\n"));
    }
}
