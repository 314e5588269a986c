package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Settings;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.report.Report;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.saved.SavedRuns;
import io.sparkassay.timing.Claim;
import io.sparkassay.verdict.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "compare", description = "Compares two saved runs, for clusters that do not exist at the same time.")
final class CompareCommand implements Callable<Integer> {
    @Parameters(
            index = "0",
            paramLabel = "OLD",
            description = "The results.json, or its folder, of the run that you trust.")
    private Path old = Path.of("");

    @Parameters(index = "1", paramLabel = "NEW", description = "The same for the run that you want to adopt.")
    private Path fresh = Path.of("");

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
        TimingSettings settings = Settings.load(config, System.getProperties()).timing();
        Optional<Claim> claim =
                Optional.ofNullable(threshold).map(percent -> Claim.atMostSlower(percent, settings.threshold()));
        RunResult compared =
                new SavedRuns(settings, claim, new RunOptions(config, out, false, strict, false, false)).compare(ResultsFile.read(old), ResultsFile.read(fresh));
        refuseToReplace(old);
        refuseToReplace(fresh);
        Report.checkWritable(out);
        Report.write(compared, out);
        boolean red = compared.scenarios().stream()
                .anyMatch(scenario -> scenario.status().isRed());
        return red ? Main.FAILED : 0;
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
