package io.sparkassay.scenario.accept;

import io.sparkassay.connect.Configuration;
import io.sparkassay.connect.QueryError;
import io.sparkassay.stored.StorageChange;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The cause in a row of the accepted differences: settings, an error class, a column or a stored form. */
record Cause(String text) {
    private static final String COLUMN = "column ";
    private static final Pattern SETTING = Pattern.compile("(spark\\.[^\\s=]+)(?:\\s*=\\s*(.*)| unset)");
    private static final Pattern BETWEEN_SETTINGS = Pattern.compile("(?:,| and) +(?=spark\\.)");

    static String ofColumn(String name) {
        return COLUMN + name;
    }

    static String of(StorageChange change) {
        return change.fact() + " " + change.candidate();
    }

    /** Empty unless the whole of it is settings. */
    Map<String, String> settings() {
        Map<String, String> settings = new TreeMap<>();
        for (String part : BETWEEN_SETTINGS.splitAsStream(text).toList()) {
            Matcher setting = SETTING.matcher(part);
            if (!setting.matches()) {
                return Map.of();
            }
            settings.put(setting.group(1), Objects.requireNonNullElse(setting.group(2), Configuration.UNSET));
        }
        return settings;
    }

    /** A class also stands for those under it, as INVALID_FORMAT does for INVALID_FORMAT.EMPTY. */
    boolean is(QueryError error) {
        return error.errorClass()
                .filter(name -> (name + ".").startsWith(text + "."))
                .isPresent();
    }

    boolean isColumn(String name) {
        return text.equalsIgnoreCase(ofColumn(name)) || text.equalsIgnoreCase(name);
    }

    /** The fact with the candidate's value, or either alone. */
    boolean is(StorageChange change) {
        return Stream.of(of(change), change.fact(), change.candidate()).anyMatch(text::equalsIgnoreCase);
    }
}
