package io.sparkassay.config;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Pattern;

/** Keeps tokens and secret-looking settings out of everything that is printed or written. */
public final class Secrets {
    public static final String MASK = "[hidden]";

    private static final Pattern SECRET_KEY = Pattern.compile(
            "(?i)secret|passw(or)?d|token|credential|authorization|jaas|(access|account|api|private|keystore)[._-]?key");

    /** Shorter values, such as "true", would blot out ordinary words. They are still masked beside their key. */
    private static final int SHORTEST_SEARCHED = 6;

    private static final Set<String> KNOWN = new ConcurrentSkipListSet<>(
            Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder()));

    private Secrets() {}

    public static boolean isSecretKey(String key) {
        return SECRET_KEY.matcher(key).find();
    }

    /** From now on {@link #hide(String)} masks this value, plain or URL-encoded. */
    public static void remember(String secret) {
        if (secret.length() >= SHORTEST_SEARCHED) {
            KNOWN.add(secret);
            KNOWN.add(URLEncoder.encode(secret, StandardCharsets.UTF_8));
        }
    }

    public static void rememberAmong(Map<String, String> settings) {
        settings.forEach((key, value) -> {
            if (isSecretKey(key)) {
                remember(value);
            }
        });
    }

    public static String hide(String text) {
        String hidden = text;
        for (String secret : KNOWN) {
            hidden = hidden.replace(secret, MASK);
        }
        return hidden;
    }

    public static Map<String, String> hide(Map<String, String> settings) {
        Map<String, String> shown = new LinkedHashMap<>();
        settings.forEach((key, value) -> shown.put(key, isSecretKey(key) ? MASK : hide(value)));
        return shown;
    }
}
