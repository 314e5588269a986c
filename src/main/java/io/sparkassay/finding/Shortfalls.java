package io.sparkassay.finding;

import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The sentences of a screening's total: how many hold, and what became of the others.
 *
 * @param noun a plural
 * @param claim completes "3 of 5 queries ..."
 */
record Shortfalls(String noun, String claim, Screening.Total total, long accepted) {
    private static final int MOST_NAMED = 5;

    private enum Kind {
        DIFFERENT("differs", "differ"),
        FAILED("fails the check", "fail the check"),
        REFUSED("ended in an error", "ended in an error"),
        TIMED_OUT("reached the time limit", "reached the time limit"),
        OPEN("could not be checked", "could not be checked");

        private final String ofOne;
        private final String ofMany;

        Kind(String ofOne, String ofMany) {
            this.ofOne = ofOne;
            this.ofMany = ofMany;
        }

        static Kind of(Finding finding) {
            if (finding.outcome() != Outcome.FAILS) {
                return OPEN;
            }
            if (finding.has(Screening.TimedOut.class)) {
                return TIMED_OUT;
            }
            if (finding.has(Screening.Refusal.class) || finding.has(Shortage.class)) {
                return REFUSED;
            }
            return finding.topic() == Topic.RESULTS || finding.topic() == Topic.BEHAVIOUR ? DIFFERENT : FAILED;
        }
    }

    /** @param others the name and the finding of each that does not hold */
    String told(List<Map.Entry<String, Finding>> others) {
        Map<Kind, List<String>> names = new EnumMap<>(Kind.class);
        others.forEach(other -> names.computeIfAbsent(Kind.of(other.getValue()), kind -> new ArrayList<>())
                .add(other.getKey()));
        List<String> sentences = new ArrayList<>();
        long holding = total.holding() - accepted;
        if (holding > 0) {
            sentences.add(
                    total.queries() == 1
                            ? "The only " + Words.singular(noun) + " " + claimOfOne() + "."
                            : holding + " of " + total.queries() + " " + noun + " " + claim + ".");
        }
        if (accepted > 0) {
            String subject =
                    sentences.isEmpty() ? Words.share(accepted, total.queries(), noun) : String.valueOf(accepted);
            sentences.add(Words.sentence(
                    subject + (accepted == 1 ? " has an accepted difference" : " have accepted differences")));
        }
        names.forEach((kind, some) -> sentences.add(sentence(kind, some, sentences.isEmpty())));
        return String.join(" ", sentences);
    }

    private String sentence(Kind kind, List<String> names, boolean opens) {
        if (kind == Kind.OPEN && names.size() == total.queries()) {
            return "No " + Words.singular(noun) + " could be checked.";
        }
        String subject = opens ? Words.share(names.size(), total.queries(), noun) : String.valueOf(names.size());
        String listed = String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())))
                + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
        return Words.sentence(subject + " " + (names.size() == 1 ? kind.ofOne : kind.ofMany) + ": " + listed);
    }

    private String claimOfOne() {
        return claim.replaceFirst("^have\\b", "has")
                .replaceFirst("^are\\b", "is")
                .replaceFirst("^match\\b", "matches");
    }
}
