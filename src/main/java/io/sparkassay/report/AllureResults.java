package io.sparkassay.report;

import io.qameta.allure.FileSystemResultsWriter;
import io.qameta.allure.model.Attachment;
import io.qameta.allure.model.Label;
import io.qameta.allure.model.Parameter;
import io.qameta.allure.model.Stage;
import io.qameta.allure.model.StatusDetails;
import io.qameta.allure.model.StepResult;
import io.qameta.allure.model.TestResult;
import io.qameta.allure.util.ResultsUtils;
import io.sparkassay.config.Resources;
import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Words;
import io.sparkassay.report.site.SafeCsv;
import io.sparkassay.saved.Json;
import io.sparkassay.saved.Trends;
import io.sparkassay.verdict.Parts;
import io.sparkassay.verdict.Problem;
import io.sparkassay.verdict.RunResult;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes allure-results: the adapter's results, or plain ones for a saved run, with the findings put in. */
final class AllureResults {
    private static final Set<String> OWN_LABELS =
            Set.of("feature", "story", "suite", "subSuite", "host", "thread", "owner");
    private static final String OWNER = "@owner=";

    private final Path folder;
    private final Recorded recorded;
    private final FileSystemResultsWriter writer;

    AllureResults(Path folder, Recorded recorded) {
        this.folder = folder;
        this.recorded = recorded;
        this.writer = new FileSystemResultsWriter(folder);
    }

    /** Returns the ids of the scenarios whose queries are counted in their place. */
    Set<String> write(RunResult run, Trends trends) throws IOException {
        Files.createDirectories(folder);
        Set<String> uncounted = new HashSet<>();
        for (ScenarioResult scenario : run.scenarios()) {
            Parts parts = Parts.of(scenario);
            write(parts, trends);
            if (parts.standForTheScenario()) {
                uncounted.add(scenario.id());
            }
        }
        Files.write(folder.resolve("categories.json"), Resources.bytes("allure/categories.json"));
        Files.writeString(
                folder.resolve("environment.properties"),
                run.environment().entrySet().stream()
                        .map(fact -> escape(fact.getKey()) + "=" + escape(fact.getValue()) + "\n")
                        .collect(Collectors.joining()));
        return uncounted;
    }

    private void write(Parts parts, Trends trends) {
        ScenarioResult scenario = parts.scenario();
        Optional<String> candidate = scenario.engine(Role.CANDIDATE);
        TestResult adapted = recorded.results().get(scenario.id());
        TestResult result = adapted == null ? plain(scenario) : Json.withoutSecrets(adapted, TestResult.class);
        copy(result.getAttachments());
        result.getSteps().forEach(step -> copy(step.getAttachments()));
        attach(result, ScenarioPage.ownFindings(scenario));
        writer.write(complete(result, scenario, candidate, ScenarioPage.of(parts, trends)));
        List<Finding> shared = ScenarioPage.shared(scenario);
        for (ScenarioResult part : parts.each()) {
            TestResult own = plain(part);
            own.getParameters().add(new Parameter().setName("scenario").setValue(scenario.title()));
            attach(own, part.findings().stream());
            writer.write(complete(own, part, candidate, ScenarioPage.ofPart(part, scenario, shared, trends)));
        }
    }

    /** Gives a tag the meaning that Allure's adapter gives it in a live run. */
    private static void tag(TestResult result, String tag) {
        String[] words = tag.replaceFirst("^@", "").split("=", 2);
        switch (words.length == 2 ? words[0].toLowerCase(Locale.ROOT) : "") {
            case "issue" -> result.getLinks().add(ResultsUtils.createIssueLink(words[1]));
            case "tmslink" -> result.getLinks().add(ResultsUtils.createTmsLink(words[1]));
            case "severity" -> result.getLabels().add(ResultsUtils.createSeverityLabel(words[1]));
            default -> result.getLabels().add(label("tag", String.join("=", words)));
        }
    }

    private static TestResult plain(ScenarioResult scenario) {
        long start = scenario.startedAt().toEpochMilli();
        TestResult result = new TestResult()
                .setUuid(UUID.randomUUID().toString())
                .setStage(Stage.FINISHED)
                .setStart(start)
                .setStop(start + Math.round(scenario.seconds() * 1000));
        scenario.origin()
                .examples()
                .forEach((name, value) ->
                        result.getParameters().add(new Parameter().setName(name).setValue(value)));
        scenario.origin().tags().forEach(tag -> tag(result, tag));
        scenario.steps()
                .forEach(step -> result.getSteps()
                        .add(new StepResult().setName(step.text()).setStatus(status(step.status()))));
        // A link's pattern comes from a setting, which may hold a secret.
        return result.getLinks().isEmpty() ? result : Json.withoutSecrets(result, TestResult.class);
    }

