package io.sparkassay.report;

import io.sparkassay.config.Secrets;
import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.Carried;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Words;
import io.sparkassay.verdict.Advice;
import io.sparkassay.verdict.Ending;
import io.sparkassay.verdict.Remark;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.SignOff;
import io.sparkassay.verdict.Status;
import io.sparkassay.verdict.Verdict;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a run prints: each result as it comes, under its feature and rule, then the skips, and then the verdict. */
final class Console {
    private static final String INDENT = " ".repeat(11);

    private static final int MOST_CAUSES = 3;
    private static final int MOST_ALIKE = 3;
    private static final int MOST_ROWS_TO_ACCEPT = 50;

    private String heading = "";

    void scenario(ScenarioResult scenario) {
        if (scenario.status() == Status.SKIPPED) {
            return;
        }
        ScenarioResult.Origin origin = scenario.origin();
        StringBuilder text = new StringBuilder();
        String place = origin.feature() + (origin.rule() == null ? "" : " > " + origin.rule());
        if (!place.equals(heading)) {
            heading = place;
            text.append('\n').append(place).append('\n');
        }
        text.append(String.format(
                Locale.ROOT, "  %-8s %s (%.1f s)\n", scenario.status(), scenario.title(), scenario.seconds()));
        if (scenario.status().isRed()) {
            text.append((BlockText.explain(scenario) + causes(scenario) + offer(scenario) + "\nat " + origin.file()
                            + ":" + origin.line())
                    .indent(INDENT.length()));
        }
        Stream.of(
                        scenario.findings().stream()
                                .filter(finding -> finding.has(Carried.class) && !finding.has(Screening.Query.class))
                                .map(Finding::summary),
                        SignOff.accepted(List.of(scenario)).stream().map(remark -> "Accepted for " + remark.text()),
                        scenario.findings().stream()
                                .filter(finding -> finding.has(Accepted.Unused.class))
                                .map(Finding::summary))
                .flatMap(lines -> lines)
                .forEach(line -> text.append(line.indent(INDENT.length())));
        print(text.toString());
    }

    /** Scenarios that have no result. Those that share a cause are told once, for there may be hundreds. */
    void missing(List<ScenarioResult> scenarios) {
        scenarios.stream()
                .collect(Collectors.groupingBy(ScenarioResult::keyFinding, LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(alike -> {
                    alike.stream().limit(MOST_ALIKE).forEach(this::scenario);
                    if (alike.size() > MOST_ALIKE) {
                        print("  BROKEN   " + (alike.size() - MOST_ALIKE) + " more, for the same reason\n");
                    }
                });
    }

    static void error(Throwable error) {
        print(Ending.by(error).message() + "\n");
    }

    private static String skips(RunResult run) {
        return Remark.skips(run).stream()
                .map(skip -> {
                    List<ScenarioResult> scenarios = skip.scenarios();
                    String first = scenarios.get(0).fullTitle()
                            + (scenarios.size() > 1 ? ", and " + (scenarios.size() - 1) + " more" : "");
                    return "  SKIPPED  " + first + "\n"
                            + (skip.text()
                                            + Advice.toLift(scenarios.get(0))
                                                    .map(way -> "\n" + way)
                                                    .orElse(""))
                                    .indent(INDENT.length());
                })
                .reduce(String::concat)
                .map(all -> "\nNot checked\n" + all)
                .orElse("");
    }

    private static String causes(ScenarioResult scenario) {
        return scenario.findings(Topic.CAUSE)
                .limit(MOST_CAUSES)
                .map(cause -> "\n" + cause.summary())
                .collect(Collectors.joining());
    }

    private static String offer(ScenarioResult scenario) {
        return SignOff.offer(scenario)
                .map(Accepted.Offer::rowsToAccept)
                .map(rows -> "\n" + Accepted.Offer.TITLE + ":\n"
                        + new Accepted.Offer(
                                        rows.stream().limit(MOST_ROWS_TO_ACCEPT).toList())
                                .step()
                        + (rows.size() > MOST_ROWS_TO_ACCEPT
                                ? "\n  # " + (rows.size() - MOST_ROWS_TO_ACCEPT) + " more rows are in the report"
                                : ""))
                .orElse("");
    }

    static void verdict(RunResult run, Verdict verdict, Path report) {
        String notes = Stream.concat(Stream.ofNullable(run.sinceLastRun()), run.notes().stream())
                .map(note -> note + "\n")
                .collect(Collectors.joining());
        print(skips(run) + "\n" + String.join("\n", SummaryMarkdown.counts(run)) + "\n" + verdict.headline() + "\n"
                + notes + "Report: " + report.toAbsolutePath().normalize() + "\nNext: " + Advice.next(run, verdict)
                + "\n");
    }

    private static void print(String text) {
        System.out.print(Words.printable(Secrets.hide(text)).replace("\n", System.lineSeparator()));
        System.out.flush();
    }
}
