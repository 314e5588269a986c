package io.sparkassay.report;

import io.sparkassay.finding.Finding.Outcome;

/** How a result reads at a glance. Each has a sign, so that colour is never the only cue. */
enum Tone {
    BAD("\u2717"),
    OPEN("?"),
    GOOD("\u2713"),
    PLAIN("");

    private final String sign;

    Tone(String sign) {
        this.sign = sign;
    }

    static Tone of(Outcome outcome) {
        return switch (outcome) {
            case HOLDS -> GOOD;
            case FAILS -> BAD;
            case NOT_VERIFIED, CAVEAT -> OPEN;
            case NOTE -> PLAIN;
        };
    }

    static Tone of(ScenarioResult.Status status) {
        return status.isRed() ? BAD : status == ScenarioResult.Status.PASSED ? GOOD : OPEN;
    }

    String mark(String text) {
        return sign.isEmpty() ? text : sign + " " + text;
    }
}
