package io.sparkassay.finding;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One thing that a scenario found out.
 *
 * @param summary the finding in one sentence, with how it is known
 * @param evidence the figures, for the verdict and for results.json
 * @param blocks the figures as the report shows them
 * @param check whether it answers a Then step. Only those can earn a pass
 */
public record Finding(
        Topic topic, Outcome outcome, String summary, List<Evidence> evidence, List<Block> blocks, boolean check) {
    /** What a finding is about. */
    public enum Topic {
        ENGINE,
        DATA,
        QUERY,
        RESULTS,
        BEHAVIOUR,
        PLANNED,
        EXECUTED,
        DIFFERENCE,
        TIMING,
        GPU,
        HOST,
        STREAM,
        SETTINGS,
        CAUSE
    }

    /** Whether the claim holds. A note makes no claim, and a caveat limits the scenario's other claims. */
    public enum Outcome {
        HOLDS,
        FAILS,
        NOT_VERIFIED,
        CAVEAT,
        NOTE
    }

    public Finding {
        evidence = List.copyOf(evidence);
        blocks = List.copyOf(blocks);
    }

    public static Finding of(Topic topic, Outcome outcome, String summary, Evidence... evidence) {
        return new Finding(topic, outcome, summary, List.of(evidence), List.of(), false);
    }

    public static Finding claim(Topic topic, boolean holds, String summary, Evidence... evidence) {
        return of(topic, holds ? Outcome.HOLDS : Outcome.FAILS, summary, evidence);
    }

    public static Finding note(Topic topic, String summary, Evidence... evidence) {
        return of(topic, Outcome.NOTE, summary, evidence);
    }

    public static Finding unverified(Topic topic, String reason, Evidence... evidence) {
        return of(topic, Outcome.NOT_VERIFIED, reason, evidence);
    }

    public <T extends Evidence> Optional<T> evidence(Class<T> type) {
        return evidence.stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    public boolean has(Class<? extends Evidence> type) {
        return evidence(type).isPresent();
    }

    /** Whether a step's claim was borne out, with or without a caveat. */
    public boolean upheld() {
        return outcome == Outcome.HOLDS || outcome == Outcome.CAVEAT;
    }

    public Finding with(Evidence more) {
        List<Evidence> all = Stream.concat(evidence.stream(), Stream.of(more)).toList();
        return new Finding(topic, outcome, summary, all, blocks, check);
    }

    public Finding showing(Block... shown) {
        return showing(List.of(shown));
    }

    public Finding showing(List<Block> shown) {
        return new Finding(topic, outcome, summary, evidence, shown, check);
    }

    public Finding restated(Outcome newOutcome, String newSummary) {
        return new Finding(topic, newOutcome, newSummary, evidence, blocks, check);
    }

    public Finding asCheck() {
        return new Finding(topic, outcome, summary, evidence, blocks, true);
    }
}
