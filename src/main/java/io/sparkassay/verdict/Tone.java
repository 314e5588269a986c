package io.sparkassay.verdict;

import io.sparkassay.finding.Finding.Outcome;

/** How a result reads at a glance. Each has a sign, so that colour is never the only cue. */
public enum Tone {
    BAD("\u2717"),
    OPEN("?"),
    GOOD("\u2713"),
    PLAIN("");

    private final String sign;

    Tone(String sign) {
        this.sign = sign;
    }

    public static Tone of(Outcome outcome) {
        return switch (outcome) {
            case HOLDS -> GOOD;
            case FAILS -> BAD;
            case NOT_VERIFIED, CAVEAT -> OPEN;
            case NOTE -> PLAIN;
        };
    }

    public static Tone of(Status status) {
        return status.isRed() ? BAD : status == Status.PASSED ? GOOD : OPEN;
    }

    public String mark(String text) {
        return sign.isEmpty() ? text : sign + " " + text;
    }
}
