package io.sparkassay.chart;

import com.sun.jna.Function;
import com.sun.jna.Platform;
import java.util.List;
import java.util.function.Supplier;

/** Helm's native library takes over Ctrl-C and SIGTERM and never gives them back, after which nothing but SIGKILL ends a run. */
final class SignalHandlers {
    private static final int SIGINT = 2;
    private static final int SIGTERM = 15;

    /** More than a struct sigaction takes on any system. Its content is only handed back. */
    private static final int ACTION_BYTES = 512;

    private SignalHandlers() {}

    static synchronized <T> T keptThrough(Supplier<T> helm) {
        if (Platform.isWindows()) {
            return helm.get();
        }
        List<Runnable> restorers = List.of(saved(SIGINT), saved(SIGTERM));
        try {
            return helm.get();
        } finally {
            restorers.forEach(Runnable::run);
        }
    }

    private static Runnable saved(int signal) {
        Function sigaction = Function.getFunction(Platform.C_LIBRARY_NAME, "sigaction");
        byte[] action = new byte[ACTION_BYTES];
        return sigaction.invokeInt(new Object[] {signal, null, action}) == 0
                ? () -> sigaction.invokeInt(new Object[] {signal, action, null})
                : () -> {};
    }
}
