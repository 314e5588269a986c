package io.sparkassay.verdict;

import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.List;

/** The recommendation, and the sentences that give its grounds. */
public record Verdict(Recommendation recommendation, String grounds) {
    private static final int MOST_MITIGATED = 2;

    /** What a team should do. */
    public enum Recommendation {
        PROCEED,
        PROCEED_WITH_CAUTION,
        INVESTIGATE
    }

    public static Verdict of(RunResult run) {
        Faults faults = new Faults(run);
        boolean faulty = !faults.differences().isEmpty() || !faults.others().isEmpty();
        List<String> limits = Limits.of(run);
        List<String> shown = Claims.shown(run);
        List<String> more = new ArrayList<>();
        List<Benchmark> benchmarks = Benchmark.in(run);
        long regressions = benchmarks.stream()
                .filter(benchmark -> benchmark.tone() == Tone.BAD)
                .count();
        long mitigated = benchmarks.stream().filter(Benchmark::isMitigated).count();
        if (regressions > 0) {
            more.add(Words.count(regressions, "regression is", "regressions are") + " not mitigated");
        }
        if (mitigated > 0) {
            String clause = Words.count(mitigated, "regression needs", "regressions need") + " a tuning setting";
            (mitigated > MOST_MITIGATED ? more : limits).add(0, clause);
        }
        if (!faulty && regressions + mitigated + run.count(Status.PASSED) == 0 && shown.isEmpty()) {
            more.add("nothing was verified");
        }
        Headline headline = new Headline(run);
        if (faulty || !more.isEmpty()) {
            return new Verdict(Recommendation.INVESTIGATE, headline.investigate(faults, more, limits));
        }
        return limits.isEmpty()
                ? new Verdict(Recommendation.PROCEED, headline.proceed(shown))
                : new Verdict(Recommendation.PROCEED_WITH_CAUTION, headline.caution(shown, limits));
    }

    public String label() {
        return recommendation.name().replace('_', ' ');
    }

    public String headline() {
        return label() + ": " + grounds;
    }

    public Tone tone() {
        return switch (recommendation) {
            case PROCEED -> Tone.GOOD;
            case PROCEED_WITH_CAUTION -> Tone.OPEN;
            case INVESTIGATE -> Tone.BAD;
        };
    }
}
