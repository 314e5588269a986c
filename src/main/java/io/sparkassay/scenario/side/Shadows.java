package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.guard.shadow.Address;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.ScenarioState;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Gives each side its shadow, and every rerun a clean one. All are deleted when the scenario ends. */
public final class Shadows {
    private final ScenarioState scenario;
    private final Sides sides;
    private final Map<Address, Path> samples = new LinkedHashMap<>();
    private final Map<Role, ShadowFolder> ofSides = new EnumMap<>(Role.class);
    private boolean wanted;

    public Shadows(ScenarioState scenario, Sides sides) {
        this.scenario = scenario;
        this.sides = sides;
    }

    /** For a scenario that compares, times or screens. Any other may be meant to leave files behind. */
    public void want() {
        wanted = true;
    }

    public boolean areWanted() {
        return wanted;
    }

    public boolean haveSamples() {
        return !samples.isEmpty();
    }

    /** Has both sides find the sample, which is on this machine, wherever they name the path. */
    public void standIn(String path, String sample) {
        Path here = Path.of("").toAbsolutePath();
        Address address = Address.parse(path, here);
        Address source = Address.parse(sample, here);
        if (!source.isLocal() || sample.isBlank() || !Files.exists(source.path())) {
            throw AssayException.badInput("A sample must be a file or a folder on this machine, and \"" + sample
                    + "\" is none. Paths start from " + here + ".");
        }
        if (Address.of(here).isIn(address)) {
            throw AssayException.badInput(
                    "No sample can stand in for \"" + path + "\", because the working directory is in it.");
        }
        samples.keySet().stream()
                .filter(earlier -> earlier.isIn(address))
                .findFirst()
                .ifPresent(earlier -> {
                    throw AssayException.badInput("A sample for " + address + " would hide the one for " + earlier
                            + ". Give each path one sample, and put the outer path first.");
                });
        samples.put(address, source.path());
        ofSides.values().forEach(shadow -> shadow.standIn(address, source.path()));
        sides.both().forEach(side -> side.keeper().enter(of(side)));
        scenario.findings().add(Finding.note(Topic.DATA, sample + " stands in for " + path + "."));
    }

    /** The one that holds all that the side has written in this scenario. */
    public ShadowFolder of(Side side) {
        return ofSides.computeIfAbsent(side.role(), unused -> clean());
    }

    /** What gives, any number of times, a shadow that is as the side's is now. */
    public Supplier<ShadowFolder> remember(Side side) {
        if (!ofSides.containsKey(side.role())) {
            return this::clean;
        }
        ShadowFolder frozen = kept(of(side).copy());
        return () -> kept(frozen.copy());
    }

    private ShadowFolder clean() {
        ShadowFolder shadow = kept(ShadowFolder.create(scenario.run().cache()));
        samples.forEach(shadow::standIn);
        return shadow;
    }

    private ShadowFolder kept(ShadowFolder shadow) {
        scenario.closers().push(Closers.Turn.FILES, health -> shadow.close());
        return shadow;
    }
}
