package io.sparkassay.lint;

import io.sparkassay.config.Secrets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What to change: keys to delete, lines to write, and anything else to do, such as a command to run. */
public record Fix(List<String> delete, Map<String, String> write, String advice) {
    public static Fix write(String key, Object value) {
        return new Fix(List.of(), Map.of(key, value.toString()), "");
    }

    public static Fix delete(List<String> keys) {
        return new Fix(List.copyOf(keys), Map.of(), "");
    }

    public static Fix advice(String advice) {
        return new Fix(List.of(), Map.of(), advice);
    }

    public Fix andWrite(String key, Object value) {
        Map<String, String> more = new LinkedHashMap<>(write);
        more.put(key, value.toString());
        return new Fix(delete, Collections.unmodifiableMap(more), advice);
    }

    public Fix withAdvice(String text) {
        return new Fix(delete, write, text);
    }

    /** Lines that can go into spark-defaults.conf as they are: all but the settings are comments. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        advice.lines().forEach(line -> lines.add("# " + line));
        delete.forEach(key -> lines.add("# Delete the line that sets " + key));
        Secrets.hide(write).forEach((key, value) -> lines.add(key + " " + value.replace("\\", "\\\\")));
        return lines;
    }
}
