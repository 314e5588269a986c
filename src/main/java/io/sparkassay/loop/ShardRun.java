package io.sparkassay.loop;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Shard;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.verdict.RunResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What one shard left in its folder. The journal holds only that run's own entries. */
record ShardRun(Path folder, Shard shard, RunResult result, Journal.Start start, List<Journal.Entry> journal) {
    static ShardRun read(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw AssayException.badInput("There is no folder " + folder + ". Name the --out folder of each shard.");
        }
        List<Journal.Entry> entries = new Journal(folder).read();
        Optional<Journal.Start> start =
                Journal.all(entries, Journal.Start.class).reduce((earlier, later) -> later);
        if (start.isPresent() && !Files.exists(folder.resolve(ResultsFile.NAME))) {
            throw unfinished(folder);
        }
        RunResult result = ResultsFile.read(folder);
        String shard = result.shard();
        if (shard == null) {
            throw AssayException.badInput(
                    "The run in " + folder + " is no shard. Run each with --shard, such as --shard 2/4.");
        }
        if (start.isEmpty()) {
            throw AssayException.badInput(
                    folder + " lacks a readable " + Journal.NAME + ". Keep each shard's whole --out folder.");
        }
        if (!start.get().startedAt().equals(result.startedAt())) {
            throw unfinished(folder);
        }
        return new ShardRun(
                folder,
                Shard.parse(shard),
                result,
                start.get(),
                entries.subList(entries.lastIndexOf(start.get()), entries.size()));
    }

    <T extends Journal.Entry> Stream<T> all(Class<T> type) {
        return Journal.all(journal, type);
    }

    private static AssayException unfinished(Path folder) {
        return AssayException.badInput(
                "The last run in " + folder + " did not finish. Resume it with --failed, and merge again.");
    }
}
