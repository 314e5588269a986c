package io.sparkassay.finding;

import io.sparkassay.finding.Finding.Topic;
import java.time.Instant;

/** Marks what an earlier run found, and this one did not check again. */
public record Carried(String carriedFrom) implements Evidence {
    public static Carried from(Instant run) {
        return new Carried(Words.moment(run));
    }

    public Finding note() {
        return Finding.note(Topic.QUERY, sentence(), this);
    }

    public Finding marking(Finding earlier) {
        return earlier.restated(earlier.outcome(), earlier.summary() + " " + sentence())
                .with(this);
    }

    public String sentence() {
        return "This was carried over from the run of " + carriedFrom + ", and not run again.";
    }
}
