package io.sparkassay.stored;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import java.util.List;
import java.util.stream.Collectors;

/** How the candidate stored the same rows differently. */
public record StorageChanges(List<StorageChange> storageChanges) implements Evidence {
    private static final int MOST_NAMED = 4;

    public Finding finding() {
        String summary = "The same rows are stored differently, which can break their next reader. "
                + storageChanges.stream()
                        .limit(MOST_NAMED)
                        .map(change -> "The %s is %s on the reference and %s on the candidate."
                                .formatted(change.fact(), change.reference(), change.candidate()))
                        .collect(Collectors.joining(" "))
                + (storageChanges.size() > MOST_NAMED
                        ? " In all there are " + storageChanges.size() + " changes."
                        : "");
        List<List<String>> rows = storageChanges.stream()
                .map(change -> List.of(change.fact(), change.reference(), change.candidate()))
                .toList();
        return Finding.of(Topic.RESULTS, Outcome.CAVEAT, summary, this)
                .showing(new Block.Table("How it is stored", List.of("", "reference", "candidate"), rows));
    }

    public Finding doubt() {
        return finding().with(new Doubt(Doubt.Kind.STORED_DIFFERENTLY));
    }
}
