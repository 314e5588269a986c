package io.sparkassay.loop;

import io.sparkassay.cli.Runner;
import io.sparkassay.cli.Selection;
import io.sparkassay.config.Run;
import io.sparkassay.finding.Carried;
import io.sparkassay.report.AssayPlugin;
import io.sparkassay.report.fixture.SampleSteps;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import io.sparkassay.verdict.Verdict;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A folder with a feature and SQL files, which a test edits and runs again and again as a team would. */
record Project(Path folder) {
    static final String ANSI = "spark.sql.ansi.enabled=false";
    static final String SIDES = """
            Given Spark 3.5.7
            And the candidate has the settings:
              | spark.sql.ansi.enabled                  | true |
              | spark.sql.function.concatBinaryAsString | true |
            """;

    /** What a run left and printed. */
    record Ran(RunResult result, String console, boolean succeeded) {
        Verdict.Recommendation recommendation() {
            return Verdict.of(result).recommendation();
        }

        /** Each scenario and query, with its status and the kind of its problem. */
        List<String> verdicts() {
            return result.scenarios().stream()
                    .flatMap(ScenarioResult::withParts)
                    .map(each -> each.fullTitle() + " " + each.status()
                            + (each.problem() == null
                                    ? ""
                                    : " " + each.problem().category()))
                    .sorted()
                    .toList();
        }

        List<String> named(Status status) {
            return SinceLastRun.results(result.scenarios())
                    .filter(each -> each.status() == status)
                    .map(ScenarioResult::name)
                    .toList();
        }

        List<String> carried() {
            return SinceLastRun.results(result.scenarios())
                    .filter(each -> each.evidence(Carried.class).findAny().isPresent())
                    .map(ScenarioResult::name)
                    .toList();
        }
    }

    /** In the text, HERE stands for the folder. */
    Path write(String name, String text) {
        try {
            Path file = folder.resolve(name);
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text.replace("HERE", folder.toString()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void feature(String scenarios) {
        write("a.feature", "Feature: F\n" + scenarios);
    }

    Ran run(String out, String... properties) {
        Run run = Scenarios.runWith(Stream.concat(Stream.of("assay.out=" + folder.resolve(out)), Stream.of(properties))
                .toArray(String[]::new));
        Selection selection = Selection.of(List.of(folder.resolve("a.feature").toString()), "");
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream console = System.out;
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try {
            boolean succeeded = Runner.run(
                    selection,
                    run,
                    TestSpark.SERVICES,
                    List.of(SampleSteps.class.getPackageName()),
                    AssayPlugin.with(run.options()).expecting(selection.features(), selection.scenarios()));
            return new Ran(ResultsFile.read(run.options().out()), printed.toString(StandardCharsets.UTF_8), succeeded);
        } finally {
            System.setOut(console);
        }
    }

    Ran rerun(String out, String... properties) {
        return run(
                out,
                Stream.concat(Stream.of("assay.failed=true"), Stream.of(properties))
                        .toArray(String[]::new));
    }

    Ran merge(String... outs) {
        RunResult merged =
                Merger.of(Stream.of(outs).map(folder::resolve).toList()).result();
        return new Ran(merged, "", merged.count(scenario -> scenario.status().isRed()) == 0);
    }
}
