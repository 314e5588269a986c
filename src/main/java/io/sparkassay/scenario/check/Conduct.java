package io.sparkassay.scenario.check;

import io.sparkassay.compare.BehaviourChange;
import io.sparkassay.compare.BehaviourFindings;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.compare.text.TextDifference;
import io.sparkassay.compare.text.TextFindings;
import io.sparkassay.compare.text.Transcript;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.accept.Acceptances;
import io.sparkassay.scenario.rerun.CaughtErrors;
import io.sparkassay.scenario.rerun.Disagreement;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.work.Traces;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;

/** Judges what work did beside writing its outputs: the errors that it caught, what it printed, and its side files. */
public final class Conduct {
    private final Findings findings;
    private final Doubts doubts;
    private final Acceptances acceptances;

    public Conduct(ScenarioState scenario, Doubts doubts, Acceptances acceptances) {
        this.findings = scenario.findings();
        this.doubts = doubts;
        this.acceptances = acceptances;
    }

    /**
     * Returns whether the step has an answer.
     *
     * @param outputs checks the two sides' outputs, and says whether there is any
     */
    boolean judgeWith(Attempt reference, Attempt candidate, Rules rules, BiPredicate<Attempt, Attempt> outputs) {
        Traces ours = reference.record().traces();
        Traces theirs = candidate.record().traces();
        if (ours == null || theirs == null) {
            return outputs.test(reference, candidate);
        }
        requireTheSameErrors(reference, candidate, rules);
        Transcript ourText = ours.printed().get();
        Transcript theirText = theirs.printed().get();
        TextDifference printed = TextDifference.ofPrinted(ourText, theirText);
        SideFiles unsteady = SideFiles.unsteadyIn(reference, candidate);
        try {
            if (outputs.test(unsteady.removedFrom(reference), unsteady.removedFrom(candidate))) {
                return true;
            }
            Optional<Finding> answer = TextFindings.asTheOnlyAnswer(printed);
            answer.ifPresent(found -> findings.check(
                    found,
                    found.upheld() ? doubts.about(Topic.RESULTS, reference.record(), candidate.record()) : List.of()));
            answer.filter(Finding::upheld)
                    .flatMap(found -> TextFindings.lackOfRows(printed))
                    .ifPresent(findings::add);
            return answer.isPresent();
        } finally {
            unsteady.caveats().forEach(findings::add);
            TextFindings.about(printed, ourText.whole() && theirText.whole()).forEach(findings::add);
        }
    }

    private void requireTheSameErrors(Attempt reference, Attempt candidate, Rules rules) {
        List<CaughtErrors.Alone> alone = CaughtErrors.onOneSide(reference.record(), candidate.record());
        if (alone.isEmpty()) {
            return;
        }
        CaughtErrors.Alone first = alone.get(0);
        Finding changed = BehaviourFindings.changed(BehaviourChange.of(
                first.role(),
                first.error(),
                Optional.empty(),
                reference.side().session(),
                candidate.side().session()));
        Finding caught = changed.restated(
                changed.outcome(),
                changed.summary() + " The job caught the error of " + Words.shorten(CaughtErrors.call(first), 120)
                        + ", and went on."
                        + (alone.size() > 1 ? " In all, " + alone.size() + " queries failed on one side alone." : ""));
        Disagreement work = new Disagreement(reference, candidate, new CaughtErrors(), rules, Optional.empty());
        List<Finding> settled = acceptances.settle(Acceptances.THE_RESULT, caught, work, true);
        try {
            findings.require(
                    settled.get(0).upheld() ? settled.get(0) : settled.get(0).asCheck());
        } finally {
            settled.stream().skip(1).forEach(findings::add);
        }
    }
}
