package io.sparkassay.probe.host;

import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Shortage;
import io.sparkassay.finding.Words;
import java.util.Optional;
import java.util.regex.Pattern;

/** Findings about work that the machines, and not the query, brought to an end. */
public final class ResourceFindings {
    /** Shuffle files that cannot be fetched are the usual trace of an executor that went earlier. */
    private static final Pattern LOST =
            Pattern.compile("\\b(?:ExecutorLostFailure|(?:Metadata)?FetchFailedException)\\b.*");

    private static final int LONGEST_SIGN = 240;

    private ResourceFindings() {}

    /** Empty for an error that is the query's own. */
    public static Optional<Finding> of(Role role, QueryError error) {
        String message = error.sparkMessage();
        Optional<Finding> memory = OutOfMemory.signsInFailure(message).stream()
                .findFirst()
                .map(sign -> failure(
                        role, Shortage.Kind.MEMORY, "ran out of memory (" + sign + ")", OutOfMemory.advice(sign)));
        return memory.or(
                        () -> LOST.matcher(message)
                                .results()
                                .findFirst()
                                .map(
                                        sign -> failure(
                                                role,
                                                Shortage.Kind.EXECUTOR,
                                                "lost an executor (" + Words.shorten(sign.group(), LONGEST_SIGN) + ")",
                                                "Its log says why. The usual causes are too little spark.executor.memoryOverhead, a crash in native code, and a machine that was taken away.")))
                .map(finding -> finding.showing(new Block.Code("The " + role + "'s error", message)));
    }

    private static Finding failure(Role role, Shortage.Kind kind, String what, String advice) {
        return Finding.of(
                Topic.BEHAVIOUR,
                Outcome.FAILS,
                "The " + role + " " + what + ", so nothing was compared. " + advice,
                new Shortage(kind));
    }
}
