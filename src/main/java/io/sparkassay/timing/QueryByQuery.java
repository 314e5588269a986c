package io.sparkassay.timing;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.plan.Placement;
import io.sparkassay.probe.Unit;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.work.eventlog.CpuWork;
import io.sparkassay.work.eventlog.LoggedQuery;
import io.sparkassay.work.eventlog.QueryMatch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The report on each query of a scenario's event logs. Its figures are the candidate's, if that is a log. */
public final class QueryByQuery {
    private static final int MOST_CHARTED = 20;
    private static final int MOST_LISTED = 120;
    private static final List<GpuMetric> GPU_COLUMNS =
            List.of(GpuMetric.SPARK_TIME, GpuMetric.MEMORY_USED, GpuMetric.SPILL, GpuMetric.RETRIES);

    private final QueryMatch match;
    private final TimingSettings settings;
    private final Role shown;
    private final Accelerator accelerator;
    private final boolean compares;
    private final List<QueryMatch.Query> longestFirst;

    /**
     * The queries that every log has, and the others.
     *
     * @param loggedSpeedUp over all the queries that were timed on both sides
     */
    public record Figures(
            List<Row> loggedQueries,
            List<Row> unmatchedQueries,
            @Nullable Double loggedSpeedUp) implements Evidence {}

    /** One query. It has seconds for each run in which it succeeded. */
    public record Row(
            String query,
            List<Double> referenceSeconds,
            List<Double> candidateSeconds,
            @Nullable Double speedUp,
            Placement.Verdict placement,
            List<CpuWork> fallbacks,
            Map<String, Double> figures) {}

    public QueryByQuery(QueryMatch match, TimingSettings settings) {
        this.match = match;
        this.settings = settings;
        shown = match.sides().containsKey(Role.CANDIDATE) ? Role.CANDIDATE : Role.REFERENCE;
        accelerator = match.side(shown).engine().accelerator();
        compares = match.sides().size() > 1;
        longestFirst = longestFirst(match.matched());
    }

    public Finding finding() {
        List<Block> blocks = new ArrayList<>();
        if (!longestFirst.isEmpty()) {
            blocks.add(chart());
            blocks.addAll(listed(
                    "Each query",
                    header(),
                    longestFirst.stream().map(this::cells).toList()));
        }
        if (accelerator.needsGpu()
                && longestFirst.stream()
                        .anyMatch(query ->
                                !query.typical(shown).gpuFigures().keySet().containsAll(GPU_COLUMNS))) {
            blocks.add(new Block.Text(
                    "Not measured",
                    "The GPU figures come from task accumulators. Early releases of " + accelerator
                            + " do not log them all, and a query that stays on the CPU has none."));
        }
        blocks.addAll(listed(
                "Work left on the CPU, by time summed over tasks",
                List.of("Operators", "Time, at most", "Query"),
                fallbacks()));
        blocks.addAll(listed(
                "Queries that not every log has",
                List.of("Query", "Found in", "Time"),
                longestFirst(match.unmatched()).stream().map(this::unmatched).toList()));
        String summary = compares
                ? new LoggedTiming(match).sentence()
                : "The " + shown + "'s logs hold "
                        + Words.count(
                                longestFirst.size() + (long) match.unmatched().size(), "query", "queries") + ".";
        Figures figures = new Figures(
                longestFirst.stream().map(query -> row(query, compares)).toList(),
                match.unmatched().stream().map(query -> row(query, false)).toList(),
                compares && !match.timed().isEmpty() ? new LoggedTiming(match).speedUp() : null);
        return Finding.note(Topic.TIMING, summary, figures).showing(blocks);
    }

    private Block chart() {
        List<Block.Bar> bars = new ArrayList<>();
        for (QueryMatch.Query query : longestFirst.stream().limit(MOST_CHARTED).toList()) {
            match.sides().forEach((role, side) -> {
                Runs runs = LoggedTiming.runs(seconds(query, role));
                boolean several = runs.count() > 1;
                if (runs.count() > 0) {
                    bars.add(new Block.Bar(
                            query.name(),
                            role + ": " + side.engine().label(),
                            runs.median(),
                            several ? runs.min() : null,
                            several ? runs.max() : null));
                }
            });
        }
        boolean ranged = bars.stream().anyMatch(bar -> bar.low() != null);
        return new Block.Bars(
                longestFirst.size() > MOST_CHARTED ? "The " + MOST_CHARTED + " longest queries" : "Time of each query",
                ranged ? "median seconds, with the fastest and slowest run" : "seconds",
                bars);
    }

    private List<String> header() {
        List<String> header = new ArrayList<>(List.of("Query"));
        match.sides().keySet().forEach(role -> header.add(StringUtils.capitalize(role.toString())));
        if (compares) {
            header.add("Speed-up");
        }
        if (!accelerator.equals(Accelerator.NONE)) {
            header.add("On " + accelerator.devicePhrase());
        }
        header.addAll(
                accelerator.needsGpu()
                        ? List.of("GPU time", "Peak GPU memory", "GPU spill", "GPU retries")
                        : List.of("Peak task memory"));
        header.addAll(List.of("Disk spill", "Failed tasks"));
        return header;
    }

