package io.sparkassay.runtime.process;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.runtime.LogFile;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Why a server ended, from its log. */
public final class ExitCause {

    private static final Pattern OUT_OF_MEMORY = Pattern.compile("java\\.lang\\.OutOfMemoryError[^\\n]*");

    private ExitCause() {}

    static String of(LogFile log) {
        String text = log.since(0);
        Optional<String> accelerator = byAccelerator(text);
        if (accelerator.isPresent()) {
            return accelerator.get();
        }
        Matcher memory = OUT_OF_MEMORY.matcher(text);
        if (memory.find()) {
            return "It ran out of memory (" + memory.group().strip()
                    + "). Give it more with spark.driver.memory, or spark.memory in assay.yaml.";
        }
        return "Its log ends:\n" + log.tail(12);
    }

    public static Optional<String> byAccelerator(String log) {
        return Accelerator.all().stream()
                .flatMap(each -> each.causeOfDeathIn(log).stream())
                .findFirst();
    }
}
