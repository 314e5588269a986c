package io.sparkassay.config;

import java.util.List;
import java.util.Locale;

/** The reference is what the team trusts. The candidate is what it wants to adopt. */
public enum Role {
    REFERENCE,
    CANDIDATE;

    public static final List<Role> BOTH = List.of(values());

    public Role other() {
        return this == REFERENCE ? CANDIDATE : REFERENCE;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