    private List<String> cells(QueryMatch.Query query) {
        LoggedQuery run = query.typical(shown);
        List<String> cells = new ArrayList<>(List.of(query.name()));
        match.sides().keySet().forEach(role -> cells.add(time(query, role)));
        if (compares) {
            cells.add(speedUp(query));
        }
        if (!accelerator.equals(Accelerator.NONE)) {
            cells.add(Words.lower(run.placement()));
        }
        if (accelerator.needsGpu()) {
            GPU_COLUMNS.forEach(
                    metric -> cells.add(Optional.ofNullable(run.gpuFigures().get(metric))
                            .map(metric.unit()::format)
                            .orElse(Words.NOT_MEASURED)));
        } else {
            cells.add(Unit.BYTES.format((double) run.tasks().peakMemoryBytes()));
        }
        cells.addAll(List.of(
                Unit.BYTES.format((double) run.tasks().diskSpilledBytes()),
                Words.grouped(run.tasks().failedTasks())));
        return cells;
    }

    private String speedUp(QueryMatch.Query query) {
        if (!query.succeeded()) {
            return Words.NOT_MEASURED;
        }
        Runs reference = LoggedTiming.runs(seconds(query, Role.REFERENCE));
        Runs candidate = LoggedTiming.runs(seconds(query, Role.CANDIDATE));
        return reference.count() > 1 && candidate.count() > 1
                ? TimingWords.speedUp(Ratio.apart(reference, candidate, settings))
                : Words.number(LoggedTiming.speedUp(reference, candidate));
    }

    private List<List<String>> fallbacks() {
        return Stream.concat(longestFirst.stream(), match.unmatched().stream())
                .filter(query -> !query.on(shown).isEmpty())
                .flatMap(query -> query.typical(shown).onCpu().stream().map(work -> Map.entry(work, query.name())))
                .sorted(Map.Entry.comparingByKey(CpuWork.longestFirst()))
                .map(each -> List.of(
                        each.getKey().operators(),
                        Optional.ofNullable(each.getKey().seconds())
                                .map(Words::seconds)
                                .orElse(Words.NOT_MEASURED),
                        each.getValue()))
                .toList();
    }

    private List<String> unmatched(QueryMatch.Query query) {
        List<String> places = query.runs().keySet().stream()
                .map(role -> query.on(role).size() + " of the " + role + "'s "
                        + Words.count(match.side(role).logs().size(), "log"))
                .toList();
        return List.of(query.name(), Words.list(places), time(query, sideOf(query)));
    }

    private Row row(QueryMatch.Query query, boolean paired) {
        LoggedQuery run = query.typical(sideOf(query));
        Map<String, Double> figures = new TreeMap<>(Map.of(
                "peak_task_memory_bytes",
                (double) run.tasks().peakMemoryBytes(),
                "disk_spill_bytes",
                (double) run.tasks().diskSpilledBytes(),
                "failed_tasks",
                (double) run.tasks().failedTasks()));
        run.gpuFigures().forEach((metric, value) -> figures.put(metric.key(), value));
        List<Double> reference = seconds(query, Role.REFERENCE);
        List<Double> candidate = seconds(query, Role.CANDIDATE);
        return new Row(
                query.name(),
                reference,
                candidate,
                paired && query.succeeded()
                        ? LoggedTiming.speedUp(LoggedTiming.runs(reference), LoggedTiming.runs(candidate))
                        : null,
                run.placement(),
                run.onCpu(),
                figures);
    }

    private Role sideOf(QueryMatch.Query query) {
        return query.on(shown).isEmpty() ? shown.other() : shown;
    }

    private static String time(QueryMatch.Query query, Role role) {
        LoggedQuery run = query.typical(role);
        if (run.succeeded()) {
            return Words.seconds(LoggedTiming.runs(seconds(query, role)).median());
        }
        return run.time().isEmpty() ? "has no end" : "failed after " + Words.seconds(run.seconds());
    }

    private static List<Double> seconds(QueryMatch.Query query, Role role) {
        return query.on(role).stream()
                .filter(LoggedQuery::succeeded)
                .map(LoggedQuery::seconds)
                .toList();
    }

    /** Those that did not succeed come before all others. */
    private static List<QueryMatch.Query> longestFirst(List<QueryMatch.Query> queries) {
        return queries.stream()
                .sorted(Comparator.comparing(QueryMatch.Query::succeeded)
                        .thenComparingDouble(query -> -query.runs().values().stream()
                                .flatMap(List::stream)
                                .mapToDouble(LoggedQuery::seconds)
                                .max()
                                .orElse(0)))
                .toList();
    }

    /** A long table shows its start, and is attached whole. */
    private static List<Block> listed(String title, List<String> header, List<List<String>> rows) {
        if (rows.size() <= MOST_LISTED) {
            return rows.isEmpty() ? List.of() : List.of(new Block.Table(title, header, rows));
        }
        return List.of(
                new Block.Table(
                        title + " (the first " + MOST_LISTED + " of " + Words.grouped(rows.size()) + ")",
                        header,
                        rows.subList(0, MOST_LISTED)),
                new Block.Csv(title, header, rows));
    }
}
