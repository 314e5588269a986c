package io.sparkassay.report;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Words;
import io.sparkassay.saved.Trends;
import io.sparkassay.verdict.Benchmark;
import io.sparkassay.verdict.Counts;
import io.sparkassay.verdict.Parts;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.SignOff;
import io.sparkassay.verdict.Tone;
import io.sparkassay.work.QueryEvidence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A scenario's findings as HTML: what failed, then the other claims, then what they were made on. */
final class ScenarioPage {
    /** Past this many claims, their evidence is folded away. */
    private static final int MOST_OPEN = 12;

    private static final int MOST_LISTED = 50;

    private static final List<Outcome> ORDER =
            List.of(Outcome.FAILS, Outcome.NOT_VERIFIED, Outcome.HOLDS, Outcome.CAVEAT, Outcome.NOTE);

    private ScenarioPage() {}

    /** A scenario that judged many queries lists them, and leaves the evidence to their own pages. */
    static Html of(Parts parts, Trends trends) {
        ScenarioResult scenario = parts.scenario();
        Html page = Html.tag("div", "assay");
        if (parts.each().isEmpty()) {
            return add(page, scenario, scenario.findings(), trends);
        }
        page.add(Html.tag("h2").text(new Counts(parts.each()).line()))
                .add(CaseList.of(parts.each(), ScenarioResult::name, MOST_LISTED));
        return add(
                page,
                scenario,
                ownFindings(scenario).map(ScenarioPage::withoutList).toList(),
                trends);
    }

    /** The page of one query or output. It repeats what its scenario found that bears on all of them. */
    static Html ofPart(ScenarioResult part, ScenarioResult scenario, List<Finding> shared, Trends trends) {
        Html page = Html.tag("div", "assay")
                .add(Html.tag("p", "assay-parent")
                        .text("This " + Words.singular(part.noun()) + " belongs to the scenario ")
                        .add(Html.link(scenario).text(scenario.fullTitle()))
                        .text("."));
        return add(
                page,
                part,
                Stream.concat(part.findings().stream(), shared.stream()).toList(),
                trends);
    }

    /** The engines, and the doubts and caveats that are about no query in particular. */
    static List<Finding> shared(ScenarioResult scenario) {
        return ownFindings(scenario)
                .filter(finding -> !finding.has(Screening.Total.class) && !finding.has(Screening.Doubted.class))
                .filter(finding -> finding.topic() == Topic.ENGINE || finding.outcome() == Outcome.CAVEAT)
                .map(finding -> finding.showing(List.of()))
                .toList();
    }

    static Stream<Finding> ownFindings(ScenarioResult scenario) {
        return scenario.findings().stream().filter(finding -> !finding.has(Screening.Query.class));
    }

    private static Finding withoutList(Finding finding) {
        return finding.showing(finding.blocks().stream()
                .filter(block ->
                        !(finding.has(Screening.Total.class) && block.title().startsWith(Screening.EACH)))
                .toList());
    }

    private static Html add(Html page, ScenarioResult scenario, List<Finding> shown, Trends trends) {
        List<Finding> findings = shown.stream()
                .sorted(Comparator.comparingInt(finding -> ORDER.indexOf(
                        finding.topic() == Topic.CAUSE || finding.has(Doubt.class)
                                ? Outcome.NOT_VERIFIED
                                : finding.outcome())))
                .toList();
        long claims = findings.stream().filter(ScenarioPage::isClaim).count();
        for (int i = 0; i < findings.size(); i++) {
            Finding finding = findings.get(i);
            page.add(section(finding, i == 0 || claims <= MOST_OPEN || !isClaim(finding)));
        }
        page.add(SignOff.offer(scenario).stream()
                .flatMap(offer -> BlockHtml.of(new Block.Code(Accepted.Offer.TITLE, offer.step()))));
        page.add(singleRuns(scenario).stream().flatMap(BlockHtml::of));
        List<Double> speedUps = trends.of(scenario);
        if (speedUps.size() > 1) {
            Block.Series series = new Block.Series("reference time / candidate time", LineChart.numbered(speedUps));
            page.add(BlockHtml.of(new Block.Lines(
                    "Speed-up across runs", "run, oldest first", "times as fast", List.of(series), List.of())));
        }
        String description = scenario.origin().description();
        return description.isBlank()
                ? page
                : page.add(Html.tag("p", "assay-muted").text(description));
    }

    private static boolean isClaim(Finding finding) {
        return finding.outcome() != Outcome.NOTE && finding.outcome() != Outcome.CAVEAT;
    }

    private static Html section(Finding finding, boolean open) {
        Tone tone = Tone.of(finding.outcome());
        String label = finding.topic() == Topic.GPU ? "GPU" : Words.lower(finding.topic());
        String state = tone == Tone.PLAIN ? label : label + ": " + Words.lower(finding.outcome());
        List<Html> evidence = finding.blocks().stream().flatMap(BlockHtml::of).toList();
        Html heading = Html.tag(evidence.isEmpty() ? "p" : "summary", "assay-prose")
                .add(Html.tag("span").toned("assay-badge", tone).text(tone.mark(state)))
                .text(" " + finding.summary());
        Html section = Html.tag(evidence.isEmpty() ? "div" : "details", "assay-finding");
        return (open && !evidence.isEmpty() ? section.with("open", "") : section)
                .add(heading)
                .add(evidence.stream());
    }

    /** Where both sides ran and no timing compares them, their single runs do, marked as no more than that. */
    private static Optional<Block> singleRuns(ScenarioResult scenario) {
        List<Block.Bar> bars = new ArrayList<>();
        for (Role role : Role.values()) {
            scenario.findings(Topic.QUERY)
                    .filter(query -> query.evidence(QueryEvidence.class)
                            .filter(asked -> asked.role() == role)
                            .isPresent())
                    .flatMap(query ->
                            query.evidence(QueryEvidence.Answer.class).map(QueryEvidence.Answer::seconds).stream())
                    .reduce((earlier, later) -> later)
                    .ifPresent(seconds -> bars.add(new Block.Bar(
                            "last query",
                            role
                                    + scenario.engine(role)
                                            .map(label -> ": " + label)
                                            .orElse(""),
                            seconds)));
        }
        return bars.size() < 2 || !Benchmark.of(scenario).isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new Block.Bars("One run on each side, without warm-up: no verdict on speed", "seconds", bars));
    }
}
