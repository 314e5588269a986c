package io.sparkassay.report;

import io.cucumber.plugin.event.Step;
import io.sparkassay.config.Secrets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Learns a scenario's secrets from its text before it runs, since even a step that is skipped goes into the report. */
final class StepSecrets {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(?:\\w+:)?([^\\s}]+)}");

    private StepSecrets() {}

    /** A variable that stands where a secret goes is one, whatever it is called. */
    static void learn(List<? extends Step> steps) {
        List<Map.Entry<String, String>> values = new StepTexts(steps).values();
        Map<String, String> variables = new HashMap<>();
        values.forEach(value -> variables.put(value.getKey().replaceFirst("^\\w+:", ""), value.getValue()));
        for (Map.Entry<String, String> value : values) {
            Secrets.remember(value.getKey(), value.getValue());
            Secrets.remember(
                    value.getKey(),
                    VARIABLE.matcher(value.getValue())
                            .replaceAll(variable -> Matcher.quoteReplacement(
                                    variables.getOrDefault(variable.group(1), variable.group()))));
        }
    }
}
