package io.sparkassay.scenario.run;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Role;
import io.sparkassay.runtime.process.WorkFolders;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Variables;
import io.sparkassay.work.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The folders in which a scenario's applications run, and each side's <code>${output}</code>. */
final class JobFolders {
    private final ScenarioState scenario;
    private final Variables variables;
    private final Map<Role, Path> outputs = new EnumMap<>(Role.class);
    private final Map<Role, Path> beforeLatest = new EnumMap<>(Role.class);
    private final List<Path> folders = new ArrayList<>();

    JobFolders(ScenarioState scenario, Variables variables) {
        this.scenario = scenario;
        this.variables = variables;
    }

    Path create() {
        Path folder = WorkFolders.create(scenario.run().cache(), "application");
        folders.add(folder);
        return folder;
    }

    /** The output for the side's next application, of which a copy is kept for running that again. */
    Path nextOutput(Side side) {
        Path output = outputOf(side);
        beforeLatest.put(side.role(), copy(output, create().resolve("output")));
        return output;
    }

    /** A new output that holds what the side's own did before its latest application. */
    Path outputForRerun(Side side) {
        return copy(Objects.requireNonNull(beforeLatest.get(side.role())), create().resolve("output"));
    }

    /** Puts the side's own output back to what it held before its latest application. */
    void rewind(Side side) {
        Folders.delete(outputOf(side));
        copy(Objects.requireNonNull(beforeLatest.get(side.role())), outputOf(side));
    }

    /** As {@link #rewind(Side)} if this is the side's own output. Any other began empty. */
    void rewind(Side side, Path output) {
        if (output.equals(outputs.get(side.role()))) {
            rewind(side);
        } else {
            Folders.delete(output);
        }
    }

    void deleteAll() {
        folders.forEach(Folders::delete);
    }

    /** One folder for all of a side's applications, which its SQL knows by the same name. */
    private Path outputOf(Side side) {
        return outputs.computeIfAbsent(side.role(), unused -> {
            if (side.statements().footprint().statements().stream()
                            .anyMatch(statement -> statement.text().contains(Workspace.OUTPUT))
                    && !variables.given().containsKey("output")) {
                return Path.of(
                        side.connection().workspace().resolve(Workspace.OUTPUT).replaceFirst("^file:/+", "/"));
            }
            Path output = create().resolve("output");
            side.prepare(connection -> connection.session().set("output", output.toString()));
            return output;
        });
    }

    private static Path copy(Path from, Path to) {
        try (Stream<Path> all = Files.exists(from) ? Files.walk(from) : Stream.empty()) {
            for (Path each : all.toList()) {
                Files.copy(
                        each,
                        to.resolve(from.relativize(each)),
                        LinkOption.NOFOLLOW_LINKS,
                        StandardCopyOption.COPY_ATTRIBUTES);
            }
            return to;
        } catch (IOException | UncheckedIOException e) {
            throw AssayException.infrastructure("Cannot copy " + from, e);
        }
    }
}
