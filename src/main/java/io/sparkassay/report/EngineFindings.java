package io.sparkassay.report;

import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Findings that say what each side was. */
public final class EngineFindings {
    private EngineFindings() {}

    /** A side that a scenario named and never started. */
    public static Finding unstarted(Role role, Engine engine) {
        return new Finding(
                Finding.Topic.ENGINE,
                Finding.Outcome.NOTE,
                "The " + role + " is " + engine.label() + ". It was not started.",
                data(role, engine, List.of()),
                List.of(settings(role, engine)));
    }

    public static Finding started(Role role, Engine engine, Server server) {
        Server.Software software = server.software();
        boolean borrowed = software.accelerator() != engine.accelerator();
        StringBuilder summary = new StringBuilder("The " + role + " is " + engine.label() + ", in " + server.place());
        if (borrowed) {
            summary.append(" that has ").append(software.accelerator()).append(" switched off");
        } else if (software.plannerOnly()) {
            summary.append(" that has the RAPIDS planner and no GPU");
        }
        summary.append('.');
        List<String> components = borrowed ? List.of() : software.components();
        if (!components.isEmpty()) {
            summary.append(" It loads ").append(String.join(", ", components)).append('.');
        }
        Map<String, Object> data = data(role, engine, software.substitutions());
        data.put("place", server.place());
        data.put("components", components);
        List<Block> blocks = new ArrayList<>(List.of(settings(role, engine)));
        if (software.substitutions().isEmpty()) {
            return new Finding(Finding.Topic.ENGINE, Finding.Outcome.NOTE, summary.toString(), data, blocks);
        }
        summary.append(" Substituted: ")
                .append(String.join("; ", software.substitutions()))
                .append('.');
        return new Finding(Finding.Topic.ENGINE, Finding.Outcome.CAVEAT, summary.toString(), data, blocks);
    }

    public static Finding log(Server server, String tail) {
        return new Finding(
                Finding.Topic.ENGINE,
                Finding.Outcome.NOTE,
                "The log of " + server.name() + " is attached.",
                Map.of(),
                List.of(new Block.Attachment("Log of " + server.name(), tail)));
    }

    private static Map<String, Object> data(Role role, Engine engine, List<String> substitutions) {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("role", role.toString());
        data.put("label", engine.label());
        data.put("spark", engine.version().text());
        data.put("accelerator", engine.accelerator().toString());
        data.put("variant", engine.variant());
        data.put("settings", Secrets.hide(engine.allSettings()));
        data.put("substitutions", substitutions);
        return data;
    }

    private static Block settings(Role role, Engine engine) {
        List<List<String>> rows = Secrets.hide(engine.allSettings()).entrySet().stream()
                .map(setting -> List.of(setting.getKey(), setting.getValue()))
                .toList();
        return new Block.Table("Settings of the " + role, List.of("setting", "value"), rows);
    }
}
