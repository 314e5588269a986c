package io.sparkassay.stored;

import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * What was seen of the write of a data set, which text files do not say of themselves.
 *
 * @param options all that the writer was given
 * @param columns null where only the options were seen
 */
public record Write(Map<String, String> options, @Nullable StructType columns) {
    public Write {
        options = options.entrySet().stream()
                .collect(Collectors.toUnmodifiableMap(
                        option -> option.getKey().toLowerCase(Locale.ROOT),
                        Map.Entry::getValue,
                        (earlier, later) -> later));
    }

    String option(String name, String usual) {
        return options.getOrDefault(name, usual);
    }
}
