package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Makes a starter project, for your own work if you name it.")
final class InitCommand implements Runnable {
    private static final List<String> PROJECT =
            List.of("README.md", "assay.yaml", "pom.xml", "src/test/java/example/FeaturesTest.java");
    private static final List<String> EXAMPLE = List.of("data/orders.csv", "features/orders.feature");
    private static final String FEATURE = "features/ours.feature";

    @Parameters(paramLabel = "DIR")
    private Path folder = Path.of("");

    @Option(
            names = "--from",
            paramLabel = "PATH",
            arity = "1..2",
            description =
                    "A folder or file of SQL, a PySpark script, a jar, or two event logs with the reference's first.")
    private List<Path> from = new ArrayList<>();

    @Override
    public void run() {
        if (from.size() > 2) {
            throw AssayException.badInput("--from takes one piece of work, or two event logs.");
        }
        Map<String, String> files = new TreeMap<>();
        Stream.concat(PROJECT.stream(), from.isEmpty() ? EXAMPLE.stream() : Stream.empty())
                .forEach(name ->
                        files.put(name, Resources.text("starter/" + name).replace("@version@", Main.VERSION)));
        Optional<Starter> starter = from.isEmpty() ? Optional.empty() : Optional.of(Starter.of(from, folder));
        starter.ifPresent(ours -> files.put(FEATURE, ours.feature()));
        write(files);
        List<String> unfilled = starter.map(Starter::unfilled).orElse(List.of());
        System.out.println("Made a project in " + folder.toAbsolutePath().normalize() + ".");
        if (!unfilled.isEmpty()) {
            System.out.println("Open " + FEATURE + " there, and fill in:");
            unfilled.forEach(item -> System.out.println("  " + item));
        }
        System.out.println("In that folder, run: " + System.getProperty("sparkassay.launcher", "assay") + " run");
    }

    private void write(Map<String, String> files) {
        List<String> taken = files.keySet().stream()
                .filter(name -> Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS))
                .toList();
        if (!taken.isEmpty()) {
            throw AssayException.badInput(folder + " already has " + String.join(", ", taken)
                    + ", so nothing was written. Choose another folder.");
        }
        try {
            for (Map.Entry<String, String> file : files.entrySet()) {
                Path path = folder.resolve(file.getKey()).toAbsolutePath();
                Files.createDirectories(path.getParent());
                Files.writeString(path, file.getValue());
            }
        } catch (IOException e) {
            throw AssayException.badInput("Cannot write to " + folder + ": " + e);
        }
    }
}
