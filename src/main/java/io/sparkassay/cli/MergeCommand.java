package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.RunOptions;
import io.sparkassay.loop.Merger;
import io.sparkassay.loop.SinceLastRun;
import io.sparkassay.report.Report;
import io.sparkassay.verdict.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "merge", description = "Makes one report and one verdict from the shards of a run.")
final class MergeCommand implements Callable<Integer> {
    @Parameters(arity = "1..*", paramLabel = "DIR", description = "The --out folder of each shard.")
    private List<Path> shards = List.of();

    @Option(names = "--out", paramLabel = "DIR", description = "Where results go. The default is target/assay.")
    private Path out = Path.of(RunOptions.DEFAULT_OUT);

    @Override
    public Integer call() {
        Merger merger = Merger.of(shards);
        shards.forEach(this::refuseToReplace);
        Report.checkWritable(out);
        RunResult merged = SinceLastRun.toldIn(merger.result(), out);
        Report.write(merged, out);
        merger.keepJournalIn(out);
        return merged.count(scenario -> scenario.status().isRed()) > 0 ? Main.FAILED : 0;
    }

    private void refuseToReplace(Path shard) {
        try {
            if (Files.exists(out) && Files.isSameFile(shard, out)) {
                throw AssayException.badInput(
                        "The report would replace the shard in " + shard + ". Choose another --out.");
            }
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot read " + out, e);
        }
    }
}
