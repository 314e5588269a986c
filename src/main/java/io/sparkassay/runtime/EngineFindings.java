package io.sparkassay.runtime;

import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Findings that say what each side was. */
public final class EngineFindings {
    private static final int LOG_LINES = 200;

    private EngineFindings() {}

    /** A side that a scenario named and never started. */
    public static Finding unstarted(Role role, Engine engine) {
        return finding(role, engine, ". It was not started.", List.of(), null, List.of());
    }

    public static Finding started(Role role, Engine engine, Server server) {
        Finding side = started(role, engine, server.place(), server.software());
        return engine.accelerator()
                .connectCaveat(engine.version().text())
                .map(caveat -> new Finding(
                        side.topic(),
                        Outcome.CAVEAT,
                        side.summary() + " " + caveat,
                        side.evidence(),
                        side.blocks(),
                        side.check()))
                .orElse(side);
    }

    public static Finding started(Role role, Engine engine, String place, Server.Software software) {
        boolean borrowed = !software.accelerator().equals(engine.accelerator());
        StringBuilder rest = new StringBuilder(", in " + place);
        if (borrowed) {
            rest.append(" that has ").append(software.accelerator()).append(" switched off");
        } else if (software.plannerOnly()) {
            rest.append(" that has the ").append(software.accelerator()).append(" planner and no GPU");
        }
        rest.append('.');
        List<String> components = borrowed ? List.of() : software.components();
        if (!components.isEmpty()) {
            rest.append(" It loads ").append(String.join(", ", components)).append('.');
        }
        if (!software.substitutions().isEmpty()) {
            rest.append(" Substituted: ")
                    .append(String.join("; ", software.substitutions()))
                    .append('.');
        }
        return finding(role, engine, rest.toString(), software.substitutions(), place, components);
    }

    public static Optional<Finding> log(Server server) {
        return server.log()
                .map(log -> Finding.note(Topic.ENGINE, "The log of " + server.name() + " is attached.")
                        .showing(new Block.Attachment("Log of " + server.name(), log.tail(LOG_LINES))));
    }

    private static Finding finding(
            Role role,
            Engine engine,
            String rest,
            List<String> substitutions,
            @Nullable String place,
            List<String> components) {
        Map<String, String> settings = Secrets.hide(engine.allSettings());
        return Finding.of(
                        Topic.ENGINE,
                        substitutions.isEmpty() ? Outcome.NOTE : Outcome.CAVEAT,
                        "The " + role + " is " + engine.label() + rest,
                        new EngineEvidence(
                                role,
                                engine.label(),
                                engine.version().text(),
                                engine.accelerator().name(),
                                engine.variant(),
                                settings,
                                substitutions,
                                place,
                                components))
                .showing(Block.Table.of("Settings of the " + role, "setting", "value", settings));
    }
}
