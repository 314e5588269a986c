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
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Makes a starter project, for your own work if you name it.")
final class InitCommand implements Runnable {
    private static final List<String> PROJECT = List.of("README.md", "assay.yaml");
    private static final List<String> MAVEN = List.of("pom.xml", "src/test/java/example/FeaturesTest.java");
    private static final List<String> EXAMPLE = List.of("data/orders.csv", "features/orders.feature");

    @Parameters(paramLabel = "DIR")
    private Path folder = Path.of("");

    @Option(
            names = "--from",
            paramLabel = "PATH",
            arity = "1..2",
            description = "A repository, a dbt project, a notebook, a PySpark script, a jar, a folder or file of SQL,"
                    + " or two event logs with the reference's first.")
    private List<Path> from = new ArrayList<>();

    @Option(names = "--maven", description = "Adds a pom.xml and a JUnit suite for Python work too.")
    private boolean maven;

    @Override
    public void run() {
        if (from.size() > 2) {
            throw AssayException.badInput("--from takes one piece of work, or two event logs.");
        }
        Starters starters = from.isEmpty() ? new Starters(Map.of(), List.of(), false) : Starters.of(from, folder);
        // The suite would break a build of the user's that does not depend on us.
        boolean withMaven = maven || (!starters.inPython() && MAVEN.stream().noneMatch(this::has));
        Map<String, String> files = new TreeMap<>();
        Stream.of(
                        PROJECT.stream().filter(name -> !has(name)),
                        MAVEN.stream().filter(name -> withMaven),
                        EXAMPLE.stream().filter(name -> from.isEmpty()))
                .flatMap(names -> names)
                .forEach(name ->
                        files.put(name, Resources.text("starter/" + name).replace("@version@", Main.VERSION)));
        files.computeIfPresent(
                "README.md", (name, text) -> withMaven ? text : text.replaceFirst("(?s)\n`mvn test`.*", ""));
        starters.features().forEach((name, starter) -> files.put(name, starter.feature()));
        write(files);
        System.out.println("Made a project in " + folder.toAbsolutePath().normalize() + ": "
                + String.join(", ", files.keySet()) + ".");
        starters.passedOver().forEach(System.out::println);
        starters.features().forEach((name, starter) -> {
            if (!starter.unfilled().isEmpty()) {
                System.out.println("Open " + name + " there, and fill in:");
                starter.unfilled().forEach(item -> System.out.println("  " + item));
            }
        });
        System.out.println("In that folder, run: " + System.getProperty("sparkassay.launcher", "assay") + " run");
    }

    private boolean has(String name) {
        return Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS);
    }

    private void write(Map<String, String> files) {
        List<String> taken = files.keySet().stream().filter(this::has).toList();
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
