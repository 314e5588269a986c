package io.sparkassay.verdict;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Lack;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/**
 * Why a scenario did not pass.
 *
 * @param lacking what a check wanted and did not have, also where an option made that a failure
 */
public record Problem(Category category, String message, Unavailable.@Nullable Want lacking) {
    static Problem of(Finding finding) {
        if (finding.outcome() == Outcome.FAILS) {
            return new Problem(Category.of(finding), finding.summary(), null);
        }
        return new Problem(
                Category.NOT_RUN,
                finding.summary(),
                finding.evidence(Lack.class).map(Lack::lacking).orElse(Unavailable.Want.MEASUREMENT));
    }

    static Problem of(Throwable error) {
        String message =
                Objects.requireNonNullElse(error.getMessage(), error.toString()).strip();
        if (error instanceof TestAbortedException) {
            return new Problem(Category.NOT_RUN, message, error instanceof Unavailable skip ? skip.want() : null);
        }
        if (error instanceof AssayException known) {
            return new Problem(Category.of(known.kind()), message, null);
        }
        if (error instanceof AssertionError) {
            return new Problem(Category.FAILED_CHECK, message, null);
        }
        // Cucumber wraps what a parameter type or a constructor throws, and the console shows no trace.
        StringBuilder chain = new StringBuilder(error.toString().strip());
        for (Throwable cause = error.getCause(); cause != null; cause = cause.getCause()) {
            if (cause instanceof AssayException) {
                return of(cause);
            }
            if (chain.indexOf(cause.toString()) < 0) {
                chain.append("\nCaused by ").append(cause);
            }
        }
        return new Problem(Category.ERROR, chain.toString(), null);
    }

    public Problem reworded(String newMessage) {
        return new Problem(category, newMessage, lacking);
    }
}
