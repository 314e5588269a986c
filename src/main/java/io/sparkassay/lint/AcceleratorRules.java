package io.sparkassay.lint;

import io.sparkassay.config.Run;
import io.sparkassay.runtime.Version;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one accelerator adds to the check of a configuration. */
public interface AcceleratorRules {
    /** An accelerator that has such rules. */
    interface Source {
        /**
         * The rules for these settings, which may cost a download if they have keys of the accelerator.
         *
         * @param jar the plugin whose keys count, if the user named one
         */
        AcceleratorRules rules(Run run, Version spark, Map<String, String> settings, @Nullable Path jar);
    }

    /** What the rules say of a whole configuration, in the terms of {@link Diagnosis}. */
    record Remarks(List<String> explanation, List<String> unchecked, List<Problem> problems) {}

    /** Whether the key is one of the accelerator's, or a misspelling that these rules will report. */
    boolean judges(String key);

    ValueType typeOf(String key);

    boolean isStartUpOnly(String key);

    List<Problem> unknownKeys(Conf conf);

    Remarks check(Conf startUp, Surroundings around, ExecutorCount executors);
}
