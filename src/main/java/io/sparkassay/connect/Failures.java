package io.sparkassay.connect;

import io.sparkassay.config.AssayException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.sparkproject.io.grpc.Status;
import org.sparkproject.io.grpc.StatusRuntimeException;

/** Tells a query's failure from the server's. */
final class Failures {
    private static final Set<Status.Code> UNREACHABLE = Set.of(Status.Code.UNAVAILABLE, Status.Code.UNIMPLEMENTED);
    private static final Set<Status.Code> REFUSED = Set.of(Status.Code.UNAUTHENTICATED, Status.Code.PERMISSION_DENIED);

    private static final Pattern STARTING =
            Pattern.compile("unexpected state (Pending|Restarting)|state=(PENDING|RESTARTING)");

    /** gRPC's own words for a connection that failed. The client does not always keep the cause. */
    private static final Pattern BROKEN = Pattern.compile(
            "UNAVAILABLE: (io exception|ssl exception|Unable to resolve|Network closed|Channel shutdown|Connection closed)");

    /** What a driver answers while it shuts down, and what a client finds when another has taken its place. */
    private static final Pattern DYING = Pattern.compile(
            "Cannot call methods on a stopped SparkContext"
                    + "|SparkContext (was|has been) shut ?down|No active or default Spark session found"
                    + "|Shutdown hooks cannot be modified during shutdown|LiveListenerBus is stopped"
                    + "|INVALID_HANDLE\\.(SESSION_CHANGED|SESSION_CLOSED|SESSION_NOT_FOUND|OPERATION_NOT_FOUND)"
                    + "|(INTERNAL|CANCELLED|UNKNOWN): (RST_STREAM|channel closed|Encountered end-of-stream|http2 exception|Server shutdownNow)");

    /** An error in none of Spark's own words. A driver gives these while it shuts down, but so may a query that hits a bug. */
    private static final Pattern RAW = Pattern.compile(
            "StatusRuntimeException: UNKNOWN($|: Application error)"
                    + "|^(\\S+: )*java\\.[a-z.]+(AssertionError|(NullPointer|IllegalState|Interrupted|RejectedExecution)Exception)");

    private static final String FULL_DISK = "No space left on device";

    private Failures() {}

    static AssayException explain(Session.Host host, String what, Exception error) {
        Status.Code code = codeOf(error);
        if (REFUSED.contains(code)) {
            return infrastructure(
                    host.name() + " at " + host.endpoint() + " refused us (" + code + "). Check the token.", error);
        }
        boolean unreachable = UNREACHABLE.contains(code);
        Optional<String> dying = signOfDying(error)
                .or(() -> Optional.of("it opens no new session")
                        .filter(unused ->
                                RAW.matcher(String.valueOf(error.getMessage())).find() && !Session.canOpen(host)));
        Optional<String> death = host.causeOfDeath(unreachable || dying.isPresent());
        if (death.isPresent()) {
            return infrastructure(host.name() + " died during " + what + ". " + death.get(), error);
        }
        if (dying.isPresent()) {
            return infrastructure(
                    host.name() + " at " + host.endpoint() + " stopped, restarted or dropped our session during " + what
                            + " (" + dying.get() + "). Look at its driver's log.",
                    error);
        }
        if (unreachable) {
            return infrastructure(
                    host.name() + " at " + host.endpoint() + " cannot be reached (" + rootMessage(error) + ") for "
                            + what + ". Check that it is up, and its address, port and use_ssl.",
                    error);
        }
        if (isFullDisk(error)) {
            return infrastructure(host.name() + " filled a disk during " + what + ": " + FULL_DISK + ".", error);
        }
        return new QueryError(host.name(), error.getMessage() == null ? error.toString() : error.getMessage(), error);
    }

    private static Optional<String> signOfDying(Throwable error) {
        return ExceptionUtils.getThrowableList(error).stream()
                .flatMap(cause -> DYING.matcher(Echo.beforeContext(String.valueOf(cause.getMessage())))
                        .results())
                .map(MatchResult::group)
                .findFirst();
    }

    /** A gateway answered for a cluster that is not up yet. A broken connection has the same code, with the network's error behind it. */
    static boolean isWaking(Throwable error) {
        List<Throwable> chain = ExceptionUtils.getThrowableList(error);
        return chain.stream()
                        .anyMatch(cause -> STARTING.matcher(String.valueOf(cause.getMessage()))
                                .find())
                || (codeOf(error) == Status.Code.UNAVAILABLE
                        && chain.stream()
                                .noneMatch(cause -> cause instanceof IOException
                                        || BROKEN.matcher(String.valueOf(cause.getMessage()))
                                                .find()));
    }

    /** It says nothing about the query, and must not pass for a change in behaviour. */
    private static boolean isFullDisk(@Nullable Throwable error) {
        return error != null
                && (String.valueOf(error.getMessage()).contains(FULL_DISK) || isFullDisk(error.getCause()));
    }

    private static Status.Code codeOf(Throwable error) {
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            if (cause instanceof StatusRuntimeException grpc) {
                return grpc.getStatus().getCode();
            }
        }
        // The client sometimes keeps only the text of gRPC's error.
        for (Status.Code code : Status.Code.values()) {
            if (String.valueOf(error.getMessage()).contains("StatusRuntimeException: " + code)) {
                return code;
            }
        }
        return Status.Code.UNKNOWN;
    }

    private static String rootMessage(Throwable error) {
        Throwable cause = error.getCause();
        return cause == null
                ? String.valueOf(error.getMessage()).lines().findFirst().orElse("")
                : rootMessage(cause);
    }

    private static AssayException infrastructure(String message, Exception cause) {
        return new AssayException(AssayException.Kind.INFRASTRUCTURE, message, cause);
    }
}
