package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.guard.shadow.Address;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.process.CatalogService;
import io.sparkassay.runtime.process.ShadowFolder;
import io.sparkassay.runtime.server.Servers;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.ScenarioState;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Gives each side its shadow, and every rerun a clean one. All are deleted when the scenario ends. */
public final class Shadows {
    private final ScenarioState scenario;
    private final Sides sides;
    private final Map<Address, Path> samples = new LinkedHashMap<>();
    private final Map<Role, ShadowFolder> ofSides = new EnumMap<>(Role.class);
    private final Map<Role, ShadowFolder> ofCopies = new EnumMap<>(Role.class);
    private final Set<Role> withJobs = EnumSet.noneOf(Role.class);
    private BooleanSupplier namesACatalog = () -> false;
    private boolean wanted;
    private Compared ahead = Compared.NOTHING;

    /** What steps compare. Each includes those before it. */
    public enum Compared {
        NOTHING,
        RESULTS,
        OUTPUTS
    }

    Shadows(ScenarioState scenario, Sides sides) {
        this.scenario = scenario;
        this.sides = sides;
    }

    /**
     * For a scenario that compares, times or screens. Any other may be meant to leave files behind.
     *
     * @param ahead what this step and the later ones compare
     */
    public void want(Compared ahead) {
        wanted = true;
        this.ahead = ahead;
    }

    public void knowOfACatalogIf(BooleanSupplier scenarioNamesOne) {
        namesACatalog = scenarioNamesOne;
    }

    /** Whether a job may really change a catalog: the user has named one, and no later step needs its writes kept apart. */
    public boolean mayBeLeftFor(Side side, boolean itsSettingsNameACatalog) {
        return ahead != Compared.OUTPUTS
                && samples.isEmpty()
                && side.keeper().shadow().isEmpty()
                && (itsSettingsNameACatalog || namesACatalog.getAsBoolean());
    }

    /** Whether work that is done now is going to be compared. */
    boolean isComparisonAhead() {
        return ahead != Compared.NOTHING;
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
        Stream.concat(ofSides.values().stream(), ofCopies.values().stream())
                .forEach(shadow -> shadow.standIn(address, source.path()));
        sides.both().forEach(side -> side.keeper().enter(own(side)));
        scenario.findings().add(Finding.note(Topic.DATA, sample + " stands in for " + path + "."));
    }

    /** Puts the side's session in its shadow, unless something that either side depends on could not see into one. */
    void shelter(Side side) {
        if (!wanted || side.keeper().shadow().isPresent()) {
            return;
        }
        Optional<String> obstacle = obstacleToSql();
        if (obstacle.isPresent()) {
            warn("The " + side.role() + "'s SQL cannot run in a shadow, because " + obstacle.get() + ".");
            return;
        }
        if (side.engine().accelerator().needsGpu() && !Servers.lacksGpu(scenario.run(), side.engine())) {
            // Its present server holds the GPU that the next one needs.
            side.keeper().disconnect();
        }
        side.keeper().enter(own(side));
    }

    /** Why neither side's SQL can move into a shadow. */
    Optional<String> obstacleToSql() {
        return sides.both().stream().flatMap(each -> obstacle(each).stream()).findFirst();
    }

    /** Says, once, that work is about to run on the real files. */
    public void warn(String why) {
        Finding warning = Finding.note(Topic.QUERY, why + " Whatever it writes outside ${output} is really written.");
        if (!scenario.findings().all().contains(warning)) {
            Progress.say(warning.summary());
            scenario.findings().add(warning);
        }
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
        List<CatalogService> catalogs = CatalogService.in(side.statements().settings());
        if (!catalogs.isEmpty()) {
            return Optional.of(whose + " has " + catalogs.get(0));
        }
        if (sides.both().stream()
                .allMatch(each -> !each.isOver()
                        && each.engine().accelerator().needsGpu()
                        && !Servers.lacksGpu(scenario.run(), each.engine()))) {
            return Optional.of("both sides need the one GPU");
        }
        return ShadowFolder.obstacle(engine.startupSettings());
    }

    /** The one for the side's next application, which holds all that the side has written in this scenario. */
    public ShadowFolder of(Side side) {
        withJobs.add(side.role());
        return own(side);
    }

    private ShadowFolder own(Side side) {
        return ofSides.computeIfAbsent(side.role(), unused -> clean());
    }

    /** Whether all that is in the side's shadow comes about again when its statements are run on a clean one. */
    boolean holdsOnlySql(Side side) {
        return !withJobs.contains(side.role());
    }

    /** The one in which copies of the side do its SQL again, one after another. */
    ShadowFolder ofACopy(Side side) {
        return ofCopies.computeIfAbsent(side.role(), unused -> clean());
    }

    /** Leaves nothing in the shadow but the samples. */
    void empty(ShadowFolder shadow) {
        try (ShadowFolder clean = create()) {
            shadow.restore(clean);
        }
    }

    /** What puts the side's shadow back to what it is now, any number of times, under its running server. */
    public Runnable mark(Side side) {
        return side.keeper()
                .shadow()
                .<Runnable>map(shadow -> {
                    ShadowFolder frozen = kept(shadow.copy());
                    return () -> {
                        shadow.restore(frozen);
                        side.statements().refreshFixedPaths();
                    };
                })
                .orElse(() -> {});
    }

    /** What gives, any number of times, a shadow that is as the side's is now. */
    public Supplier<ShadowFolder> remember(Side side) {
        if (!ofSides.containsKey(side.role())) {
            return this::clean;
        }
        ShadowFolder frozen = kept(own(side).copy());
        return () -> kept(frozen.copy());
    }

    private ShadowFolder clean() {
        return kept(create());
    }

    private ShadowFolder create() {
        ShadowFolder shadow = ShadowFolder.create(scenario.run().cache());
        samples.forEach(shadow::standIn);
        if (ahead == Compared.OUTPUTS) {
            shadow.seal();
        }
        return shadow;
    }

    private ShadowFolder kept(ShadowFolder shadow) {
        scenario.closers().push(Closers.Turn.FILES, health -> {
            scenario.services().servers().stopAllIn(shadow);
            shadow.close();
        });
        return shadow;
    }
}
