package io.sparkassay.finding;

import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A difference that the scenario accepts, with the rows of its table that it takes to explain it. */
public record Accepted(List<Entry> accepted) implements Evidence {
    /**
     * One row of the accepted differences.
     *
     * @param query the name of a query or an output, or a glob
     * @param until the last day on which it holds, as 2027-06-30, or empty
     */
    public record Entry(String query, String cause, String reason, String until) {
        public boolean hasEnded() {
            return !until.isEmpty() && LocalDate.parse(until).isBefore(LocalDate.now(ZoneOffset.UTC));
        }

        /** Such as "column amount (it now rounds; until 2027-06-30)". */
        public String inWords() {
            return cause + " (" + reason + (until.isEmpty() ? "" : "; until " + until) + ")";
        }
    }

    /** How many of the queries that a total counts as holding have an accepted difference. */
    public record Among(long acceptedQueries) implements Evidence {}

    /** A row that explained no difference. */

    /** The settings under which the candidate was seen to do as the reference does. */
    public record WorksWith(Map<String, String> worksWith) implements Evidence {}

    /** A row that explained no difference. */
    public record Unused(Entry unusedAcceptance) implements Evidence {
        /** The place completes "explained no difference ...". */
        public Finding finding(String place) {
            Entry entry = unusedAcceptance;
            return Finding.of(
                    Topic.QUERY,
                    Outcome.CAVEAT,
                    "The acceptance of " + entry.cause() + " for " + entry.query()
                            + (entry.hasEnded() ? " ended on " + entry.until() : " explained no difference " + place)
                            + ", so it no longer applies.",
                    this);
        }
    }

    /** The rows that would accept a difference, as a feature would have them. */
    public record Offer(List<String> rowsToAccept) implements Evidence {
        public static final String TITLE = "If that is intended, accept it and give your reason";
        private static final String STEP = "Given the accepted differences:\n  | query | cause | reason | until |";

        public static Offer of(String query, List<String> causes) {
            return new Offer(causes.stream()
                    .map(cause -> "| " + cell(query) + " | " + cell(cause) + " | why this is intended | |")
                    .toList());
        }

        public String step() {
            return STEP + rowsToAccept.stream().map(row -> "\n  " + row).collect(Collectors.joining());
        }

        private static String cell(String text) {
            return text.replace("\\", "\\\\").replace("|", "\\|").replace("\n", "\\n");
        }
    }

    /** The difference, as something that fails nothing. */
    public Finding of(Finding difference) {
        String entries = Words.list(accepted.stream().map(Entry::inWords).toList());
        return difference
                .restated(Outcome.CAVEAT, "Accepted: " + entries + ". " + difference.summary())
                .with(this);
    }
}
