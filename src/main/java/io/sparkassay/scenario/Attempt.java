package io.sparkassay.scenario;

import io.sparkassay.work.WorkRecord;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Work as a side did it.
 *
 * @param replay how to do it again, where that is known
 */
record Attempt(Side side, WorkRecord record, Optional<Replay> replay) {
    /** Does it again with these further settings and looks at what that left, if it may be done again. */
    <T> Optional<T> again(Map<String, String> settings, Function<Attempt, T> look) {
        return replay.filter(Replay::isSafe).map(safe -> safe.under(settings, look));
    }

    /** Its error in words that are the same for the same error. */
    String failure() {
        return record.error()
                .map(error -> error.errorClass().orElse("an error"))
                .orElse("no error");
    }
}
