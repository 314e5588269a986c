package io.sparkassay.scenario;

import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.config.Settings;
import java.time.Instant;

/** What every part of one scenario needs: its options, findings, time limit and things to close. */
public final class ScenarioState {
    /** Under JUnit, Cucumber calls the constructor itself, so what outlives a scenario can be kept nowhere else. */
    private static final Services OF_THIS_JVM = new Services();

    private final Run run;
    private final Services services;
    private final TimeLimit limit;
    private final Findings findings = new Findings();
    private final Closers closers = new Closers();
    private final Instant start = Instant.now();
    private final Ledger ledger = LedgerHandover.take();

    /** Takes its options from the {@code -Dassay.*} properties. */
    public ScenarioState() {
        this(Run.of(RunOptions.from(System.getProperties())), OF_THIS_JVM);
    }

    ScenarioState(Run run, Services services) {
        this.run = run;
        this.services = services;
        this.limit = new TimeLimit(
                run.settings().timeLimitSeconds(), run.settings().spark().prepareSeconds());
    }

    /** Finishes every report that is still due, and lets go of all that the scenario holds. */
    public void close(Health health) {
        closers.closeAll(health);
    }

    public Run run() {
        return run;
    }

    public RunOptions options() {
        return run.options();
    }

    public Settings settings() {
        return run.settings();
    }

    public Services services() {
        return services;
    }

    public Findings findings() {
        return findings;
    }

    public TimeLimit limit() {
        return limit;
    }

    public Closers closers() {
        return closers;
    }

    public Instant start() {
        return start;
    }

    public Ledger ledger() {
        return ledger;
    }
}
