package io.sparkassay.work.eventlog;

import io.sparkassay.config.Secrets;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** Masks the secrets in a log's settings. Spark's own redaction can be turned off, and misses some. */
final class Masking {
    private Masking() {}

    /** From here on the secrets are also masked wherever else they show, such as in a plan or an error. */
    static Map<String, String> of(Map<String, String> settings) {
        Map<String, String> masked = new TreeMap<>();
        settings.forEach((key, value) -> {
            Secrets.remember(key, value);
            masked.put(key, Secrets.isSecretKey(key) || !Secrets.within(value).isEmpty() ? Secrets.MASK : value);
        });
        masked.replaceAll((key, value) -> Secrets.hide(value));
        return Collections.unmodifiableMap(masked);
    }
}
