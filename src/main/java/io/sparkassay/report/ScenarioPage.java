package io.sparkassay.report;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A scenario's findings as HTML: what failed, then the other claims, then what they were made on. */
final class ScenarioPage {
    /** A screening makes a finding for each of many queries. Past this many, their evidence is folded away. */
    private static final int MOST_OPEN = 12;

    private static final List<Outcome> ORDER =
            List.of(Outcome.FAILS, Outcome.NOT_VERIFIED, Outcome.HOLDS, Outcome.CAVEAT, Outcome.NOTE);

    private ScenarioPage() {}

    static Html of(ScenarioResult scenario, Trends trends) {
        Html page = Html.tag("div", "assay");
        List<Finding> findings = scenario.findings().stream()
                .sorted(Comparator.comparingInt(finding -> ORDER.indexOf(finding.outcome())))
                .toList();
        long claims = findings.stream().filter(ScenarioPage::isClaim).count();
        for (int i = 0; i < findings.size(); i++) {
            Finding finding = findings.get(i);
            page.add(section(finding, i == 0 || claims <= MOST_OPEN || !isClaim(finding)));
        }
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
        List<Html> evidence = (finding.blocks().isEmpty() ? fromData(Data.of(finding)) : finding.blocks())
                .stream().flatMap(BlockHtml::of).toList();
        Html heading = Html.tag(evidence.isEmpty() ? "p" : "summary", "assay-prose")
                .add(Html.tag("span").toned("assay-badge", tone).text(tone.mark(state)))
                .text(" " + finding.summary());
        Html section = Html.tag(evidence.isEmpty() ? "div" : "details", "assay-finding");
        return (open && !evidence.isEmpty() ? section.with("open", "") : section)
                .add(heading)
                .add(evidence.stream());
    }

    /** The SQL, rows and settings of a finding that brings no evidence of its own. */
    private static List<Block> fromData(Data data) {
        List<Block> blocks = new ArrayList<>();
        data.text("sql").ifPresent(sql -> blocks.add(new Block.Code("SQL", sql)));
        if (!data.list("rows").isEmpty()) {
            List<List<String>> rows = data.list("rows").stream()
                    .map(row -> row instanceof List<?> cells ? cells : List.of(row))
                    .map(cells -> cells.stream()
                            .map(cell -> Objects.toString(cell, "NULL"))
                            .toList())
                    .toList();
            blocks.add(new Block.Table("First rows", data.texts("columns"), rows));
        }
        if (!data.list("substitutions").isEmpty()) {
            blocks.add(new Block.Text("Substitutions", String.join("\n", data.texts("substitutions"))));
        }
        if (!data.map("settings").isEmpty()) {
            List<List<String>> rows = data.map("settings").entrySet().stream()
                    .map(setting -> List.of(String.valueOf(setting.getKey()), String.valueOf(setting.getValue())))
                    .toList();
            blocks.add(new Block.Table("Settings", List.of("Setting", "Value"), rows));
        }
        return blocks;
    }

    /** Where both sides ran and no timing compares them, their single runs do, marked as no more than that. */
    private static Optional<Block> singleRuns(ScenarioResult scenario) {
        List<Block.Bar> bars = new ArrayList<>();
        for (Role role : Role.values()) {
            scenario.findings(Topic.QUERY)
                    .map(Data::of)
                    .filter(query -> query.is("role", role))
                    .flatMap(query -> query.number("seconds").stream())
                    .reduce((earlier, later) -> later)
                    .ifPresent(seconds -> bars.add(new Block.Bar(
                            "last query",
                            role
                                    + scenario.engine(role)
                                            .map(label -> ": " + label)
                                            .orElse(""),
                            seconds)));
        }
        return bars.size() < 2 || Benchmark.of(scenario).isPresent()
                ? Optional.empty()
                : Optional.of(
                        new Block.Bars("One run on each side, without warm-up: no verdict on speed", "seconds", bars));
    }
}
