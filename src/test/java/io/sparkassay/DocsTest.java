package io.sparkassay;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.cli.Runner;
import io.sparkassay.cli.Selection;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Settings;
import io.sparkassay.config.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DocsTest {
    @TempDir
    Path folder;

    @Test
    void everyLinkLeadsToAFile() {
        assertThat(pages().flatMap(
                                page -> found(page, "]\\((?!https?:)([^)#]+)").map(page::resolveSibling)))
                .isNotEmpty()
                .allMatch(Files::exists);
    }

    @Test
    void everyLinkToASectionLeadsToAHeading() {
        pages().forEach(page -> found(page, "]\\((?!https?:)([^)#]*#[^)]+)").forEach(link -> {
            Path target = link.startsWith("#") ? page : page.resolveSibling(link.substring(0, link.indexOf('#')));
            assertThat(found(target, "(?m)^#+ (.*)")
                            .map(heading -> heading.toLowerCase(Locale.ROOT)
                                    .replaceAll("[^\\w -]", "")
                                    .replace(' ', '-')))
                    .as(page + " links to " + link)
                    .contains(link.substring(link.indexOf('#') + 1));
        }));
    }

    @Test
    void everyGherkinExampleHasRealSteps() throws IOException {
        List<String> examples = pages().flatMap(page -> blocks(page, "gherkin"))
                .map(block ->
                        block.contains("Feature:") ? block : "Feature: An example\nScenario: An example\n" + block)
                .toList();
        assertThat(examples).isNotEmpty();
        Path file = folder.resolve("example.feature");
        for (String example : examples) {
            Files.writeString(file, example);
            assertThat(Runner.dryRun(Selection.of(List.of(file.toString()), "")))
                    .as(example)
                    .isTrue();
        }
    }

    @Test
    void theDocumentedDefaultsAreTheDefaultsAndTheTargetsExampleLoads() throws IOException {
        assertThat(firstYamlOf("docs/settings.md")).isEqualTo(Settings.load(null, new Properties()));
        assertThat(firstYamlOf("docs/targets.md").targets()).hasSize(4);
    }

    @Test
    void theExampleStepIsTheOneThatCiRuns() {
        assertThat(TextFile.read(Path.of(".ci/extension/src/test/java/example/OrderSteps.java")))
                .contains(blocks(Path.of("docs/installing.md"), "java").toList());
    }

    private Settings firstYamlOf(String page) throws IOException {
        String yaml = blocks(Path.of(page), "yaml").findFirst().orElseThrow();
        return Settings.load(Files.writeString(folder.resolve("assay.yaml"), yaml), new Properties());
    }

    private static Stream<Path> pages() {
        return Stream.concat(Stream.of(Path.of("README.md")), Folders.list(Path.of("docs")).stream())
                .filter(page -> page.toString().endsWith(".md"));
    }

    private static Stream<String> blocks(Path page, String language) {
        return found(page, "(?s)```" + language + "\\n(.*?)```");
    }

    private static Stream<String> found(Path page, String pattern) {
        return Pattern.compile(pattern).matcher(TextFile.read(page)).results().map(match -> match.group(1));
    }
}
