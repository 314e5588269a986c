package io.sparkassay.scenario;

import java.util.Objects;

/**
 * Takes a scenario's ledger from the plugin to the steps. Under JUnit, Cucumber makes both itself, and all that they
 * share is the thread on which it announces a scenario and then runs it.
 */
public final class LedgerHandover {
    private static final ThreadLocal<Ledger> NEXT = new ThreadLocal<>();

    private LedgerHandover() {}

    public static void give(Ledger ledger) {
        NEXT.set(ledger);
    }

    static Ledger take() {
        Ledger given = NEXT.get();
        NEXT.remove();
        return Objects.requireNonNullElse(given, Ledger.NONE);
    }
}
