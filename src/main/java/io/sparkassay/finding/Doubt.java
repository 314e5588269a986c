package io.sparkassay.finding;

import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;

/** Why a check that holds would have held anyway. One of these keeps a run from PROCEED. */
public record Doubt(Kind doubt) implements Evidence {
    /** The ways in which a comparison proves little. */
    public enum Kind {
        EMPTY_RESULTS,
        UNEXERCISED,
        SAME_ENGINE,
        IDLE_ACCELERATOR,
        PARTIAL_LOG,
        UNLIKE_WORK,
        PARTLY_RUN,
        OTHER_TEXT,
        PARTIAL_TEXT,
        NO_ROWS,
        STORED_DIFFERENTLY,
        DIFFERS_WITHOUT_ROWS
    }

    public static Finding finding(Topic topic, Kind kind, String summary) {
        return Finding.of(topic, Outcome.CAVEAT, summary, new Doubt(kind));
    }
}
