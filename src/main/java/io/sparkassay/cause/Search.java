package io.sparkassay.cause;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Finds a smallest set of changes that restores a match, by halving. Many changes at once can break the work in a new way
 * and so hide the cure, so a group that alters the outcome without curing it is split.
 */
public final class Search {
    /** What a trial gives when the sides agree. Any other text stands for one way of disagreeing. */
    public static final String MATCH = "";

    private static final int MOST_ALTERNATIVES = 3;

    private final Function<List<Change>, String> trial;
    private final Map<Set<Change>, String> seen = new HashMap<>();

    public Search(Function<List<Change>, String> trial) {
        this.trial = trial;
    }

    /** Empty if nothing does, or if the sides agree with no change at all. */
    public Optional<List<Change>> among(List<List<Change>> groups) {
        if (cures(List.of())) {
            return Optional.empty();
        }
        List<Change> together = List.of();
        for (List<Change> group : groups) {
            together = joined(together, group);
            if (cures(together)) {
                return Optional.of(smallest(together));
            }
        }
        // One of two causes alone turns the difference into another, which the second then cures.
        List<Change> movers = new ArrayList<>();
        return explore(List.of(), groups, movers)
                .or(() -> movers.stream()
                        .flatMap(mover -> explore(List.of(mover), groups, new ArrayList<>()).stream())
                        .findFirst())
                .map(this::smallest);
    }

    /** The others of a group that can each stand in for this member of a cure. */
    public List<Change> alternatives(List<Change> cure, Change member, List<Change> group) {
        List<Change> rest =
                cure.stream().filter(change -> !change.equals(member)).toList();
        List<Change> pool = new ArrayList<>(group);
        pool.removeAll(cure);
        List<Change> found = new ArrayList<>();
        while (found.size() < MOST_ALTERNATIVES && !pool.isEmpty() && cures(joined(rest, pool))) {
            Change next = pool.remove(shortestCure(rest, pool) - 1);
            if (!cures(joined(rest, List.of(next)))) {
                break;
            }
            found.add(next);
        }
        return found;
    }

    public boolean cures(List<Change> changes) {
        return outcome(changes).equals(MATCH);
    }

    private Optional<List<Change>> explore(List<Change> base, List<List<Change>> groups, List<Change> movers) {
        for (List<Change> group : groups) {
            List<Change> both = joined(base, group);
            if (cures(both)) {
                return Optional.of(both);
            }
            if (outcome(both).equals(outcome(base))) {
                continue;
            }
            if (group.size() == 1) {
                movers.addAll(group);
                continue;
            }
            Optional<List<Change>> cure = explore(
                    base,
                    List.of(group.subList(0, group.size() / 2), group.subList(group.size() / 2, group.size())),
                    movers);
            if (cure.isPresent()) {
                return cure;
            }
        }
        return Optional.empty();
    }

    /** The last of the shortest start of the list that cures is needed. What else is needed lies before it. */
    private List<Change> smallest(List<Change> cure) {
        List<Change> needed = List.of();
        List<Change> rest = cure;
        while (!cures(needed) && !rest.isEmpty()) {
            int length = shortestCure(needed, rest);
            needed = joined(List.of(rest.get(length - 1)), needed);
            rest = rest.subList(0, length - 1);
        }
        for (Change change : needed) {
            List<Change> without =
                    needed.stream().filter(other -> !other.equals(change)).toList();
            needed = cures(without) ? without : needed;
        }
        return needed;
    }

    private int shortestCure(List<Change> base, List<Change> list) {
        int tooShort = 0;
        int enough = list.size();
        while (enough - tooShort > 1) {
            int middle = (tooShort + enough) / 2;
            if (cures(joined(base, list.subList(0, middle)))) {
                enough = middle;
            } else {
                tooShort = middle;
            }
        }
        return enough;
    }

    private String outcome(List<Change> changes) {
        return seen.computeIfAbsent(Set.copyOf(changes), unused -> trial.apply(changes));
    }

    private static List<Change> joined(List<Change> first, List<Change> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }
}
