package io.sparkassay.report;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.DifferenceFindings;
import io.sparkassay.saved.Trends;
import io.sparkassay.timing.QueryByQuery;
import io.sparkassay.timing.TimingEvidence;
import io.sparkassay.verdict.Advice;
import io.sparkassay.verdict.Badge;
import io.sparkassay.verdict.Benchmark;
import io.sparkassay.verdict.Blocker;
import io.sparkassay.verdict.Counts;
import io.sparkassay.verdict.Remark;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.SignOff;
import io.sparkassay.verdict.Status;
import io.sparkassay.verdict.Tone;
import io.sparkassay.verdict.Verdict;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The top of the report's first page: the answer, its limits, and then the evidence. */
final class Overview {
    private static final int MOST_LISTED = 6;
    private static final int MOST_RANKED = 15;
    private static final int MOST_OPEN_COLUMNS = 12;

    private Overview() {}

    static Html of(RunResult run, Verdict verdict, Trends trends) {
        Names names = Names.in(run);
        Counts cases = new Counts(run.testCases());
        Html page = Html.tag("div", "assay assay-overview").add(headline(run, cases, verdict));
        if (cases.counted().size() > MOST_LISTED) {
            page.add(CaseList.of(cases.counted(), names::of, 0));
        }
        remarks(page, names, "What failed", Remark.failures(run));
        remarks(page, names, "Causes", Remark.causes(run));
        remarks(page, names, SignOff.HEADING, SignOff.accepted(run.scenarios()));
        remarks(page, names, "What was shown", Remark.shown(run));
        remarks(page, names, "What was not verified", Remark.gaps(run));
        run.scenarios().forEach(scenario -> loggedQueries(scenario, run).ifPresent(page::add));
        List<Grid> grids = Grid.of(run);
        if (!grids.isEmpty()) {
            page.add(section("Candidates against queries")
                    .add(grids.stream().map(grid -> grid(grid, grids.size() == 1))));
        }
        List<Benchmark> benchmarks = Benchmark.in(run);
        if (!benchmarks.isEmpty()) {
            page.add(speed(benchmarks, trends));
        }
        List<Blocker> blockers = Blocker.ranked(run);
        if (!blockers.isEmpty()) {
            page.add(section(Blocker.heading(blockers)).add(blockers(Blocker.HEADER, blockers)));
        }
        List<Blocker> differences = Blocker.differences(run);
        if (!differences.isEmpty()) {
            page.add(section(Blocker.DIFFERENCES)
                    .add(Html.tag("p").text(DifferenceFindings.LIMIT))
                    .add(blockers(Blocker.DIFFERENCES_HEADER, differences)));
        }
        remarks(page, names, "Caveats", Remark.caveats(run));
        return page;
    }

    private static Html headline(RunResult run, Counts cases, Verdict verdict) {
        Html counts = Html.tag("p", "assay-counts")
                .add(Html.tag("span", "assay-total").text(cases.total() + ":"));
        for (Status status : Status.values()) {
            long count = cases.of(status);
            counts.add(Html.tag("span")
                    .toned("assay-badge", count == 0 ? Tone.PLAIN : Tone.of(status))
                    .text(Words.grouped(count) + " " + Words.lower(status)));
        }
        double seconds = Duration.between(run.startedAt(), run.finishedAt()).toMillis() / 1000.0;
        counts.add(
                Html.tag("span", "assay-muted").text(Words.moment(run.startedAt()) + ", in " + Words.seconds(seconds)));
        return Html.tag("header")
                .toned("assay-verdict", verdict.tone())
                .add(Html.tag("h1")
                        .add(Html.tag("strong").text(verdict.label() + ":"))
                        .text(" " + verdict.grounds()))
                .add(Stream.ofNullable(run.sinceLastRun())
                        .map(changes -> Html.tag("p").text(changes)))
                .add(Html.tag("p").text("Next: " + Advice.next(run, verdict)))
                .add(run.notes().stream().map(note -> Html.tag("p").text(note)))
                .add(counts)
                .add(Stream.of(Html.tag("p", "assay-muted").text("The test cases are " + cases.byKind() + "."))
                        .filter(unused -> !cases.byKind().equals(cases.total())));
    }

    /** Open where it is the run's only scenario, as it is for {@code assay compare}. */
    private static Optional<Html> loggedQueries(ScenarioResult scenario, RunResult run) {
        return scenario.findings().stream()
                .filter(finding -> finding.has(QueryByQuery.Figures.class))
                .findFirst()
                .map(finding -> {
                    Html body = run.scenarios().size() == 1
                            ? section("Query by query")
                            : Html.details("Query by query: " + scenario.fullTitle());
                    return (run.notes().contains(finding.summary())
                                    ? body
                                    : body.add(Html.tag("p").text(finding.summary())))
                            .add(finding.blocks().stream().flatMap(BlockHtml::of));
                });
    }

    private static Html section(String title) {
        return Html.tag("section").add(Html.tag("h2").text(title));
    }

    private static void remarks(Html page, Names names, String title, List<Remark> remarks) {
        if (!remarks.isEmpty()) {
            page.add(section(title)
                    .add(folded(
                            remarks,
                            MOST_LISTED,
                            some -> Html.tag("ul").add(some.stream().map(remark -> remark(remark, names))))));
        }
    }

