package io.sparkassay.stored;

import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.connect.Session;
import io.sparkassay.testing.TestSpark;

/** Compares two outputs in one session, as a scenario does in two. */
final class Pairs {
    private static final CompareSettings LIMITS = TestSpark.RUN.settings().compare();

    private Pairs() {}

    static Pairing of(Session session, Contents reference, Contents candidate, Rules rules) {
        return Pairing.of(
                new Pairing.Side(reference, reference.read(session, LIMITS)),
                new Pairing.Side(candidate, candidate.read(session, LIMITS)),
                rules,
                LIMITS);
    }

    static Contents only(Listing listing) {
        return listing.dataSets().values().stream()
                .reduce((one, other) -> {
                    throw new AssertionError(
                            "Several data sets: " + listing.dataSets().keySet());
                })
                .orElseThrow();
    }
}
