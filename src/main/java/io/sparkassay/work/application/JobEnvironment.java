package io.sparkassay.work.application;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Secrets;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The environment variables that a scenario gives its applications, as it wrote them. */
public record JobEnvironment(Map<String, String> written) {
    public static final JobEnvironment NONE = new JobEnvironment(Map.of());

    /** These would take a job off its side, or out of our sight. */
    private static final Pattern RESERVED = Pattern.compile(
            "ASSAY_.*|SPARK_(HOME|REMOTE|CONNECT_MODE.*)|PYSPARK_(PYTHON|DRIVER_PYTHON|GATEWAY_.*)|MASTER");

    private static final Pattern INHERITED = Pattern.compile("\\$\\{env:([^}]*)}");

    /** With these too, which win over earlier ones of their names. */
    public JobEnvironment with(Map<String, String> more) {
        more.keySet().stream().filter(RESERVED.asMatchPredicate()).findFirst().ifPresent(name -> {
            throw AssayException.badInput("The environment cannot set " + name
                    + ", because each side decides where a job runs. Choose a target in assay.yaml, or an interpreter with the setting "
                    + Python.SETTING + ".");
        });
        Secrets.rememberAmong(more);
        Map<String, String> all = new HashMap<>(written);
        all.putAll(more);
        return new JobEnvironment(Map.copyOf(all));
    }

    /** With the scenario's variables and each <code>${env:NAME}</code> filled in. */
    Map<String, String> filled(Map<String, String> variables) {
        Map<String, String> all = new HashMap<>();
        written.forEach((name, text) -> {
            Map<String, String> values = new HashMap<>(variables);
            INHERITED
                    .matcher(text)
                    .results()
                    .forEach(found -> values.put("env:" + found.group(1), inherited(found.group(1))));
            all.put(name, SubmitLine.filled(text, values));
        });
        Secrets.rememberAmong(all);
        return all;
    }

    private static String inherited(String name) {
        String value = System.getenv(name);
        if (value == null) {
            throw AssayException.badInput(
                    "${env:" + name + "} has no value, because " + name + " is not set where Spark Assay runs.");
        }
        Secrets.remember(name, value);
        return value;
    }
}