    private static Html remark(Remark remark, Names names) {
        Html item = Html.tag("li").text(remark.text() + " ");
        List<Html> links = remark.scenarios().stream()
                .map(subject -> Html.link(subject).text(names.of(subject)))
                .toList();
        if (links.size() <= 1) {
            item.add(links.stream());
        } else {
            item.add(Html.details(new Counts(remark.scenarios()).byKind())
                    .add(Html.tag("ul")
                            .add(links.stream().map(link -> Html.tag("li").add(link)))));
        }
        if (remark.details().isEmpty()) {
            return item;
        }
        if (links.size() > 1) {
            item.add(Html.tag("p", "assay-muted")
                    .text("In " + names.of(remark.scenarios().get(0)) + ":"));
        }
        return item.add(Html.tag("pre").text(remark.details()));
    }

    /** The first few items, and the rest behind a click. */
    private static <T> Stream<Html> folded(List<T> items, int most, Function<List<T>, Html> render) {
        if (items.size() <= most) {
            return Stream.of(render.apply(items));
        }
        Html rest = Html.details((items.size() - most) + " more").add(render.apply(items.subList(most, items.size())));
        return Stream.of(render.apply(items.subList(0, most)), rest);
    }

    private static Html grid(Grid grid, boolean alone) {
        String name = grid.folder().isEmpty() ? "" : grid.folder() + ": ";
        Html folder = Html.details(name
                        + Words.count(grid.scenarios().size(), "scenario")
                        + grid.reference().map(label -> ", against " + label).orElse(""))
                .with("class", "assay-grid");
        if (alone
                || grid.columns().size() <= MOST_OPEN_COLUMNS
                || grid.scenarios().stream()
                        .anyMatch(scenario -> scenario.status().isRed())) {
            folder.with("open", "");
        }
        for (Grid part : grid.parts()) {
            List<String> header = Stream.concat(Stream.of("Candidate"), part.columns().stream())
                    .toList();
            folder.add(Html.table(
                    header,
                    part.rows().stream()
                            .map(row -> Html.tag("tr")
                                    .add(Html.tag("th").text(row))
                                    .add(part.columns().stream()
                                            .map(column -> Html.tag("td")
                                                    .add(part.cell(row, column).stream()
                                                            .map(Overview::badge)))))));
        }
        return folder;
    }

    private static Html badge(Badge badge) {
        ScenarioResult scenario = badge.scenario();
        return Html.link(scenario)
                .toned("assay-badge", badge.tone())
                .with("title", scenario.title() + "\n" + Words.shorten(scenario.keyFinding(), 300))
                .text(badge.tone().mark(badge.text()));
    }

    private static Html speed(List<Benchmark> benchmarks, Trends trends) {
        List<Block.Bar> bars = new ArrayList<>();
        for (Benchmark benchmark : benchmarks) {
            TimingEvidence timing = benchmark.timing();
            String name = benchmark.name();
            Optional.ofNullable(timing.ratio()).ifPresent(ratio -> {
                bars.add(new Block.Bar(name, "reference", 100));
                bars.add(new Block.Bar(
                        name,
                        "candidate",
                        ratio * 100,
                        Objects.requireNonNullElse(timing.low(), 0.0) * 100,
                        Optional.ofNullable(timing.high())
                                .map(high -> high * 100)
                                .orElse(null)));
            });
        }
        boolean trending =
                benchmarks.stream().anyMatch(benchmark -> trends.of(benchmark).size() > 1);
        List<String> header = Stream.concat(
                        BenchmarkRow.HEADER.stream(), trending ? Stream.of("Speed-up trend") : Stream.empty())
                .toList();
        return section("Reference against candidate")
                .add(BarChart.of(new Block.Bars(
                        "Reference against candidate",
                        "time, % of the reference's, with its confidence interval (shorter is faster)",
                        bars)))
                .add(Html.table(header, benchmarks.stream().map(benchmark -> benchmark(benchmark, trends, trending))))
                .add(Html.tag("p", "assay-muted").text(BenchmarkRow.LEGEND));
    }

    private static Html benchmark(Benchmark benchmark, Trends trends, boolean trending) {
        List<String> cells = BenchmarkRow.of(benchmark);
        Html row = Html.tag("tr")
                .add(Html.tag("td").add(Html.link(benchmark.scenario()).text(cells.get(0))))
                .add(cells.subList(1, cells.size() - 1).stream()
                        .map(cell -> Html.tag("td").text(cell)))
                .add(Html.tag("td")
                        .add(Html.tag("span")
                                .toned("assay-badge", benchmark.tone())
                                .text(benchmark.tone().mark(BenchmarkRow.verdict(benchmark.timing())))));
        List<Double> speedUps = trends.of(benchmark);
        if (trending) {
            row.add(
                    speedUps.size() > 1
                            ? Html.tag("td").add(LineChart.sparkline(speedUps))
                            : Html.tag("td").text(benchmark.isLatest() ? "first run" : ""));
        }
        return row;
    }

    private static Stream<Html> blockers(List<String> header, List<Blocker> blockers) {
        return folded(
                blockers, MOST_RANKED, some -> Html.table(header, some.stream().map(Overview::blocker)));
    }

    private static Html blocker(Blocker blocker) {
        List<Html> links = blocker.queries().values().stream()
                .map(query -> Html.link(query.id()).text(query.name()))
                .toList();
        return Html.tag("tr")
                .add(blocker.row().subList(0, 3).stream()
                        .map(cell -> Html.tag("td", "assay-words").text(cell)))
                .add(Html.tag("td", "assay-links assay-words")
                        .add(folded(links, MOST_LISTED, some -> Html.tag("span").add(some.stream()))));
    }
}
