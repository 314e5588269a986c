package io.sparkassay.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkassay.cli.Runner;
import io.sparkassay.cli.Selection;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.report.fixture.SampleSteps;
import io.sparkassay.saved.Json;
import io.sparkassay.saved.ResultsFile;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.verdict.RunResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A real Cucumber run of the sample steps through the plugin, and what it left. */
record SampleRun(Path out, String console, boolean succeeded) {
    static SampleRun of(Path folder, String gherkin) throws IOException {
        return of(folder, gherkin, false);
    }

    static SampleRun of(Path folder, String gherkin, boolean requireGpu) throws IOException {
        Path feature = Files.writeString(folder.resolve("sample.feature"), gherkin);
        Path out = folder.resolve("out");
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream console = System.out;
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        boolean succeeded;
        try {
            Selection selection = Selection.of(List.of(feature.toString()), "");
            Run run = Run.of(new RunOptions(null, out, requireGpu, false, false, false));
            succeeded = Runner.run(
                    selection,
                    run,
                    TestSpark.SERVICES,
                    List.of(SampleSteps.class.getPackageName()),
                    AssayPlugin.with(run.options()).expecting(selection.features(), selection.scenarios()));
        } finally {
            System.setOut(console);
        }
        return new SampleRun(out, printed.toString(StandardCharsets.UTF_8), succeeded);
    }

    static List<String> arguments(Path feature) {
        return List.of(
                "--glue",
                "io.sparkassay.steps",
                "--glue",
                "io.sparkassay.report.fixture",
                "--plugin",
                AssayPlugin.class.getName(),
                "--no-summary",
                feature.toString());
    }

    RunResult result() {
        return ResultsFile.read(out);
    }

    String text(String name) throws IOException {
        return Files.readString(out.resolve(name));
    }

    List<JsonNode> rawResults() throws IOException {
        List<JsonNode> results = new ArrayList<>();
        for (Path file : Folders.list(out.resolve("allure-results"))) {
            if (file.toString().endsWith("-result.json")) {
                results.add(Json.MAPPER.readTree(file.toFile()));
            }
        }
        return results;
    }

    /** The files that are packed inside the page, by name. */
    Map<String, String> packed() throws IOException {
        return Pattern.compile("d\\('([^']+)','([^']*)'\\)")
                .matcher(text("report/index.html"))
                .results()
                .collect(Collectors.toMap(
                        file -> file.group(1),
                        file -> new String(Base64.getDecoder().decode(file.group(2)), StandardCharsets.UTF_8)));
    }
}
