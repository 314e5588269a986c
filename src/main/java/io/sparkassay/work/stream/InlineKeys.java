package io.sparkassay.work.stream;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Secrets;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Puts the contents of Kafka's key and trust files in its settings, as PEM, since Spark may be where the files are not. */
final class InlineKeys {
    private static final String KEY_PASSWORD = "ssl.key.password";

    private final Map<String, String> settings;

    private InlineKeys(Map<String, String> given) {
        this.settings = new TreeMap<>(given);
    }

    static Map<String, String> of(Map<String, String> given) {
        InlineKeys keys = new InlineKeys(given);
        keys.inline("ssl.truststore.", false);
        keys.inline("ssl.keystore.", true);
        Secrets.rememberAmong(keys.settings);
        return keys.settings;
    }

    private void inline(String store, boolean withKey) {
        String location = settings.remove(store + "location");
        if (location == null) {
            return;
        }
        String password = settings.remove(store + "password");
        Path file = Path.of(location);
        if (!Files.isRegularFile(file)) {
            throw AssayException.badInput("kafka.settings gives " + store + "location as " + file
                    + ", and there is no such file on this machine.");
        }
        try {
            String text = Files.readString(file, StandardCharsets.ISO_8859_1);
            if (!text.contains("-----BEGIN ")) {
                KeyStore opened = KeyStore.getInstance(file.toFile(), password == null ? null : password.toCharArray());
                text = withKey
                        ? keyIn(
                                opened,
                                Objects.requireNonNullElse(
                                        settings.remove(KEY_PASSWORD), Objects.requireNonNullElse(password, "")))
                        : certificatesIn(opened);
            }
            settings.put(store + "type", "PEM");
            settings.put(store + (withKey ? "certificate.chain" : "certificates"), blocks(text, "CERTIFICATE"));
            if (withKey) {
                settings.put(store + "key", blocks(text, "[A-Z ]*PRIVATE KEY"));
            }
        } catch (IOException | GeneralSecurityException e) {
            throw AssayException.badInput(
                    "Cannot open " + file + ", the " + store + "location in kafka.settings: " + e.getMessage());
        }
    }

    private static String certificatesIn(KeyStore store) throws GeneralSecurityException {
        StringBuilder text = new StringBuilder();
        for (String alias : Collections.list(store.aliases())) {
            Certificate certificate = store.getCertificate(alias);
            text.append(certificate == null ? "" : pem("CERTIFICATE", certificate.getEncoded()));
        }
        return text.toString();
    }

    private static String keyIn(KeyStore store, String password) throws GeneralSecurityException {
        List<String> keys = new ArrayList<>();
        for (String alias : Collections.list(store.aliases())) {
            if (store.entryInstanceOf(alias, KeyStore.PrivateKeyEntry.class)) {
                StringBuilder text = new StringBuilder(pem(
                        "PRIVATE KEY",
                        store.getKey(alias, password.toCharArray()).getEncoded()));
                for (Certificate certificate : store.getCertificateChain(alias)) {
                    text.append(pem("CERTIFICATE", certificate.getEncoded()));
                }
                keys.add(text.toString());
            }
        }
        if (keys.size() != 1) {
            throw new GeneralSecurityException("it must hold one private key, and has " + keys.size());
        }
        return keys.get(0);
    }

    private static String pem(String label, byte[] bytes) {
        return "-----BEGIN " + label + "-----\n" + Base64.getEncoder().encodeToString(bytes) + "\n-----END " + label
                + "-----\n";
    }

    private static String blocks(String text, String label) throws GeneralSecurityException {
        String blocks = Pattern.compile("-----BEGIN " + label + "-----[^-]*-----END " + label + "-----")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.joining("\n"));
        if (blocks.isEmpty()) {
            throw new GeneralSecurityException("it holds no "
                    + label.replace("[A-Z ]*", "").toLowerCase(Locale.ROOT) + " that can be read; check its password");
        }
        return blocks;
    }
}
