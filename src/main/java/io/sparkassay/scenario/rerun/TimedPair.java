package io.sparkassay.scenario.rerun;

import io.sparkassay.config.Role;
import io.sparkassay.config.TimingSettings;
import io.sparkassay.finding.Finding;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.TimedWork;
import io.sparkassay.timing.ApplicationTiming;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Experiment;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.PairedTiming;
import io.sparkassay.timing.Runs;
import io.sparkassay.timing.Setup;
import io.sparkassay.timing.Timing;
import io.sparkassay.timing.TimingFindings;
import io.sparkassay.timing.TimingSetupFindings;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One timing of a scenario's sides. Its caller holds the timing lock. */
public final class TimedPair {
    private final Map<Role, TimedWork.Source> sources;
    private final Sides sides;
    private final Probes probes;
    private final FreshServers fresh;
    private final Timing inPlace;
    private final Map<Role, Attempt> done = new EnumMap<>(Role.class);
    private Experiment timing;
    private final Map<Role, TimedWork> timedWork = new EnumMap<>(Role.class);

    public TimedPair(
            Map<Role, TimedWork.Source> sources,
            Sides sides,
            Probes probes,
            FreshServers fresh,
            TimingSettings settings) {
        this.fresh = fresh;
        this.sources = sources;
        this.sides = sides;
        this.probes = probes;
        this.inPlace = new Timing(sources.keySet(), TimedWork.runner(this::workOf), settings, TimedPair::now);
        this.timing = inPlace;
    }

    /** A new timing of this work. The probes do not see it, since their figures are of the untuned candidate. */
    TimedPair again(TimingSettings settings) {
        return new TimedPair(sources, sides, new Probes(), fresh, settings);
    }

    TimingSettings settings() {
        return inPlace.settings();
    }

    public TimingFindings findings() {
        return new TimingFindings(source(Role.CANDIDATE).name());
    }

    /** Starts the servers and prepares the data, which must be over before the first run and needs no lock. */
    public void prepare() {
        sources.keySet().forEach(role -> workOf(role).prepare());
        sources.keySet().forEach(this::setup);
    }

    public boolean clearsEveryCache() {
        return sources.keySet().stream().allMatch(role -> workOf(role).clearsEveryCache());
    }

    /** The caveat of a timing that needs fresh servers and cannot have them. */
    public Optional<Finding> ageCaveat() {
        return needsFreshServers()
                ? fresh.obstacle(settings()).map(TimingSetupFindings::serversOfUnknownAge)
                : Optional.empty();
    }

    public void begin() {
        if (needsFreshServers() && fresh.obstacle(settings()).isEmpty()) {
            // The probes watch the scenario's own servers.
            sources.keySet().forEach(role -> workOf(role).run(true));
            timing = new PairedTiming(fresh.of(sources), settings(), TimedPair::now);
        }
        timing.begin();
    }

    private boolean needsFreshServers() {
        return sources.size() > 1 && !startsItsOwnSpark() && fresh.areNeeded();
    }

    private static double now() {
        return System.nanoTime() / 1e9;
    }

    public Judgement judge(Claim claim) {
        timing.settle(claim);
        return asItStands(claim);
    }

    /** No step has asked for precision, so no further servers are started for it. */
    public Judgement judgeUnasked(Claim claim) {
        return timing.equals(inPlace) ? judge(claim) : asItStands(claim);
    }

    private Judgement asItStands(Claim claim) {
        return new Judgement(
                measured(Role.REFERENCE, false),
                measured(Role.CANDIDATE, false),
                timing.ratio(),
                claim,
                true,
                timing.pairRatios());
    }

    /** A judgement again, with all the plans that an explanation needs. */
    public Judgement explained(Judgement judgement) {
        return new Judgement(
                measured(Role.REFERENCE, true),
                measured(Role.CANDIDATE, true),
                judgement.ratio(),
                judgement.claim(),
                true,
                judgement.pairRatios());
    }

    public Measured candidateAlone() {
        inPlace.sharpen(Role.CANDIDATE);
        return measured(Role.CANDIDATE, true);
    }

    public Map<Role, Runs> runsSoFar() {
        Map<Role, Runs> runs = new EnumMap<>(Role.class);
        sources.keySet().forEach(role -> runs.put(role, timing.runs(role)));
        return runs;
    }

    public Optional<Finding> startUp() {
        return ApplicationTiming.startUp(runsSoFar(), role -> workOf(role).startUpSeconds());
    }

    public Setup setup(Role role) {
        return workOf(role).setup();
    }

    private Measured measured(Role role, boolean inFull) {
        return workOf(role).measured(timing.runs(role), inFull);
    }

    /** What a side's work leaves, from one more run off the clock. Its error is thrown. */
    public Attempt done(Role role) {
        return done.computeIfAbsent(
                role,
                unused -> Attempt.of(sides.side(role), workOf(role).record().succeeded()));
    }

    boolean startsItsOwnSpark() {
        return source(Role.CANDIDATE).startsItsOwnSpark();
    }

    private TimedWork.Source source(Role role) {
        return Objects.requireNonNull(sources.get(role));
    }

    private TimedWork workOf(Role role) {
        return timedWork.computeIfAbsent(role, unused -> source(role).on(sides.side(role), probes));
    }
}
