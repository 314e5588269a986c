package io.sparkassay.report.site;

import io.qameta.allure.Aggregator2;
import io.qameta.allure.ConfigurationBuilder;
import io.qameta.allure.DefaultLaunchResults;
import io.qameta.allure.Extension;
import io.qameta.allure.PluginConfiguration;
import io.qameta.allure.Reader;
import io.qameta.allure.ReportGenerationException;
import io.qameta.allure.ReportGenerator;
import io.qameta.allure.ReportStorage;
import io.qameta.allure.allure1.Allure1Plugin;
import io.qameta.allure.allure2.Allure2Plugin;
import io.qameta.allure.category.CategoriesPlugin;
import io.qameta.allure.category.CategoriesTrendPlugin;
import io.qameta.allure.core.AttachmentsPlugin;
import io.qameta.allure.core.Configuration;
import io.qameta.allure.core.LaunchResults;
import io.qameta.allure.core.Plugin;
import io.qameta.allure.core.ResultsVisitor;
import io.qameta.allure.core.TestsResultsPlugin;
import io.qameta.allure.duration.DurationPlugin;
import io.qameta.allure.duration.DurationTrendPlugin;
import io.qameta.allure.entity.TestResult;
import io.qameta.allure.environment.Allure1EnvironmentPlugin;
import io.qameta.allure.history.HistoryPlugin;
import io.qameta.allure.history.HistoryTrendPlugin;
import io.qameta.allure.owner.OwnerPlugin;
import io.qameta.allure.plugin.DefaultPlugin;
import io.qameta.allure.severity.SeverityPlugin;
import io.qameta.allure.status.StatusChartPlugin;
import io.qameta.allure.suites.SuitesPlugin;
import io.qameta.allure.tags.TagsPlugin;
import io.qameta.allure.timeline.TimelinePlugin;
import io.qameta.allure.trend.AbstractTrendPlugin;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Generates the report as one file, in which a scenario's address is its history id. */
public final class AllureSite {
    private static final Pattern ANALYTICS = Pattern.compile("<script async src=\"https://[^>]*></script>");
    private static final String CHARSET = "<meta charset=\"utf-8\">";

    /** The browser itself then refuses any request that leaves the file. */
    private static final String POLICY =
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src data: blob: 'unsafe-inline'\">";

    private static final String VIEWPORT = "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">";

    private final Path history;
    private final Path nextHistory;

    /** Reads earlier runs from one folder, and writes them with this run added to another. */
    public AllureSite(Path history, Path nextHistory) {
        this.history = history;
        this.nextHistory = nextHistory;
    }

    /**
     * Makes the page from a folder of raw results.
     *
     * @param uncounted the ids of results that keep their page, and are in no list, count or chart
     */
    public void write(Path results, Set<String> uncounted, String overview, Path page) throws IOException {
        // Beside the page, so that a full temporary folder does not cost a run its report.
        Path work = Files.createTempDirectory(Files.createDirectories(page.getParent()), "work");
        try {
            Path earlier = Files.createDirectory(work.resolve("history"));
            for (Path file : Folders.list(history)) {
                if (file.toString().endsWith(".json")) {
                    Files.copy(file, earlier.resolve(file.getFileName()));
                }
            }
            Configuration configuration = ConfigurationBuilder.empty()
                    .withReportName("Spark Assay")
                    .withExtensions(List.of(new Pipeline(overview, uncounted, work)))
                    .withPlugins(List.of(plugin(work)))
                    .build();
            new ReportGenerator(configuration).generateSingleFile(work, List.of(results));
            String html = Files.readString(work.resolve("index.html"));
            Files.writeString(
                    page, ANALYTICS.matcher(html).replaceAll("").replace(CHARSET, CHARSET + POLICY + VIEWPORT));
        } catch (ReportGenerationException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
        } finally {
            Folders.delete(work);
        }
    }

    static Stream<TestResult> results(List<LaunchResults> launches) {
        return launches.stream().flatMap(launch -> launch.getAllResults().stream());
    }

    private static Plugin plugin(Path work) throws IOException {
        Path files = Files.createDirectory(work.resolve("static"));
        for (String name : List.of("assay.js", "assay.css")) {
            Files.write(files.resolve(name), Resources.bytes("allure/" + name));
        }
        PluginConfiguration plugin = new PluginConfiguration()
                .setId("assay")
                .setJsFiles(List.of("assay.js"))
                .setCssFiles(List.of("assay.css"));
        return new DefaultPlugin(plugin, List.of(), work);
    }

    /** The parts of Allure that we use, in their order. The one that reports to Google Analytics is not among them. */
    private final class Pipeline implements Reader, Aggregator2 {
        private final String overview;
        private final Set<String> uncounted;
        private final Path earlier;
        private final List<Extension> parts = List.of(
                new Allure1Plugin(),
                new Allure2Plugin(),
                new TagsPlugin(),
                new OwnerPlugin(),
                new HistoryPlugin(),
                // The parts above fill in each result's own page, and those below count results.
                (Aggregator2) (configuration, launches, storage) -> hideUncounted(launches),
                new SeverityPlugin(),
                new HistoryTrendPlugin(),
                new CategoriesPlugin(),
                new CategoriesTrendPlugin(),
                new DurationPlugin(),
                new DurationTrendPlugin(),
                new StatusChartPlugin(),
                new TimelinePlugin(),
                new SuitesPlugin(),
                new Behaviors(),
                new PlainText(),
                new TestsResultsPlugin(),
                new AttachmentsPlugin(),
                new Allure1EnvironmentPlugin());

        Pipeline(String overview, Set<String> uncounted, Path earlier) {
            this.uncounted = uncounted;
            this.overview = overview;
            this.earlier = earlier;
        }

        @Override
        public void readResults(Configuration configuration, ResultsVisitor visitor, Path results) {
            for (Extension part : parts) {
                if (part instanceof Reader reader) {
                    boolean readsHistory = part instanceof HistoryPlugin || part instanceof AbstractTrendPlugin<?>;
                    reader.readResults(configuration, visitor, readsHistory ? earlier : results);
                }
            }
        }

        @Override
        public void aggregate(Configuration configuration, List<LaunchResults> launches, ReportStorage page) {
            results(launches).forEach(result -> result.setUid(result.getHistoryId()));
            ReportStorage storage = new SiteStorage(page, nextHistory);
            storage.addDataJson("widgets/assay.json", Map.of("html", overview));
            for (Extension part : parts) {
                if (part instanceof Aggregator2 aggregator) {
                    aggregator.aggregate(
                            configuration, part instanceof TimelinePlugin ? counted(launches) : launches, storage);
                }
            }
        }

        private void hideUncounted(List<LaunchResults> launches) {
            results(launches).forEach(result -> result.setHidden(uncounted.contains(result.getHistoryId())));
        }

        /** The Timeline is the one part of Allure's that shows hidden results. */
        private static List<LaunchResults> counted(List<LaunchResults> launches) {
            return launches.stream()
                    .<LaunchResults>map(launch -> new DefaultLaunchResults(launch.getResults(), Map.of(), Map.of()))
                    .toList();
        }
    }
}
