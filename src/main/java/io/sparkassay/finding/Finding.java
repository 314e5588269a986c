package io.sparkassay.finding;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One thing that a scenario found out.
 *
 * @param summary the finding in one sentence, with how it is known
 * @param data the figures, for results.json: numbers, text, booleans, and lists and maps of them. Keys are a stored format
 * @param blocks the evidence, for people
 */
public record Finding(Topic topic, Outcome outcome, String summary, Map<String, Object> data, List<Block> blocks) {
    /** What a finding is about. */
    public enum Topic {
        ENGINE,
        DATA,
        QUERY,
        RESULTS,
        BEHAVIOUR,
        PLANNED,
        EXECUTED,
        TIMING,
        GPU,
        HOST,
        STREAM,
        SETTINGS
    }

    /** Whether the claim holds. A note makes no claim, and a caveat limits the scenario's other claims. */
    public enum Outcome {
        HOLDS,
        FAILS,
        NOT_VERIFIED,
        CAVEAT,
        NOTE
    }

    public Finding {
        data = Collections.unmodifiableMap(new LinkedHashMap<>(data));
        blocks = List.copyOf(blocks);
    }
}
