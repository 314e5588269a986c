package io.sparkassay.steps;

import io.cucumber.java.ParameterType;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Role;
import java.util.List;
import java.util.regex.Pattern;

/** The words that steps share. */
public final class StepWords {
    private static final Pattern SEPARATOR = Pattern.compile("\\s*,\\s*(and\\s+)?|\\s+and\\s+");

    @ParameterType("reference|candidate")
    public Role role(String word) {
        return word.equals("reference") ? Role.REFERENCE : Role.CANDIDATE;
    }

    @ParameterType("the GPU|Comet")
    public Accelerator device(String words) {
        return Accelerator.onDevice(words);
    }

    /** Splits "a, b and c", and drops any quotes round the names. */
    static List<String> list(String words) {
        return SEPARATOR
                .splitAsStream(words.strip())
                .map(name -> name.replaceAll("^\"|\"$", ""))
                .toList();
    }
}
