package io.sparkassay.report;

import io.sparkassay.config.AssayException;
import io.sparkassay.report.site.AllureSite;
import io.sparkassay.saved.Json;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.saved.Trends;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.Verdict;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** Writes all of a run's outputs, and prints the verdict with the report's path. */
public final class Report {
    private Report() {}

    /** Refuses a folder that cannot take the outputs, or in which they would replace someone else's file. */
    public static void checkWritable(Path out) {
        new OutputFolder(out).check();
    }

    /** For a run that did not take place here: prints a line for each scenario, as a live run does, and writes the rest. */
    public static void write(RunResult result, Path out) {
        result.scenarios().forEach(new Console()::scenario);
        write(result, Recorded.NOTHING, out);
    }

    static void write(RunResult result, Recorded recorded, Path out) {
        RunResult run = Json.withoutSecrets(result, RunResult.class);
        Verdict verdict = Verdict.of(run);
        try {
            new OutputFolder(out).replace((draft, history) -> {
                Files.write(draft.resolve(ResultsFile.NAME), ResultsFile.bytes(run, verdict));
                Files.writeString(draft.resolve(OutputFolder.SUMMARY), SummaryMarkdown.of(run, verdict));
                Files.writeString(draft.resolve(OutputFolder.JUNIT), JUnitXml.of(run));

                Trends trends = Trends.read(history).with(run);
                Path raw = draft.resolve(OutputFolder.RAW);
                Path nextHistory = Files.createDirectory(draft.resolve(OutputFolder.HISTORY));
                Files.write(nextHistory.resolve(Trends.FILE), Json.bytes(trends));
                Set<String> uncounted = new AllureResults(raw, recorded).write(run, trends);
                new AllureSite(history, nextHistory)
                        .write(
                                raw,
                                uncounted,
                                Overview.of(run, verdict, trends).toString(),
                                draft.resolve(OutputFolder.PAGE));
            });
        } catch (IOException | UncheckedIOException e) {
            throw AssayException.infrastructure("Cannot write the report in " + out, e);
        }
        Console.verdict(run, verdict, out.resolve(OutputFolder.PAGE));
    }
}
