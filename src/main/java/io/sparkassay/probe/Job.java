package io.sparkassay.probe;

import java.util.List;

/** A Spark job. Spark Connect tags each job with the session and the operation that started it. */
public record Job(int id, boolean finished, List<String> tags, List<Integer> stageIds) {
    boolean namesASession() {
        return belongsTo("");
    }

    public boolean belongsTo(String sessionId) {
        return tags.stream().anyMatch(tag -> tag.contains("_Session_" + sessionId));
    }
}
