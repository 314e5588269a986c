package io.sparkassay.timing;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What differs between two sides besides the work, so that an unfair timing shows. */
public final class TimingSetupFindings {
    private static final List<String> HEADER = List.of("", "reference", "candidate");

    record Differences(List<Setup.Pair> resourceDifferences, List<Setup.Pair> settingDifferences) implements Evidence {}

    private TimingSetupFindings() {}

    public static Finding differences(Setup reference, Setup candidate) {
        List<Setup.Pair> resources = reference.resourcesBeside(candidate);
        List<Setup.Pair> unequal = resources.stream()
                .filter(pair -> pair.onBothSides() && pair.differs())
                .toList();
        List<Setup.Pair> settings = reference.settingsThatDifferFrom(candidate);
        List<Setup.Pair> shared =
                settings.stream().filter(Setup.Pair::onBothSides).toList();
        List<Setup.Pair> oneSided =
                settings.stream().filter(pair -> !pair.onBothSides()).toList();

        List<Block> blocks = new ArrayList<>();
        blocks.add(new Block.Table(
                "Cores and memory",
                HEADER,
                rows(resources, Words.NOT_MEASURED),
                IntStream.range(0, resources.size())
                        .filter(row -> unequal.contains(resources.get(row)))
                        .mapToObj(row -> new Block.Cell(row, 2))
                        .collect(Collectors.toSet())));
        if (!shared.isEmpty()) {
            blocks.add(new Block.Table("Settings that differ", HEADER, rows(shared, "")));
        }
        if (!oneSided.isEmpty()) {
            blocks.add(new Block.Csv("Settings that only one side has", HEADER, rows(oneSided, "")));
        }
        return Finding.of(
                        Finding.Topic.SETTINGS,
                        unequal.isEmpty() ? Finding.Outcome.NOTE : Finding.Outcome.CAVEAT,
                        fairness(resources, unequal) + " Settings that differ: " + shared.size()
                                + (oneSided.isEmpty()
                                        ? "."
                                        : ", and " + oneSided.size() + " more that only one side has."),
                        new Differences(unequal, settings))
                .showing(blocks);
    }

    /** The reason completes "... were not restarted, since ...". */
    public static Finding serversOfUnknownAge(String why) {
        return Finding.of(
                Finding.Topic.SETTINGS,
                Finding.Outcome.CAVEAT,
                "The two servers were not restarted for the timing, since " + why
                        + ". Its verdict cannot see a difference in their age or history, which alone can double a short query's time.");
    }

    public static Finding sharedCache() {
        return Finding.of(
                Finding.Topic.SETTINGS,
                Finding.Outcome.CAVEAT,
                "A remote server may have other users, so only the session's own temporary views were uncached between"
                        + " timed runs. A table that someone has cached there was read from the cache.");
    }

    private static String fairness(List<Setup.Pair> resources, List<Setup.Pair> unequal) {
        if (!unequal.isEmpty()) {
            return unequal.stream()
                    .map(pair -> pair.name() + " " + pair.reference() + " against " + pair.candidate())
                    .collect(Collectors.joining(", ", "The timing may be unfair, as the sides differ: ", "."));
        }
        return resources.stream().anyMatch(pair -> pair.name().equals(Setup.CORES))
                        && resources.stream().allMatch(Setup.Pair::onBothSides)
                ? "The sides have the same cores and memory."
                : "The sides' cores and memory could not all be read.";
    }

    private static List<List<String>> rows(List<Setup.Pair> pairs, String absent) {
        return pairs.stream()
                .map(pair -> List.of(
                        pair.name(),
                        Objects.requireNonNullElse(pair.reference(), absent),
                        Objects.requireNonNullElse(pair.candidate(), absent)))
                .toList();
    }
}
