package io.sparkassay.finding;

import io.sparkassay.finding.Finding.Topic;
import java.util.List;

/**
 * What a step claims of the queries in a folder.
 *
 * @param words completes "3 of 5 queries ..."
 * @param leastPercent the share of them of which it must be true
 */
public record FolderClaim(Topic topic, String words, double leastPercent) {
    /**
     * Marks a finding that is about one shard's files, and that a merge makes anew.
     *
     * @param leftToMerge whether it is an answer that takes all the shards
     */
    public record OfAShard(boolean leftToMerge) implements Evidence {
        public static List<Finding> all(List<Finding> findings) {
            return findings.stream()
                    .map(finding -> finding.with(new OfAShard(false)))
                    .toList();
        }
    }

    public Screening screening() {
        return new Screening(topic, "queries");
    }

    public Finding total(Screening all) {
        return all.total(words, leastPercent);
    }

    /** One shard can refute a claim about every query, but cannot judge one about a share of them. */
    public Finding totalOfAShard(Screening some) {
        Finding total = total(some);
        if (leastPercent == 100 && total.has(Screening.Total.class)) {
            return total.with(new OfAShard(false));
        }
        String here = total.evidence(Screening.Total.class)
                .map(count -> count.holding() + " of this shard's " + count.queries() + " queries " + words + ".")
                .orElse("This shard has no query of the folder.");
        return Finding.unverified(topic, here + " `assay merge` judges the whole folder.", new OfAShard(true))
                .showing(total.blocks());
    }
}
