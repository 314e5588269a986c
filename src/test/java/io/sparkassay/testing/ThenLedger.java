package io.sparkassay.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.finding.CheckFailed;
import io.sparkassay.finding.Finding;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.steps.Definitions;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.platform.commons.support.ReflectionSupport;

/** The Then steps that tests have seen pass and seen fail. Tests run in several JVMs, so it is a file. */
public final class ThenLedger {
    private static final Path FILE = Path.of("target", "then-steps.txt");

    private ThenLedger() {}

    /** Calls a step's method, for tests that must act between steps and so cannot go through Gherkin. */
    public static void perform(ScenarioState state, Object glue, String name, Object... arguments) {
        Method step = Stream.of(glue.getClass().getMethods())
                .filter(method -> method.getName().equals(name))
                .findFirst()
                .orElseThrow();
        try {
            ReflectionSupport.invokeMethod(step, glue, arguments);
        } catch (CheckFailed failed) {
            note(List.of(entry(step, Status.FAILED)));
            throw failed;
        }
        List<Finding> found = state.findings().all();
        assertThat(found.get(found.size() - 1).outcome()).isEqualTo(Finding.Outcome.HOLDS);
        note(List.of(entry(step, Status.PASSED)));
    }

    static void note(ScenarioResult scenario) {
        note(entriesOf(scenario));
    }

    private static void note(List<String> entries) {
        try {
            Files.createDirectories(FILE.getParent());
            Files.write(
                    FILE,
                    entries.stream().map(entry -> Instant.now() + " " + entry).toList(),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<String> entriesOf(ScenarioResult scenario) {
        return scenario.steps().stream()
                .flatMap(step ->
                        Definitions.of(step.text().split(" ", 2)[1])
                                .map(method -> entry(method, step.status()))
                                .stream())
                .toList();
    }

    public static String entry(Method step, Status status) {
        return step.getDeclaringClass().getSimpleName() + "." + step.getName() + " " + status;
    }

    /** The file outlives a build, and an earlier one may have had tests that are now gone. */
    public static List<String> readSince(Instant start) throws IOException {
        return Files.readAllLines(FILE).stream()
                .map(line -> line.split(" ", 2))
                .filter(line -> line[0].endsWith("Z") && Instant.parse(line[0]).isAfter(start))
                .map(line -> line[1])
                .toList();
    }
}
