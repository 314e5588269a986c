package io.sparkassay.verdict;

import io.sparkassay.config.AssayException;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Shortage;
import io.sparkassay.probe.resources.ResourceChecks;
import java.util.Optional;

/** The kinds of problem, most serious first. allure/categories.json lists the same titles. */
public enum Category {
    WRONG_RESULTS("Wrong results", "gave wrong results"),
    BEHAVIOUR_CHANGE("Behaviour changes", "behaved differently on the two sides"),
    OUT_OF_MEMORY("Out of memory", "ran out of memory"),
    LOST_EXECUTOR("Lost executors", "lost an executor"),
    CPU_FALLBACK("CPU fallbacks", "left work on the CPU"),
    KNOWN_DIFFERENCE("Known differences", "had work for which the GPU may give another answer"),
    REGRESSION("Regressions", "missed a speed target"),
    FAILED_CHECK("Other failed checks", "failed a check"),
    TIME_OUT("Time-outs", "timed out"),
    QUERY_ERROR("Query errors", "had a query error"),
    BAD_INPUT("Bad input", "had bad input"),
    INFRASTRUCTURE("Infrastructure", "had an infrastructure fault"),
    ERROR("Other errors", "ended in an error"),
    UNFINISHED("Unfinished", "did not finish"),
    NOT_RUN("Not run", "failed for want of a check that this run requires");

    private final String title;
    private final String predicate;

    Category(String title, String predicate) {
        this.title = title;
        this.predicate = predicate;
    }

    static Category of(Finding failure) {
        Optional<Shortage> shortage = failure.evidence(Shortage.class);
        if (shortage.isPresent()) {
            return shortage.get().shortage() == Shortage.Kind.MEMORY ? OUT_OF_MEMORY : LOST_EXECUTOR;
        }
        if (failure.has(Screening.TimedOut.class)) {
            return TIME_OUT;
        }
        if (failure.has(Screening.Refusal.class)) {
            return QUERY_ERROR;
        }
        if (failure.has(ResourceChecks.Memory.class)) {
            return OUT_OF_MEMORY;
        }
        return switch (failure.topic()) {
            case RESULTS -> WRONG_RESULTS;
            case BEHAVIOUR -> BEHAVIOUR_CHANGE;
            case PLANNED, EXECUTED -> CPU_FALLBACK;
            case DIFFERENCE -> KNOWN_DIFFERENCE;
            case TIMING -> REGRESSION;
            default -> FAILED_CHECK;
        };
    }

    static Category of(AssayException.Kind kind) {
        return switch (kind) {
            case BAD_INPUT -> BAD_INPUT;
            case QUERY_ERROR -> QUERY_ERROR;
            case TIME_OUT -> TIME_OUT;
            case INFRASTRUCTURE -> INFRASTRUCTURE;
        };
    }

    public String title() {
        return title;
    }

    Status status() {
        return switch (this) {
            case WRONG_RESULTS,
                    BEHAVIOUR_CHANGE,
                    OUT_OF_MEMORY,
                    LOST_EXECUTOR,
                    CPU_FALLBACK,
                    KNOWN_DIFFERENCE,
                    REGRESSION,
                    FAILED_CHECK -> Status.FAILED;
            case TIME_OUT, QUERY_ERROR, BAD_INPUT, INFRASTRUCTURE, ERROR, UNFINISHED -> Status.BROKEN;
            case NOT_RUN -> Status.SKIPPED;
        };
    }

    /** Completes "2 scenarios ...". */
    String predicate() {
        return predicate;
    }

    boolean isADifference() {
        return this == WRONG_RESULTS || this == BEHAVIOUR_CHANGE;
    }
}
