package io.sparkassay.scenario;

import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.CheckFailed;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Lack;
import io.sparkassay.finding.Screening;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** What one scenario has found so far. Nothing is ever taken out, and all of it reaches the report. */
public final class Findings {
    private final List<Finding> found = new ArrayList<>();
    private final Set<Integer> unverifiedLines = new HashSet<>();
    private int line;

    Findings() {}

    public void beginStep(int stepLine) {
        line = stepLine;
    }

    public void add(Finding finding) {
        found.add(finding);
    }

    /** Adds a Then step's answer. A claim that fails ends the scenario. One that stays open lets the next step run. */
    public void check(Finding finding) {
        if (finding.outcome() == Outcome.NOT_VERIFIED) {
            unverifiedLines.add(line);
        }
        require(finding.asCheck());
    }

    /** Adds a Then step's answer and, unless that fails, the doubts about it. */
    public void check(Finding finding, List<Finding> doubts) {
        check(finding);
        found.addAll(doubts);
    }

    /** Adds the answer of a Then step that needs something which may be lacking here. */
    public void check(Topic topic, Supplier<Finding> answer) {
        unlessLacking(topic, () -> check(answer.get()));
    }

    /** Adds the answer of a Then step about many queries: its total, and then each of them. */
    public void check(Screening screening, String claim, double leastPercent) {
        Finding total = screening.total(claim, leastPercent);
        checkWithDetails(total, screening.details(total));
    }

    /** Adds a Then step's answer, and then its details whether it fails or not. */
    public void checkWithDetails(Finding answer, List<Finding> details) {
        try {
            check(answer);
        } finally {
            found.addAll(details);
        }
    }

    /** The line of the step that is running. */
    public int line() {
        return line;
    }

    public void unlessLacking(Topic topic, Runnable checks) {
        try {
            checks.run();
        } catch (Unavailable lacking) {

            check(Lack.finding(topic, lacking));
        }
    }

    /** Cucumber tells a hook that a scenario was skipped and not why, so a lack that an option may refuse is noted. */
    public void noting(Runnable requirement) {
        try {
            requirement.run();
        } catch (Unavailable lacking) {
            add(Lack.finding(Topic.ENGINE, lacking));
            throw lacking;
        }
    }

    /** Adds a finding that can fail the scenario, but cannot earn it a pass. */
    public void require(Finding finding) {
        add(finding);
        if (finding.outcome() == Outcome.FAILS) {
            throw new CheckFailed(finding);
        }
    }

    public List<Finding> all() {
        return List.copyOf(found);
    }

    public Set<Integer> unverifiedLines() {
        return Set.copyOf(unverifiedLines);
    }
}
