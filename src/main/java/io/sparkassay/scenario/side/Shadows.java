package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.guard.shadow.Address;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.process.OwnCatalog;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.server.Servers;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.work.NativeScans;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Gives each side its shadow, and every rerun a clean one. All are deleted when the scenario ends. */
public final class Shadows {
    private final ScenarioState scenario;
    private final Sides sides;
    private final Map<Address, Path> samples = new LinkedHashMap<>();
    private final Map<Role, ShadowFolder> ofSides = new EnumMap<>(Role.class);
    private boolean wanted;
    private boolean compared;

    Shadows(ScenarioState scenario, Sides sides) {
        this.scenario = scenario;
        this.sides = sides;
    }

    /** For a scenario that compares, times or screens. Any other may be meant to leave files behind. */
    public void want(boolean toCompareAnswers) {
        wanted = true;
        compared |= toCompareAnswers;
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

    /** Puts the side's session in its shadow, unless something that either side depends on could not see into one. */
    void shelter(Side side) {
        if (!wanted || side.keeper().shadow().isPresent()) {
            return;
        }
        Optional<String> obstacle =
                sides.both().stream().flatMap(each -> obstacle(each).stream()).findFirst();
        if (obstacle.isPresent()) {
            warn("The " + side.role() + "'s SQL cannot run in a shadow, because " + obstacle.get() + ".");
            return;
        }
        if (side.engine().accelerator().needsGpu() && !Servers.lacksGpu(scenario.run(), side.engine())) {
            // Its present server holds the GPU that the next one needs.
            side.keeper().disconnect();
        }
        side.keeper().enter(of(side));
    }

    /** Says, once, that work is about to run on the real files. */
    public void warn(String why) {
        Finding warning = Finding.note(Topic.QUERY, why + " Whatever it writes outside ${output} is really written.");
        if (!scenario.findings().all().contains(warning)) {
            Progress.say(warning.summary());
            scenario.findings().add(warning);
        }
    }

    /** Whether the scenario compares two sides that are on one server of the user's, which no shadow can keep apart. */
    public boolean comparesOnOneRemoteServer() {
        List<String> urls = sides.both().stream()
                .filter(side -> compared && !side.isOver())
                .flatMap(side -> Target.of(scenario.run(), side.engine()).stream())
                .flatMap(target -> Stream.ofNullable(target.settings().url()))
                .toList();
        return urls.size() == 2 && urls.get(0).equals(urls.get(1));
    }

    private Optional<String> obstacle(Side side) {
        if (side.isOver()) {
            return Optional.empty();
        }
        Engine engine = side.engine();
        Footprint done = side.statements().footprint();
        String whose = "the " + side.role();
        if (side.keeper().hasOwnServer() || !Servers.canStartAnother(scenario.run(), engine) || done.hasStreamed()) {
            return Optional.of(whose + " cannot leave its server");
        }
        if (!OwnCatalog.isWhole(engine.startupSettings()) || !OwnCatalog.isWhole(done.assignments())) {
            return Optional.of(whose + " has a catalog or a warehouse of yours");
        }
        if (NativeScans.areOn(engine)) {
            return Optional.of(engine.accelerator() + "'s scan could not see into one");
        }
        if (sides.both().stream()
                .allMatch(each -> !each.isOver()
                        && each.engine().accelerator().needsGpu()
                        && !Servers.lacksGpu(scenario.run(), each.engine()))) {
            return Optional.of("both sides need the one GPU");
        }
        return ShadowFolder.obstacle(engine.startupSettings());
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
