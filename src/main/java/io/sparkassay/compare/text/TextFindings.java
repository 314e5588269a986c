package io.sparkassay.compare.text;

import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Findings about what two jobs printed. A difference fails nothing, since text may vary for good reasons, but it is a doubt. */
public final class TextFindings {
    private static final String NO_OUTPUTS = "Neither side wrote a table or a data set";

    private TextFindings() {}

    /** What is to be said of it beside the outputs. {@code whole} is whether all that they printed was compared. */
    public static List<Finding> about(TextDifference printed, boolean whole) {
        List<Finding> found = new ArrayList<>();
        String both = "Both sides printed the same " + Words.count(printed.lines(), "line")
                + (printed.maskedLines() == 0
                        ? ""
                        : ", apart from times, ids and versions in " + printed.maskedLines() + " of them");
        if (printed.differingLines() > 0) {
            found.add(Doubt.finding(
                            Topic.RESULTS,
                            Doubt.Kind.OTHER_TEXT,
                            "What the job printed differs in " + Words.count(printed.differingLines(), "line") + ". "
                                    + printed.firstDifference())
                    .showing(printed.sideBySide("The printed lines that differ")));
        } else if (printed.differsOnlyInOrder()) {
            found.add(Finding.of(Topic.QUERY, Outcome.CAVEAT, both + ", but in another order."));
        } else if (printed.lines() > 0) {
            found.add(Finding.note(Topic.QUERY, both + ".")
                    .showing(printed.sideBySide("The printed lines that count as the same")));
        }
        if (!whole) {
            found.add(Doubt.finding(
                    Topic.RESULTS,
                    Doubt.Kind.PARTIAL_TEXT,
                    "The job printed more than 16 MiB, and the rest was not compared."));
        }
        return found;
    }

    /** For a job that wrote nothing. Empty if it printed no rows or numbers either. */
    public static Optional<Finding> asTheOnlyAnswer(TextDifference printed) {
        if (printed.differingLines() > 0) {
            return Optional.of(Finding.unverified(Topic.RESULTS, NO_OUTPUTS + ", and what they printed differs."));
        }
        return Optional.of(printed)
                .filter(text -> text.rows() > 0 || text.hasNumbers())
                .map(text -> Finding.claim(
                        Topic.RESULTS,
                        true,
                        NO_OUTPUTS + ". What they printed matches: " + Words.count(text.lines(), "line")
                                + (text.rows() > 0 ? ", with " + Words.rows(text.rows()) + "." : ".")));
    }

    /** A number in a line of logging may say nothing of the data. */
    public static Optional<Finding> lackOfRows(TextDifference printed) {
        return printed.rows() > 0
                ? Optional.empty()
                : Optional.of(Doubt.finding(
                        Topic.RESULTS,
                        Doubt.Kind.NO_ROWS,
                        "The job neither wrote nor showed any rows, so only its printed lines were compared."));
    }
}
