package io.sparkassay.timing;

import io.sparkassay.config.Role;
import io.sparkassay.config.Settings;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.timing.SimulatedMachine.Model;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** How often each method reaches each verdict on a simulated machine. {@code main} prints the documented table. */
final class Simulation {
    static final TimingSettings DEFAULTS =
            Settings.load(null, new Properties()).timing().withBudget(120);
    static final Claim TEN_PERCENT = Claim.atMostSlower(10, DEFAULTS.threshold());
    static final int SEEDS = 2000;

    /** A way to reach a verdict. */
    enum Method {
        INTERLEAVED,
        /** What {@code assay compare} has to work with: each side timed alone. */
        SAVED_RUNS,
        /** One warm-up and the mean of five runs, one side after the other, against 10%. */
        USUAL
    }

    record Trial(SpeedVerdict verdict, int runs) {}

    private final List<Trial> trials;

    Simulation(Method method, Model model, double slowdown) {
        trials = LongStream.range(0, SEEDS)
                .mapToObj(seed -> new SimulatedMachine(model, slowdown, seed))
                .map(machine -> switch (method) {
                    case INTERLEAVED -> interleaved(machine);
                    case SAVED_RUNS -> saved(machine);
                    case USUAL -> usual(machine);
                })
                .toList();
    }

    double percent(SpeedVerdict verdict) {
        return 100.0
                * trials.stream().filter(trial -> trial.verdict() == verdict).count()
                / trials.size();
    }

    double percentCalledAChange() {
        return percent(SpeedVerdict.REGRESSION) + percent(SpeedVerdict.IMPROVEMENT);
    }

    int medianRuns() {
        return trials.stream().map(Trial::runs).sorted().toList().get(trials.size() / 2);
    }

    private static Trial interleaved(SimulatedMachine machine) {
        Timing timing = new Timing(EnumSet.allOf(Role.class), machine, DEFAULTS, machine::now);
        timing.begin();
        timing.settle(TEN_PERCENT);
        return new Trial(
                TEN_PERCENT.verdictOn(timing.ratio()),
                timing.runs(Role.CANDIDATE).count());
    }

    private static Trial saved(SimulatedMachine machine) {
        Runs reference = alone(machine, Role.REFERENCE);
        Runs candidate = alone(machine, Role.CANDIDATE);
        return new Trial(TEN_PERCENT.verdictOn(Ratio.apart(reference, candidate, DEFAULTS)), candidate.count());
    }

    private static Runs alone(SimulatedMachine machine, Role side) {
        Timing timing = new Timing(EnumSet.of(side), machine, DEFAULTS, machine::now);
        timing.begin();
        timing.sharpen(side);
        return timing.runs(side);
    }

    private static Trial usual(SimulatedMachine machine) {
        double reference = meanOfFive(() -> machine.time(Role.REFERENCE));
        double ratio = meanOfFive(() -> machine.time(Role.CANDIDATE)) / reference;
        return new Trial(
                ratio > 1.1 ? SpeedVerdict.REGRESSION : ratio < 0.9 ? SpeedVerdict.IMPROVEMENT : SpeedVerdict.STABLE,
                5);
    }

    private static double meanOfFive(DoubleSupplier run) {
        return DoubleStream.generate(run).limit(6).skip(1).average().orElseThrow();
    }

    public static void main(String[] arguments) {
        System.out.println("| method | model | unchanged: called a change | inconclusive | runs"
                + " | 30% slower: caught | inconclusive | runs |");
        for (Method method : Method.values()) {
            for (Model model : Model.values()) {
                Simulation same = new Simulation(method, model, 1);
                Simulation slow = new Simulation(method, model, 1.3);
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %s | %.2f%% | %.2f%% | %d | %.2f%% | %.2f%% | %d |%n",
                        method,
                        model,
                        same.percentCalledAChange(),
                        same.percent(SpeedVerdict.INCONCLUSIVE),
                        same.medianRuns(),
                        slow.percent(SpeedVerdict.REGRESSION),
                        slow.percent(SpeedVerdict.INCONCLUSIVE),
                        slow.medianRuns());
            }
        }
    }
}
