package io.sparkassay.scenario.side;

import io.sparkassay.scenario.rerun.Rerun;
import io.sparkassay.work.WorkRecord;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Work as a side did it.
 *
 * @param replay how to do it again, where that is known
 */
public record Attempt(Side side, WorkRecord record, Optional<Rerun> replay) {
    /** Does it again with these further settings and looks at what that left, if it may be done again. */
    public <T> Optional<T> again(Map<String, String> settings, Function<Attempt, T> look) {
        return replay.filter(Rerun::isSafe).map(safe -> safe.under(settings, look));
    }

    /** Its error in words that are the same for the same error. */
    public String failure() {
        return record.error()
                .map(error -> error.errorClass().orElse("an error"))
                .orElse("no error");
    }
}
