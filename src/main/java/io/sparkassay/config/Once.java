package io.sparkassay.config;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is worked out when it is first asked for. Work that throws is tried again. */
public final class Once<T> implements Supplier<T> {
    private final Supplier<T> work;
    private @Nullable T value;

    public Once(Supplier<T> work) {
        this.work = work;
    }

    @Override
    public T get() {
        T known = Objects.requireNonNullElseGet(value, work);
        value = known;
        return known;
    }
}
