package io.sparkassay.saved;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import java.util.List;
import java.util.Map;

/** A finding's figures as results.json has them, by key. */
public final class StoredData {
    private StoredData() {}

    public static Map<String, Object> of(Finding finding) {
        return FindingFormat.dataOf(finding);
    }

    /** The finding that a results.json with these figures holds. */
    public static Finding finding(
            Topic topic, Outcome outcome, String summary, Map<String, ?> data, List<Block> blocks) {
        Finding bare = Finding.of(topic, outcome, summary).showing(blocks);
        ObjectNode stored = Json.MAPPER.valueToTree(bare);
        stored.set("data", Json.MAPPER.valueToTree(data));
        return Json.MAPPER.convertValue(stored, Finding.class);
    }
}
