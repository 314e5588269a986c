package io.sparkassay.testing;

import io.sparkassay.steps.Definitions;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** The Then steps that tests have seen pass and seen fail. Tests run in several JVMs, so it is a file. */
public final class ThenLedger {
    private static final Path FILE = Path.of("target", "then-steps.txt");

    private ThenLedger() {}

    static void note(ScenarioResult scenario) {
        try {
            Files.createDirectories(FILE.getParent());
            Files.write(FILE, entriesOf(scenario), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<String> entriesOf(ScenarioResult scenario) {
        return scenario.steps().stream()
                .flatMap(step -> Definitions.of(step.text().split(" ", 2)[1]).map(method -> entry(method, step.status())).stream())
                .toList();
    }

    public static String entry(Method step, Status status) {
        return step.getDeclaringClass().getSimpleName() + "." + step.getName() + " " + status;
    }

    public static List<String> read() throws IOException {
        return Files.readAllLines(FILE);
    }
}
