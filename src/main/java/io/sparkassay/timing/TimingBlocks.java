package io.sparkassay.timing;

import io.sparkassay.config.Role;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A timing's tables, charts and plans. Maps of sides are in the order in which they are shown. */
final class TimingBlocks {
    private TimingBlocks() {}

    static Block medians(Map<Role, Measured> sides) {
        return new Block.Bars(
                "Median time, with the fastest and slowest run",
                "s",
                sides.entrySet().stream()
                        .map(side -> {
                            Runs runs = side.getValue().runs();
                            return new Block.Bar(
                                    "time", side.getKey().toString(), runs.median(), runs.min(), runs.max());
                        })
                        .toList());
    }

    static Block statistics(Map<Role, Measured> sides) {
        List<String> header = row("", sides.keySet().stream().map(Role::toString));
        Map<String, Function<Measured, String>> lines = new LinkedHashMap<>();
        lines.put("engine", Measured::label);
        lines.put(
                "warm-ups",
                side -> side.runs().warmUps().isEmpty()
                        ? "none"
                        : side.runs().warmUps().size()
                                + (side.runs().settled() ? ", settled" : ", not seen to settle"));
        lines.put("timed runs", side -> String.valueOf(side.runs().count()));
        lines.put("mean (s)", side -> TimingWords.seconds(side.runs().mean()));
        lines.put("median (s)", side -> TimingWords.seconds(side.runs().median()));
        lines.put(
                "standard deviation (s)",
                side -> TimingWords.seconds(side.runs().standardDeviation()));
        lines.put("minimum (s)", side -> TimingWords.seconds(side.runs().min()));
        lines.put("maximum (s)", side -> TimingWords.seconds(side.runs().max()));
        lines.put("rows read", side -> valueOf(Metric.ROWS_READ, side.profile()));
        lines.put("bytes read", side -> valueOf(Metric.BYTES_READ, side.profile()));
        return new Block.Table(
                "Timing",
                header,
                lines.entrySet().stream()
                        .map(line -> row(line.getKey(), sides.values().stream().map(line.getValue())))
                        .toList());
    }

    static Block chartOfRuns(Map<Role, Runs> sides) {
        return new Block.Lines(
                "Timed runs",
                "run",
                "s",
                sides.entrySet().stream()
                        .map(side -> new Block.Series(
                                side.getKey().toString(),
                                IntStream.range(0, side.getValue().count())
                                        .mapToObj(i -> new Block.Point(
                                                i + 1, side.getValue().timed().get(i)))
                                        .toList()))
                        .toList(),
                List.of());
    }

    static Block everyRun(Map<Role, Runs> sides, boolean interleaved) {
        List<List<String>> rows = new ArrayList<>();
        addRuns(rows, "warm-up ", sides.values().stream().map(Runs::warmUps).toList(), false);
        addRuns(rows, "run ", sides.values().stream().map(Runs::timed).toList(), interleaved);
        return new Block.Table("Every run", row("", sides.keySet().stream().map(role -> role + " (s)")), rows);
    }

    private static void addRuns(List<List<String>> rows, String kind, List<List<Double>> sides, boolean ordered) {
        int most = sides.stream().mapToInt(List::size).max().orElse(0);
        IntStream.range(0, most)
                .mapToObj(i -> row(
                        kind + (i + 1) + (ordered ? ", " + Timing.firstIn(i) + " first" : ""),
                        sides.stream().map(runs -> i < runs.size() ? TimingWords.seconds(runs.get(i)) : "")))
                .forEach(rows::add);
    }

    static List<Block> explanation(Judgement judgement) {
        Profile.Plans before = judgement.reference().profile().plans();
        Profile.Plans after = judgement.candidate().profile().plans();
        List<Block> blocks = new ArrayList<>();
        blocks.add(new Block.Text("Likely cause", String.join("\n", SlowdownHints.of(judgement))));
        blocks.add(
                metrics(judgement.reference().profile(), judgement.candidate().profile()));
        if (!before.physical().isEmpty() && !after.physical().isEmpty()) {
            blocks.add(new Block.SideBySide(
                    "Physical plans",
                    marked("reference, " + judgement.reference().label(), before.physical(), after.physical()),
                    marked("candidate, " + judgement.candidate().label(), after.physical(), before.physical())));
        }
        Stream.of(
                        new Block.Attachment("Logical plan of the reference", before.logical()),
                        new Block.Attachment("Logical plan of the candidate", after.logical()),
                        new Block.Attachment("Cost plan of the reference", before.cost()),
                        new Block.Attachment("Cost plan of the candidate", after.cost()))
                .filter(plan -> !plan.text().isEmpty())
                .forEach(blocks::add);
        return blocks;
    }

    private static Block.Code marked(String title, String plan, String other) {
        return new Block.Code(title, plan, PlanDiff.linesNotIn(other, plan));
    }

    private static Block metrics(Profile reference, Profile candidate) {
        List<List<String>> rows = new ArrayList<>();
        Set<Block.Cell> moved = new HashSet<>();
        for (Metric metric : Metric.values()) {
            Long before = reference.metrics().get(metric);
            Long after = candidate.metrics().get(metric);
            if (before != null && after != null && (metric.grew(before, after) || metric.grew(after, before))) {
                moved.add(new Block.Cell(rows.size(), 2));
            }
            rows.add(List.of(metric.label(), valueOf(metric, reference), valueOf(metric, candidate)));
        }
        List<String> joins = Stream.of(
                        reference.plans().physical(), candidate.plans().physical())
                .map(plan -> plan.isEmpty() ? Words.NOT_MEASURED : PlanDiff.joinsIn(plan))
                .toList();
        if (!joins.contains(Words.NOT_MEASURED) && !joins.get(0).equals(joins.get(1))) {
            moved.add(new Block.Cell(rows.size(), 2));
        }
        rows.add(row("join strategy", joins.stream()));
        return new Block.Table(
                "Metrics of one run; those that moved are marked", List.of("", "reference", "candidate"), rows, moved);
    }

    static Block tuning(List<TuningTrial> trials) {
        return new Block.Table(
                "Tuning tried on the candidate",
                List.of("settings", "change", "interval", "outcome"),
                trials.stream()
                        .map(trial -> {
                            Judgement timed = trial.judgement();
                            return List.of(
                                    trial.name(),
                                    timed == null
                                            ? ""
                                            : TimingWords.change(timed.ratio().estimate()),
                                    timed == null ? "" : TimingWords.interval(timed.ratio()),
                                    outcomeOf(trial));
                        })
                        .toList());
    }

    static String outcomeOf(TuningTrial trial) {
        if (trial.obstacle() != null) {
            return "does not count: " + trial.obstacle();
        }
        if (trial.mitigates()) {
            return "removes the regression";
        }
        return trial.isInconclusive() ? "is inconclusive" : "leaves the regression";
    }

    private static String valueOf(Metric metric, Profile profile) {
        Long value = profile.metrics().get(metric);
        return value == null ? Words.NOT_MEASURED : metric.format(value);
    }

    private static List<String> row(String name, Stream<String> cells) {
        return Stream.concat(Stream.of(name), cells).toList();
    }
}
