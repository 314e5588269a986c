package io.sparkassay.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Values that are costly to work out, kept in memory for as long as their owner lives. */
public final class Memo {
    private final Map<List<Object>, Object> values = new HashMap<>();

    public synchronized <T> T get(Class<T> type, Object key, Supplier<T> work) {
        List<Object> slot = List.of(type, key);
        Object value = values.get(slot);
        if (value == null) {
            value = work.get();
            values.put(slot, value);
        }
        return type.cast(value);
    }
}
