package io.sparkassay.timing;

import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/**
 * A timing of two engines that cannot share a JVM. What a JVM's compiler happened to do stays with it, so runs in one pair of
 * servers are not independent. Each fresh pair gives one observation.
 */
public final class PairedTiming implements Experiment {
    private static final List<Integer> LOOKS = List.of(3, 5, 8, 12);

    private final Pairs pairs;
    private final TimingSettings settings;
    private final DoubleSupplier clock;
    private final List<Integer> looks;
    private final List<Timing> timings = new ArrayList<>();

    /** Lends the work, set up on the pair of this number. */
    @FunctionalInterface
    public interface Pairs {
        void on(int number, Consumer<Timing.Runner> use);
    }

    public PairedTiming(Pairs pairs, TimingSettings settings, DoubleSupplier clock) {
        this.pairs = pairs;
        this.settings = settings;
        this.clock = clock;
        this.looks = Stream.concat(
                        LOOKS.stream().filter(look -> look < settings.maxPairs()), Stream.of(settings.maxPairs()))
                .toList();
    }

    @Override
    public void begin() {
        runTo(looks.get(0));
    }

    @Override
    public void settle(Claim claim) {
        for (int look : looks) {
            Ratio ratio = ratio();
            double spent = timings.stream().mapToDouble(Timing::spentSeconds).sum();
            if (claim.isProvedBy(ratio)
                    || claim.isRefutedBy(ratio)
                    || spent * look / timings.size() > settings.budgetSeconds()) {
                return;
            }
            runTo(look);
        }
    }

    /** The looks share the chance of error equally, so it is safe to stop at any of them. */
    @Override
    public Ratio ratio() {
        double[] logs =
                timings.stream().mapToDouble(timing -> timing.logRatio().mean()).toArray();
        return Ratio.of(Estimate.ofIndependent(logs), (1 - settings.confidence()) / looks.size(), settings);
    }

    @Override
    public Runs runs(Role role) {
        List<Runs> each = timings.stream().map(timing -> timing.runs(role)).toList();
        return new Runs(
                each.stream().flatMap(runs -> runs.warmUps().stream()).toList(),
                each.stream().allMatch(Runs::settled),
                each.stream().flatMap(runs -> runs.timed().stream()).toList());
    }

    @Override
    public List<Double> pairRatios() {
        return timings.stream()
                .map(timing -> Math.exp(timing.logRatio().mean()))
                .toList();
    }

    /** Every pair is refined, since a few rough ones would widen the interval by more than further pairs narrow it. */
    private void runTo(int look) {
        while (timings.size() < look) {
            pairs.on(timings.size(), runner -> {
                Timing timing = new Timing(
                        Set.of(Role.values()),
                        runner,
                        settings.withBudget(settings.budgetSeconds() / LOOKS.get(2)),
                        clock);
                timings.add(timing);
                timing.begin();
                timing.refine();
            });
        }
    }
}
