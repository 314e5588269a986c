package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.report.Report;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.saved.SavedRuns;
import io.sparkassay.timing.Claim;
import io.sparkassay.verdict.RunResult;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "compare", description = "Compares two saved runs, or the event logs of two ways of running a job.")
final class CompareCommand implements Callable<Integer> {
    @Parameters(
            index = "0",
            paramLabel = "OLD",
            description =
                    "The run that you trust: a results.json or its folder, an event log, or a quoted glob of logs.")
    private String old = "";

    @Parameters(index = "1", paramLabel = "NEW", description = "The same for the run that you want to adopt.")
    private String fresh = "";

    @Parameters(index = "2..*", hidden = true)
    private List<String> expanded = List.of();

    @Option(names = "--out", paramLabel = "DIR", description = "Where results go. The default is target/assay-compare.")
    private Path out = Path.of("target/assay-compare");

    @Option(
            names = "--threshold",
            paramLabel = "PERCENT",
            description =
                    "The slowdown to accept. The default is each scenario's own, or else timing.thresholdPercent.")
    private @Nullable Double threshold;

    @Option(names = "--config", paramLabel = "FILE", description = "Settings. The default is assay.yaml, if it exists.")
    private @Nullable Path config;

    @Option(names = "--strict", description = "Every skip and inconclusive timing fails.")
    private boolean strict;

    @Override
    public Integer call() {
        if (!expanded.isEmpty()) {
            throw AssayException.badInput("compare takes two runs, and was given " + (expanded.size() + 2)
                    + ". Put a glob in quotes, so that the shell leaves it alone.");
        }
        Run run = Run.of(new RunOptions(config, out, false, strict, false, false));
        TimingSettings settings = run.settings().timing();
        Optional<Claim> claim =
                Optional.ofNullable(threshold).map(percent -> Claim.atMostSlower(percent, settings.threshold()));
        RunResult compared;
        if (isSavedRun(old) || isSavedRun(fresh)) {
            if (Stream.of(old, fresh)
                    .anyMatch(location -> Files.isRegularFile(Path.of(location)) && !isSavedRun(location))) {
                throw AssayException.badInput(
                        "One cannot compare a saved run with an event log, or with any other file. Name two results.json, or two logs.");
            }
            compared = new SavedRuns(settings, claim, run.options())
                    .compare(ResultsFile.read(Path.of(old)), ResultsFile.read(Path.of(fresh)));
            refuseToReplace(Path.of(old));
            refuseToReplace(Path.of(fresh));
            Report.checkWritable(out);
        } else {
            Report.checkWritable(out);
            compared = LogComparison.of(
                    old,
                    fresh,
                    claim.orElse(Claim.atMostSlower(settings.thresholdPercent(), settings.threshold())),
                    run);
        }
        Report.write(compared, out);
        return compared.scenarios().stream()
                        .anyMatch(scenario -> scenario.status().isRed())
                ? Main.FAILED
                : 0;
    }

    /** A saved run may have any name, and a log may end in .json, so it is their first bytes that tell. */
    private static boolean isSavedRun(String location) {
        Path path = Path.of(location);
        Path file = Files.isDirectory(path) ? path.resolve("results.json") : path;
        if (!Files.isRegularFile(file)) {
            return location.endsWith("results.json");
        }
        try (InputStream bytes = Files.newInputStream(file)) {
            String start = new String(bytes.readNBytes(200), StandardCharsets.ISO_8859_1).replace("\0", "");
            return !start.contains("\"Event\"")
                    && (start.contains("\"formatVersion\"") || file.toString().endsWith(".json"));
        } catch (IOException e) {
            throw AssayException.badInput("Cannot read " + file + ": " + e);
        }
    }

    /** The cluster behind a saved run may be gone, and then the run cannot be made again. */
    private void refuseToReplace(Path input) {
        Path written = out.resolve("results.json");
        try {
            if (Files.exists(written) && (Files.isSameFile(input, written) || Files.isSameFile(input, out))) {
                throw AssayException.badInput(
                        "The report would replace " + written + ", which is being compared. Choose another --out.");
            }
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot read " + written, e);
        }
    }
}
