package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Shard;
import io.sparkassay.report.AssayPlugin;
import io.sparkassay.report.RealWrites;
import io.sparkassay.report.Report;
import io.sparkassay.scenario.Services;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Runs features and writes the report.")
final class RunCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FEATURE_PATH", description = "Files, folders or file:line. The default is features.")
    private List<String> paths = List.of("features");

    @Option(names = "--tags", paramLabel = "EXPR", description = "The scenarios to run. The default is \"not @long\".")
    private String tags = RunOptions.DEFAULT_TAGS;

    @Mixin
    private ConfigOption config = new ConfigOption();

    @Option(names = "--out", paramLabel = "DIR", description = "Where results go. The default is target/assay.")
    private Path out = Path.of(RunOptions.DEFAULT_OUT);

    @Option(names = "--require-gpu", description = "A scenario skipped for want of a GPU fails.")
    private boolean requireGpu;

    @Option(names = "--strict", description = "Every skip, inconclusive timing and substituted artifact fails.")
    private boolean strict;

    @Option(names = "--keep-servers", description = "Leaves Spark warm for the next run, until `assay stop`.")
    private boolean keepServers = Boolean.getBoolean("assay.keep-servers");

    @Option(names = "--offline", description = "Uses only what is already downloaded.")
    private boolean offline;

    @Option(
            names = "--failed",
            description = "Runs only what did not pass in the last run in --out, or has changed since.")
    private boolean failed;

    @Option(
            names = "--shard",
            paramLabel = "N/COUNT",
            description = "Runs one even share, such as 2/4, for `assay merge` to join.")
    private @Nullable String shard;

    @Option(
            names = "--parallel",
            paramLabel = "N",
            description = "Runs up to N of a folder's files at once, if they only read.")
    private int parallel = 1;

    @Override
    public Integer call() {
        Run run = Run.of(new RunOptions(
                config.file(),
                out,
                requireGpu,
                strict,
                keepServers,
                offline,
                failed,
                shard == null ? null : Shard.parse(shard),
                parallel));

        Selection selection = Selection.of(paths, tags);
        if (selection.scenarios().isEmpty()) {
            throw AssayException.badInput(
                    "No scenario in " + String.join(", ", paths) + " is selected by --tags \"" + tags + "\".");
        }
        Report.checkWritable(out);
        System.out.println(Outlook.of(selection.scenarios(), run));
        System.out.print(RealWrites.warning(selection.scenarios(), run));
        AssayPlugin report = AssayPlugin.with(run.options()).expecting(selection.features(), selection.scenarios());
        return Runner.run(selection, run, new Services(), List.of(), report) ? 0 : Main.FAILED;
    }
}
