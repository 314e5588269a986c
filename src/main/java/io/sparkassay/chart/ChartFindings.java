package io.sparkassay.chart;

import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Findings about a Helm chart, none of which needed a cluster. */
public final class ChartFindings {
    record Subject(String chart, String variant) implements Evidence {
        Subject(Chart chart) {
            this(chart.folder().toString(), chart.variant());
        }
    }

    private ChartFindings() {}

    public static Finding linted(Chart chart, Chart.Linted result) {
        String summary = chart
                + (result.passed()
                        ? " passes Helm's strict lint."
                        : " fails Helm's strict lint:" + listed(result.messages()));
        return finding(chart, result.passed(), summary, List.of());
    }

    public static Finding objects(Chart chart, Release release, List<String> problems) {
        String summary = problems.isEmpty()
                ? "The " + release.objects().size() + " objects of " + chart + " fit the Kubernetes model."
                : chart + " does not fit the Kubernetes model:" + listed(problems);
        return finding(
                chart,
                problems.isEmpty(),
                summary,
                List.of(new Block.Attachment("Rendered objects", release.manifest())));
    }

    /** Whether the chart deploys each of the settings that features give its variant. */
    public static Finding variant(Chart chart, Map<String, String> tested, Map<String, String> deployed) {
        Map<String, String> shown = Secrets.hide(deployed);
        List<String> differences = tested.keySet().stream()
                .filter(key -> !Objects.equals(tested.get(key), deployed.get(key)))
                .map(key -> key + " is " + tested.get(key) + " in features and " + shown.getOrDefault(key, "unset")
                        + " in the chart")
                .toList();
        String summary = differences.isEmpty()
                ? chart + " deploys all " + tested.size() + " settings that features give that variant."
                : chart + " does not deploy what features test:" + listed(differences);
        return finding(chart, differences.isEmpty(), summary, List.of(table("Rendered settings", deployed)));
    }

    public static Finding startedLocally(Role role, Chart chart, Map<String, String> settings) {
        String summary = "The " + role + " is a local process with the settings of " + chart
                + ", less the Kubernetes and GPU ones.";
        return Finding.note(Topic.SETTINGS, summary, new Subject(chart)).showing(table("Start-up settings", settings));
    }

    public static Finding notDeployed() {
        return Finding.of(
                Topic.SETTINGS, Outcome.CAVEAT, "The chart was checked without a cluster: nothing was deployed.");
    }

    private static Finding finding(Chart chart, boolean holds, String summary, List<Block> blocks) {
        return Finding.claim(Topic.SETTINGS, holds, summary, new Subject(chart)).showing(blocks);
    }

    private static Block table(String title, Map<String, String> settings) {
        return Block.Table.of(title, "Setting", "Value", Secrets.hide(settings));
    }

    private static String listed(List<String> lines) {
        return lines.stream().map(line -> "\n  " + line.strip()).collect(Collectors.joining());
    }
}
