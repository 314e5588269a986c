package io.sparkassay.stored;

import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** How one side stored an output. Each fact has a name that completes "The ... is". */
final class Storage {
    static final String FORMAT = "format";

    private static final String PARTITIONING = "partitioning";
    private static final String MARKER = "_SUCCESS marker";

    private static final int NOTABLE_FACTOR = 10;

    private final Map<String, String> facts = new LinkedHashMap<>();
    private int files;

    Storage with(String fact, String value) {
        facts.put(fact, value);
        return this;
    }

    Storage with(Storage more) {
        facts.putAll(more.facts);
        return this;
    }

    Storage partitionedBy(List<String> columns) {
        return with(PARTITIONING, columns.isEmpty() ? "absent" : "by " + String.join(", ", columns));
    }

    void ofFolder(Listing parts, boolean marked) {
        files = parts.files().size();
        partitionedBy(parts.partitionColumns()).with(MARKER, marked ? "written" : "not written");
    }

    /** A doubt if the candidate's differs in a fact that is known of both, and a note on a great change in files. */
    List<Finding> changesTo(Storage candidate) {
        boolean sameFormat = Objects.equals(facts.get(FORMAT), candidate.facts.get(FORMAT));
        List<StorageChange> changes = new ArrayList<>();
        facts.forEach((fact, ours) -> {
            String theirs = candidate.facts.getOrDefault(fact, ours);
            // The rest would only repeat that the format has changed.
            if (!ours.equals(theirs)
                    && (sameFormat || Set.of(FORMAT, PARTITIONING, MARKER).contains(fact))) {
                changes.add(new StorageChange(fact, ours, theirs));
            }
        });
        List<Finding> found = new ArrayList<>();
        if (!changes.isEmpty()) {
            found.add(new StorageChanges(changes).doubt());
        }
        long fewer = Math.min(files, candidate.files);
        if (fewer > 0 && Math.max(files, candidate.files) >= fewer * NOTABLE_FACTOR) {
            found.add(Finding.note(
                    Topic.RESULTS,
                    "The reference wrote " + Words.count(files, "file") + " and the candidate "
                            + Words.grouped(candidate.files) + "."));
        }
        return found;
    }
}
