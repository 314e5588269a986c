package io.sparkassay.report;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import java.util.List;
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
        boolean fails = finding.outcome() == Outcome.FAILS;
        return new Problem(fails ? Category.of(finding.topic()) : Category.NOT_RUN, finding.summary(), null);
    }

    static Problem of(Throwable error, List<Finding> findings) {
        String message =
                Objects.requireNonNullElse(error.getMessage(), error.toString()).strip();
        if (error instanceof Unavailable skip) {
            return new Problem(Category.NOT_RUN, message, skip.want());
        }
        
        if (error instanceof TestAbortedException) {
            return new Problem(Category.NOT_RUN, message, null);
        }
        if (error instanceof AssayException known) {
            return new Problem(Category.of(known.kind()), message, null);
        }
        if (error instanceof AssertionError) {
            Category category = findings.stream()
                    .filter(finding -> finding.outcome() == Outcome.FAILS)
                    .reduce((earlier, later) -> later)
                    .map(finding -> Category.of(finding.topic()))
                    .orElse(Category.FAILED_CHECK);
            return new Problem(category, message, null);
        }
        // Cucumber wraps what a parameter type or a constructor throws, and the console shows no trace.
        StringBuilder chain = new StringBuilder(error.toString().strip());
        for (Throwable cause = error.getCause(); cause != null; cause = cause.getCause()) {
            if (cause instanceof AssayException) {
                return of(cause, findings);
            }
            if (chain.indexOf(cause.toString()) < 0) {
                chain.append("\nCaused by ").append(cause);
            }
        }
        return new Problem(Category.ERROR, chain.toString(), null);
    }
}
