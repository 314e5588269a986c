package io.sparkassay.cli;

import io.sparkassay.config.Nearest;
import io.sparkassay.steps.Definitions;
import io.sparkassay.steps.Example;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Every step's example, grouped by the noun of its class. */
record StepCatalogue(Map<String, List<Example>> groups) {
    private static final List<String> KEYWORDS = List.of("Given", "When", "Then");

    static StepCatalogue load() {
        Map<String, List<Example>> groups = new TreeMap<>();
        Definitions.methods().forEach(method -> groups.computeIfAbsent(heading(method.getDeclaringClass()), unused -> new ArrayList<>()).add(method.getAnnotation(Example.class)));
        groups.values().forEach(examples -> examples.sort(Comparator.comparingInt((Example example) -> KEYWORDS.indexOf(example.value().strip().split(" ", 2)[0])).thenComparing(Example::value)));
        return new StepCatalogue(groups);
    }

    private static String heading(Class<?> glue) {
        return glue.getSimpleName()
                .replaceFirst("Steps$", "")
                .replaceAll("(?<=.)(\\p{Upper})", " $1")
                .replace("Gpu", "GPU");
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
        StringBuilder page = new StringBuilder("# Steps\n\nThis page is the output of `./assay steps --markdown`.\n");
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
