package io.sparkassay.scenario.side;

import io.sparkassay.finding.Gap;
import io.sparkassay.work.WorkRecord;
import java.util.List;
import java.util.Optional;

/** The parts of work that goes on after one of them has failed. Each gets a result of its own. */
public record Pieces(List<Piece> all) implements WorkRecord.Detail {
    /**
     * One part, as a side did it.
     *
     * @param attempt empty if it was left out
     * @param gap why it was left out
     * @param telling false where a match would be no evidence, as for a test that found no fault
     */
    public record Piece(String name, Optional<Attempt> attempt, Optional<Gap> gap, boolean telling) {
        public boolean succeeded() {
            return attempt.filter(done -> done.record().failure().isEmpty()).isPresent();
        }
    }
}
