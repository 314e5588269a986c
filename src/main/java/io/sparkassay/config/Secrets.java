package io.sparkassay.config;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Keeps tokens and secret-looking values out of everything that is printed or written. Whatever reads the user's input
 * teaches it their values, and text is masked where it leaves: in the report's JSON, on the console and in an error.
 */
public final class Secrets {
    public static final String MASK = "[hidden]";

    /** "sig" is the signature of an Azure shared access address. */
    private static final Pattern SECRET_KEY = Pattern.compile("(?i)secret|passw(or)?d|passphrase|pwd|token|credential"
            + "|authorization|jaas|(access|account|api|private|keystore)[._-]?key|\\.sas\\.|^sig$|(^|[._-])pass$");

    /** A pair inside a value, as in Java options and JDBC addresses. The value may hold further pairs. */
    private static final Pattern PAIR =
            Pattern.compile("(?<![\\w.-])([\\w.-]++)=(?=\"([^\"]*)\"|'([^']*)'|\\{([^}]*)}|([^\\s;&\"']+))");

    /** As in postgresql://user:password@host, and in Oracle's jdbc:oracle:thin:user/password@host. */
    private static final List<Pattern> PASSWORDS_IN_ADDRESSES = List.of(
            Pattern.compile("://([^/:@\\s]*):([^/@\\s]+)@"), Pattern.compile(":thin:([^/:@\\s]+)/([^/@\\s]+)@"));

    /** Shorter values, such as "true", would blot out ordinary words. They are still masked beside their name. */
    private static final int SHORTEST_SEARCHED = 6;

    /** Text is cut at an ellipsis, by us and by Spark, and the cut may go through a secret. */
    private static final List<String> ELLIPSES = List.of("...", "\u2026");

    private static final int SHORTEST_FRAGMENT = 4;

    private static final Set<String> KNOWN = new ConcurrentSkipListSet<>(
            Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder()));

    private static final Map<Map.Entry<String, String>, Pattern> BESIDE_NAME = new ConcurrentHashMap<>();

    private Secrets() {}

    public static boolean isSecretKey(String key) {
        return SECRET_KEY.matcher(key).find();
    }

    /** From now on {@link #hide(String)} masks this value: plain, URL-encoded, or with its quotes escaped. */
    public static void remember(String secret) {
        if (secret.length() >= SHORTEST_SEARCHED) {
            KNOWN.add(secret);
            KNOWN.add(URLEncoder.encode(secret, StandardCharsets.UTF_8));
            for (String quote : List.of("\"", "'")) {
                KNOWN.add(secret.replace(quote, "\\" + quote));
                KNOWN.add(secret.replace("\\", "\\\\").replace(quote, "\\" + quote));
            }
        }
    }

    /** Remembers the value if its name is that of a secret, and any secret inside it, such as a password in an address. */
    public static void remember(String name, String value) {
        if (isSecretKey(name)) {
            rememberBeside(name, value);
        }
        within(value).forEach(secret -> {
            rememberBeside(secret.getKey(), secret.getValue());
            rememberDecoded(secret.getValue());
        });
    }

    public static void rememberAmong(Map<String, String> settings) {
        settings.forEach(Secrets::remember);
    }

    /** The secrets inside a value, each with the word that stands before it. */
    public static List<Map.Entry<String, String>> within(String value) {
        Stream<Map.Entry<String, String>> pairs = PAIR.matcher(value)
                .results()
                .filter(pair -> isSecretKey(pair.group(1)))
                .flatMap(pair -> Stream.of(2, 3, 4, 5)
                        .flatMap(group -> Stream.ofNullable(pair.group(group)))
                        .map(secret -> Map.entry(pair.group(1), secret)));
        return Stream.concat(
                        pairs,
                        PASSWORDS_IN_ADDRESSES.stream()
                                .flatMap(address -> address.matcher(value).results())
                                .map(found -> Map.entry(found.group(1), found.group(2))))
                .toList();
    }

    public static String hide(String text) {
        String hidden = text;
        for (String secret : KNOWN) {
            hidden = hidden.replace(secret, MASK);
        }
        for (Map.Entry<Map.Entry<String, String>, Pattern> named : BESIDE_NAME.entrySet()) {
            if (hidden.contains(named.getKey().getKey())) {
                hidden = named.getValue().matcher(hidden).replaceAll("$1" + MASK);
            }
        }
        for (String ellipsis : ELLIPSES) {
            if (hidden.contains(ellipsis)) {
                hidden = hideFragments(hidden, ellipsis);
            }
        }
        return hidden;
    }

    public static Map<String, String> hide(Map<String, String> settings) {
        Map<String, String> shown = new LinkedHashMap<>();
        settings.forEach((key, value) -> shown.put(key, isSecretKey(key) ? MASK : hide(value)));
        return shown;
    }

    /** A <code>${name}</code> stands for a secret, and is none itself. */
    private static void rememberBeside(String name, String value) {
        if (value.isBlank() || value.matches("\\$\\{[^}]*}")) {
            return;
        }
        remember(value);
        if (value.length() < SHORTEST_SEARCHED && !name.isEmpty()) {
            BESIDE_NAME.computeIfAbsent(
                    Map.entry(name, value),
                    unused -> Pattern.compile(
                            "(" + Pattern.quote(name) + "[\\s'\"`\\\\=:,|/>-]+?)" + Pattern.quote(value) + "(?!\\w)"));
        }
    }

    private static void rememberDecoded(String inAddress) {
        try {
            if (!inAddress.startsWith("${")) {
                remember(URLDecoder.decode(inAddress, StandardCharsets.UTF_8));
            }
        } catch (IllegalArgumentException notEncoded) {
            // Its percent sign is part of the secret.
        }
    }

    /** Masks the start of a secret that stands before an ellipsis, and the end of one that stands after it. */
    private static String hideFragments(String text, String ellipsis) {
        String[] pieces = text.split(Pattern.quote(ellipsis), -1);
        for (int i = 0; i < pieces.length; i++) {
            String piece = pieces[i];
            int head = 0;
            int tail = 0;
            for (String secret : KNOWN) {
                for (int length = Math.min(secret.length(), piece.length()); length >= SHORTEST_FRAGMENT; length--) {
                    if (i > 0 && piece.regionMatches(0, secret, secret.length() - length, length)) {
                        head = Math.max(head, length);
                    }
                    if (i < pieces.length - 1 && piece.regionMatches(piece.length() - length, secret, 0, length)) {
                        tail = Math.max(tail, length);
                    }
                }
            }
            pieces[i] = (head > 0 ? MASK : "")
                    + piece.substring(head, Math.max(head, piece.length() - tail))
                    + (tail > 0 ? MASK : "");
        }
        return String.join(ellipsis, pieces);
    }
}
