package io.sparkassay.scenario.edge;

import io.sparkassay.cause.Shrinker;
import io.sparkassay.data.generate.Case;
import io.sparkassay.data.generate.Case.Tier;
import io.sparkassay.data.generate.Case.Twist;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs many cases at once, and halves a run that goes wrong until each difference stands alone. */
final class Sieve {
    static final String MATCH = "";
    static final String BOTH_FAIL = "both fail";
    static final int MOST_RUNS = 400;

    private static final int MOST_JOINT = 3;

    final List<Case> matched = new ArrayList<>();
    final List<Case> failingOnBoth = new ArrayList<>();
    /** Those whose result one side alone does not repeat, as with ties. */
    final List<Case> unsteady = new ArrayList<>();
    /** Those that were left out, because ordinary rows already go wrong or the runs were used up. */
    final List<Case> untried = new ArrayList<>();

    private final Trials trials;
    private final Map<String, Difference> differences = new LinkedHashMap<>();
    private final Map<String, Boolean> steady = new HashMap<>();
    private int runs;
    private int joint;

    /** Runs both sides on the rows of some cases. */
    interface Trials {
        /**
         * {@link #MATCH}, {@link #BOTH_FAIL}, or words that tell this way of differing from others.
         *
         * @param exact if not, an error of the reference may be taken for an error of both
         */
        String outcome(List<Case> cases, boolean exact);

        /** Whether each side gives the same again when the rows arrive in another order. */
        boolean isSteady(List<Case> cases);
    }

    /**
     * @param cases the fewest that show it
     * @param twists all the values of the same column that show it too. None if ordinary rows do
     */
    record Difference(List<Case> cases, String outcome, List<Twist> twists) {
        boolean needsWidest() {
            return cases.stream().anyMatch(each -> each.tier() == Tier.WIDEST);
        }
    }

    Sieve(Trials trials) {
        this.trials = trials;
    }

    void sift(List<Case> ordinary, List<Case> edges, int atOnce) {
        List<List<Case>> batches = new ArrayList<>();
        edges.stream()
                .filter(each -> !each.runsAlone())
                .collect(Collectors.groupingBy(
                        each -> each.tier() == Tier.WIDEST ? Tier.NOT_FINITE : each.tier(),
                        TreeMap::new,
                        Collectors.toList()))
                .values()
                .forEach(tier -> batches.addAll(inBatches(tier, atOnce)));
        List<Case> first = Stream.concat(
                        ordinary.stream(), batches.stream().limit(1).flatMap(List::stream))
                .toList();
        Stream<List<Case>> singles = edges.stream().filter(Case::runsAlone).map(List::of);
        if (first.size() <= 2 * atOnce && run(first, false).equals(MATCH)) {
            matched.addAll(first);
            Stream.concat(batches.stream().skip(1), singles).forEach(this::sift);
            return;
        }
        if (!siftOrdinary(ordinary, atOnce)) {
            untried.addAll(edges);
            return;
        }
        Stream.concat(batches.stream(), singles).forEach(this::sift);
    }

    /** A difference that needs the widest values is not told again if narrower ones of its column show it. */
    List<Difference> differences() {
        return differences.entrySet().stream()
                .filter(each -> !each.getValue().needsWidest()
                        || !differences.containsKey(each.getKey().replaceFirst("true$", "false")))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** Whether any of them match. If the first few do not, the rest are not worth their runs. */
    private boolean siftOrdinary(List<Case> ordinary, int atOnce) {
        if (ordinary.size() <= atOnce && run(ordinary, false).equals(MATCH)) {
            return matched.addAll(ordinary);
        }
        int few = Math.min(3, ordinary.size());
        ordinary.subList(0, few).forEach(each -> sift(List.of(each)));
        List<Case> rest = ordinary.subList(few, ordinary.size());
        if (matched.isEmpty()) {
            untried.addAll(rest);
            return false;
        }
        inBatches(rest, atOnce).forEach(this::sift);
        return true;
    }

    /** Whether they all match. */
    private boolean sift(List<Case> cases) {
        if (runs >= MOST_RUNS) {
            untried.addAll(cases);
            return false;
        }
        String outcome = run(cases, cases.size() == 1);
        if (outcome.equals(MATCH)) {
            matched.addAll(cases);
            return true;
        }
        if (cases.size() == 1) {
            alone(cases.get(0), outcome);
            return false;
        }
        boolean first = sift(cases.subList(0, cases.size() / 2));
        boolean second = sift(cases.subList(cases.size() / 2, cases.size()));
        if (first && second && joint < MOST_JOINT) {
            together(cases);
        }
        return false;
    }

    private void alone(Case one, String outcome) {
        if (outcome.equals(BOTH_FAIL)) {
            failingOnBoth.add(one);
            return;
        }
        String key = keyOf(List.of(one), outcome);
        Optional<Case> control = one.twist().map(Twist::control);
        if (!differences.containsKey(key)
                && control.isPresent()
                && run(List.of(control.get()), true).equals(outcome)) {
            alone(control.get(), outcome);
        } else if (steady.computeIfAbsent(key, unused -> trials.isSteady(List.of(one)))) {
            Difference known = differences.computeIfAbsent(
                    key, unused -> new Difference(List.of(one), outcome, new ArrayList<>()));
            one.twist().ifPresent(known.twists()::add);
        } else {
            unsteady.add(one);
        }
    }

    /** Each half matches, so it takes cases from both, as when two values should fall into one group. */
    private void together(List<Case> cases) {
        String outcome = run(cases, true);
        if (outcome.equals(MATCH) || outcome.equals(BOTH_FAIL) || !trials.isSteady(cases)) {
            return;
        }
        joint++;
        List<Case> fewest = Shrinker.shrink(
                cases, some -> !some.isEmpty() && run(some, true).equals(outcome), () -> runs < MOST_RUNS);
        if (trials.isSteady(fewest)) {
            differences.putIfAbsent(
                    keyOf(fewest, outcome),
                    new Difference(
                            fewest,
                            outcome,
                            fewest.stream()
                                    .flatMap(each -> each.twist().stream())
                                    .toList()));
        }
    }

    private static String keyOf(List<Case> cases, String outcome) {
        return cases.stream()
                        .map(each -> each.twist().map(Twist::column).orElse(""))
                        .toList()
                + outcome
                + new Difference(cases, outcome, List.of()).needsWidest();
    }

    private static List<List<Case>> inBatches(List<Case> cases, int size) {
        return Stream.iterate(0, from -> from < cases.size(), from -> from + size)
                .map(from -> cases.subList(from, Math.min(cases.size(), from + size)))
                .toList();
    }

    private String run(List<Case> cases, boolean exact) {
        runs++;
        return trials.outcome(cases, exact);
    }
}
