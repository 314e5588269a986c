package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.DifferenceFindings;
import io.sparkassay.timing.QueryByQuery;
import io.sparkassay.verdict.Badge;
import io.sparkassay.verdict.Benchmark;
import io.sparkassay.verdict.Blocker;
import io.sparkassay.verdict.Counts;
import io.sparkassay.verdict.Remark;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.SignOff;
import io.sparkassay.verdict.Verdict;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** summary.md: the Overview, short enough for a comment on a pull request. */
final class SummaryMarkdown {
    private static final int MOST_LISTED = 15;
    private static final int MOST_GRID_COLUMNS = 12;
    private static final int CODE_IN_A_LIST = 6;

    /** Mark-up, and the parts of bare addresses that GitHub would turn into links. */
    private static final Pattern ACTIVE =
            Pattern.compile("[\\\\`*\\[\\]|~$#!]|(?<!\\p{Alnum})_|_(?!\\p{Alnum})|:(?=//)|(?<=[wW]{3})\\.");

    private final StringBuilder text = new StringBuilder();

    private final Names names;

    private SummaryMarkdown(Names names) {
        this.names = names;
    }

    static String of(RunResult run, Verdict verdict) {
        SummaryMarkdown page = new SummaryMarkdown(Names.in(run));
        page.paragraph("# Spark Assay");
        page.paragraph("**" + verdict.label() + ":** " + escape(verdict.grounds()));
        page.paragraph(String.join(". ", counts(run)) + ". Run at " + Words.moment(run.startedAt()) + ".");
        Stream.ofNullable(run.sinceLastRun()).map(SummaryMarkdown::escape).forEach(page::paragraph);
        page.remarks("What failed", Remark.failures(run));
        page.remarks("Causes", Remark.causes(run));
        page.remarks(SignOff.HEADING, SignOff.accepted(run.scenarios()));
        page.remarks("What was shown", Remark.shown(run));
        page.remarks("What was not verified", Remark.gaps(run));
        page.benchmarks(Benchmark.in(run));
        run.findings(Topic.TIMING)
                .filter(finding -> finding.has(QueryByQuery.Figures.class))
                .limit(MOST_LISTED)
                .forEach(page::loggedQueries);
        Grid.of(run).stream()
                .filter(grid -> grid.columns().size() <= MOST_GRID_COLUMNS)
                .forEach(page::grid);
        List<Blocker> blockers = Blocker.ranked(run);
        page.blockers(Blocker.heading(blockers), Blocker.HEADER, blockers);
        page.blockers(
                Blocker.DIFFERENCES + "\n\n" + DifferenceFindings.LIMIT,
                Blocker.DIFFERENCES_HEADER,
                Blocker.differences(run));
        page.remarks("Caveats", Remark.caveats(run));
        return page.text.toString().stripTrailing() + "\n";
    }

    /** The scenarios, which decide the exit status, and then what the report counts if that is something else. */
    static List<String> counts(RunResult run) {
        return Stream.of(run.scenarios(), run.testCases())
                .map(counted -> new Counts(counted).line())
                .distinct()
                .toList();
    }

    private void remarks(String title, List<Remark> remarks) {
        if (remarks.isEmpty()) {
            return;
        }
        paragraph("## " + title);
        paragraph(remarks.stream().limit(MOST_LISTED).map(this::item).collect(Collectors.joining("\n")));
        rest(remarks.size());
    }

    private String item(Remark remark) {
        List<ScenarioResult> subjects = remark.scenarios();
        String where = subjects.size() == 1 ? names.of(subjects.get(0)) : new Counts(subjects).byKind();
        if (subjects.size() > 1 && !remark.details().isEmpty()) {
            where += ", such as " + names.of(subjects.get(0));
        }
        String line = escape(subjects.isEmpty() ? remark.text() : remark.text() + " (" + where + ")");
        // Nothing can end an indented block of code, as three backticks would end a fenced one.
        String details = remark.details().isEmpty()
                ? ""
                : "\n\n" + Words.printable(remark.details()).indent(CODE_IN_A_LIST);
        return "- " + line.replaceFirst("^(\\d*)([-+.)])", "$1\\\\$2") + details;
    }

    private void benchmarks(List<Benchmark> benchmarks) {
        if (!benchmarks.isEmpty()) {
            paragraph("## Reference against candidate");
            table(BenchmarkRow.HEADER, benchmarks.stream().map(BenchmarkRow::of));
            paragraph(BenchmarkRow.LEGEND);
        }
    }

    private void loggedQueries(Finding finding) {
        paragraph("## Query by query");
        paragraph(escape(finding.summary()));
        for (Block block : finding.blocks()) {
            if (block instanceof Block.Table listed) {
                paragraph("### " + escape(listed.title()));
                table(listed.header(), listed.rows().stream().limit(MOST_LISTED));
                rest(listed.rows().size());
            }
        }
    }

    private void grid(Grid grid) {
        paragraph("## Candidates against queries" + (grid.folder().isEmpty() ? "" : ": " + escape(grid.folder())));
        for (Grid part : grid.parts()) {
            table(
                    Stream.concat(Stream.of("Candidate"), part.columns().stream())
                            .toList(),
                    part.rows().stream()
                            .map(row -> Stream.concat(
                                            Stream.of(row),
                                            part.columns().stream().map(column -> cell(part.cell(row, column))))
                                    .toList()));
        }
    }

    private static String cell(List<Badge> badges) {
        return badges.stream().map(badge -> badge.tone().mark(badge.text())).collect(Collectors.joining("; "));
    }

    private void blockers(String heading, List<String> header, List<Blocker> blockers) {
        if (!blockers.isEmpty()) {
            paragraph("## " + heading);
            table(header, blockers.stream().limit(MOST_LISTED).map(Blocker::row));
            rest(blockers.size());
        }
    }

    private void table(List<String> header, Stream<List<String>> rows) {
        String rule = "|" + " --- |".repeat(header.size());
        paragraph(Stream.concat(Stream.of(row(header), rule), rows.map(SummaryMarkdown::row))
                .collect(Collectors.joining("\n")));
    }

    private static String row(List<String> cells) {
        return cells.stream().map(SummaryMarkdown::escape).collect(Collectors.joining(" | ", "| ", " |"));
    }

    private void rest(int total) {
        if (total > MOST_LISTED) {
            paragraph("The report has " + (total - MOST_LISTED) + " more.");
        }
    }

    private void paragraph(String markdown) {
        text.append(markdown).append("\n\n");
    }

    /** A word joiner after an at sign keeps GitHub from notifying whoever has that name. */
    private static String escape(String plain) {
        String line = Words.printable(plain).strip().replaceAll("\\s+", " ");
        return ACTIVE.matcher(line)
                .replaceAll("\\\\$0")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("@", "@&#8288;");
    }
}
