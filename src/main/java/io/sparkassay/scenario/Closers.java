package io.sparkassay.scenario;

import java.util.ArrayDeque;
import java.util.Deque;

/** The one stack of things to do when a scenario ends. The last that was pushed goes first. */
public final class Closers {
    private final Deque<Closer> stack = new ArrayDeque<>();

    @FunctionalInterface
    public interface Closer {
        void close(Health health);
    }

    public void push(Closer closer) {
        stack.push(closer);
    }

    /** Every closer runs, whatever an earlier one throws. The first error is the one that comes out. */
    public void closeAll(Health health) {
        Closer next = stack.poll();
        if (next == null) {
            return;
        }
        try {
            next.close(health);
        } catch (RuntimeException | AssertionError first) {
            try {
                closeAll(Health.FAILED);
            } catch (RuntimeException | AssertionError later) {
                first.addSuppressed(later);
            }
            throw first;
        }
        closeAll(health);
    }
}
