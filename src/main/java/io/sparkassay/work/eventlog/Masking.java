package io.sparkassay.work.eventlog;

import io.sparkassay.config.Secrets;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Masks the secrets in a log's settings. Spark's own redaction can be turned off, and misses some. */
final class Masking {
    /** A pair inside a value, as in Java options and JDBC addresses. */
    private static final Pattern PAIR = Pattern.compile("(?<![\\w.-])([\\w.-]++)=(\"[^\"]*\"|'[^']*'|[^\\s;&,]+)");

    private static final Pattern PASSWORD_IN_ADDRESS = Pattern.compile("://[^/:@\\s]*:([^/@\\s]+)@");

    /** The signature of an Azure shared access address, and the short spelling in JDBC. */
    private static final Set<String> SECRET_PARAMETERS = Set.of("sig", "pwd");

    private Masking() {}

    /** From here on the secrets are also masked wherever else they show, such as in a plan or an error. */
    static Map<String, String> of(Map<String, String> settings) {
        Map<String, String> masked = new TreeMap<>();
        settings.forEach((key, value) -> {
            List<String> secrets = isSecret(key) ? List.of(value) : secretsIn(value);
            secrets.forEach(Secrets::remember);
            masked.put(key, secrets.isEmpty() ? value : Secrets.MASK);
        });
        masked.replaceAll((key, value) -> Secrets.hide(value));
        return Collections.unmodifiableMap(masked);
    }

    private static boolean isSecret(String key) {
        return Secrets.isSecretKey(key)
                || key.contains(".sas.")
                || SECRET_PARAMETERS.contains(key.toLowerCase(Locale.ROOT));
    }

    private static List<String> secretsIn(String value) {
        return Stream.concat(
                        PAIR.matcher(value)
                                .results()
                                .filter(pair -> isSecret(pair.group(1)))
                                .map(pair -> StringUtils.strip(pair.group(2), "\"'")),
                        PASSWORD_IN_ADDRESS.matcher(value).results().map(found -> found.group(1)))
                .toList();
    }
}