    private static TestResult complete(
            TestResult result, ScenarioResult scenario, Optional<String> candidate, Html page) {
        ScenarioResult.Origin origin = scenario.origin();
        List<Label> labels = result.getLabels();
        labels.removeIf(label -> OWN_LABELS.contains(label.getName()));
        labels.add(label("feature", origin.feature()));
        labels.add(label("story", Objects.requireNonNullElse(origin.rule(), scenario.name())));
        labels.add(label("suite", origin.feature()));
        candidate.ifPresent(engine -> labels.add(label("subSuite", engine)));
        // The adapter drops this tag. A scenario's own comes after its feature's, and wins.
        origin.tags().stream()
                .filter(tag -> tag.regionMatches(true, 0, OWNER, 0, OWNER.length()))
                .reduce((outer, inner) -> inner)
                .ifPresent(tag -> labels.add(label("owner", tag.substring(OWNER.length()))));
        // The Timeline draws nothing at all unless each result has both.
        labels.add(label("host", "Features"));
        labels.add(label("thread", origin.feature()));

        // Categories match on the trace, so its first line names the category.
        StatusDetails details = Objects.requireNonNullElseGet(result.getStatusDetails(), StatusDetails::new);
        Problem problem = scenario.problem();
        String stack = scenario.status() == Status.BROKEN ? Objects.requireNonNullElse(details.getTrace(), "") : "";
        details.setMessage(scenario.keyFinding().isEmpty() ? null : Words.printable(scenario.keyFinding()))
                .setTrace(
                        problem == null
                                ? null
                                : "Category: " + problem.category().title() + "\n" + stack);
        // The scenario carries the message.  The adapter does not know which steps verified nothing.
        List<StepResult> steps = result.getSteps();
        for (int i = 0; i < Math.min(steps.size(), scenario.steps().size()); i++) {
            steps.get(i)
                    .setStatusDetails(null)
                    .setStatus(status(scenario.steps().get(i).status()));
        }
        return result.setName(scenario.title())
                .setFullName(origin.file() + ":" + origin.line())
                .setHistoryId(scenario.id())
                .setTestCaseId(scenario.id())
                .setStatus(status(scenario.status()))
                .setStatusDetails(details)
                .setDescription(null)
                .setDescriptionHtml(page.toString());
    }

    private void attach(TestResult result, Stream<Finding> findings) {
        findings.flatMap(finding -> finding.blocks().stream()).forEach(block -> attach(result, block));
    }

    private void attach(TestResult result, Block block) {
        if (block instanceof Block.Attachment text) {
            attach(result, block.title(), "text/plain", ".txt", text.text());
        } else if (block instanceof Block.Csv csv) {
            attach(
                    result,
                    block.title(),
                    "text/csv",
                    ".csv",
                    SafeCsv.of(Stream.concat(Stream.of(csv.header()), csv.rows().stream())
                            .toList()));
        }
    }

    private void attach(TestResult result, String name, String type, String extension, String text) {
        String source = UUID.randomUUID() + "-attachment" + extension;
        writer.write(source, new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
        result.getAttachments().add(new Attachment().setName(name).setType(type).setSource(source));
    }

    /** Steps' data tables, and whatever a project's own steps attach. */
    private void copy(List<Attachment> attachments) {
        for (Attachment attachment : attachments) {
            byte[] bytes = recorded.attachments().getOrDefault(attachment.getSource(), new byte[0]);
            String text = new String(bytes, StandardCharsets.UTF_8);
            if (Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes)) {
                text = Secrets.hide(text);
                if ("text/tab-separated-values".equals(attachment.getType())) {
                    attachment.setType("text/csv");
                    text = SafeCsv.of(text.lines()
                            .map(line -> List.of(line.split("\t", -1)))
                            .toList());
                }
                bytes = text.getBytes(StandardCharsets.UTF_8);
            }
            writer.write(attachment.getSource(), new ByteArrayInputStream(bytes));
        }
    }

    private static io.qameta.allure.model.Status status(Status status) {
        return io.qameta.allure.model.Status.valueOf(status.name());
    }

    private static Label label(String name, String value) {
        return new Label().setName(name).setValue(value);
    }

    /** Properties would sort the keys at random, and the order here is the order on the page. */
    private static String escape(String text) {
        return text.chars()
                .mapToObj(c -> c > ' ' && c < 127 && "\\=:#!".indexOf(c) < 0
                        ? Character.toString(c)
                        : c == ' ' ? "\\ " : String.format(Locale.ROOT, "\\u%04x", c))
                .collect(Collectors.joining());
    }
}
