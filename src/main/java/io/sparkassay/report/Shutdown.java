package io.sparkassay.report;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Whether the JVM is stopping, and why. The JVM tells neither, so both are worked out. */
final class Shutdown {
    private static final Duration PATIENCE_WITH_HOOKS = Duration.ofSeconds(30);

    private Shutdown() {}

    /** A JVM that is stopping refuses any change to its hooks. */
    static boolean hasBegun() {
        try {
            Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
            return false;
        } catch (IllegalStateException stopping) {
            return true;
        }
    }

    /** The code whose call of System.exit is stopping the JVM. Empty if a signal is, or nothing. */
    static Optional<String> exitCall() {
        return Thread.getAllStackTraces().values().stream()
                .filter(stack -> runsHooks(stack) && holds(stack, "java.lang.Runtime", "exit"))
                .flatMap(Arrays::stream)
                .filter(frame -> !frame.getClassName().startsWith("java."))
                .findFirst()
                .map(frame -> "%s.%s(%s:%d)"
                        .formatted(
                                frame.getClassName(),
                                frame.getMethodName(),
                                frame.getFileName(),
                                frame.getLineNumber()));
    }

    /**
     * For a shutdown hook. Replaces the status that was given to System.exit, which may be 0. That ends the JVM at once,
     * so the other hooks, which stop servers, get their time first.
     */
    static void exitWithFailure() {
        long deadline = System.nanoTime() + PATIENCE_WITH_HOOKS.toNanos();
        List<Thread> hooks = Thread.getAllStackTraces().entrySet().stream()
                .filter(thread -> !holds(thread.getValue(), "java.lang.Shutdown", "exit"))
                .map(Map.Entry::getKey)
                .filter(thread -> !thread.isDaemon() && !thread.equals(Thread.currentThread()))
                .toList();
        try {
            for (Thread hook : hooks) {
                TimeUnit.NANOSECONDS.timedJoin(hook, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        Runtime.getRuntime().halt(1);
    }

    static boolean holds(StackTraceElement[] stack, String type, String method) {
        return Arrays.stream(stack)
                .anyMatch(frame -> frame.getClassName().equals(type)
                        && frame.getMethodName().equals(method));
    }

    private static boolean runsHooks(StackTraceElement[] stack) {
        return holds(stack, "java.lang.Shutdown", "runHooks");
    }
}
