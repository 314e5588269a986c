package io.sparkassay.scenario;

import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.scenario.check.Comparisons;
import io.sparkassay.scenario.check.Doubts;
import io.sparkassay.scenario.check.ExecutorWatch;
import io.sparkassay.scenario.check.Judge;
import io.sparkassay.scenario.check.Placements;
import io.sparkassay.scenario.check.Timings;
import io.sparkassay.scenario.rerun.CauseSearch;
import io.sparkassay.scenario.rerun.SameAnswers;
import io.sparkassay.scenario.rerun.Tuning;
import io.sparkassay.scenario.run.Applications;
import io.sparkassay.scenario.run.EventLogs;
import io.sparkassay.scenario.run.FileChecks;
import io.sparkassay.scenario.run.Fits;
import io.sparkassay.scenario.run.GpuProbing;
import io.sparkassay.scenario.run.Monitoring;
import io.sparkassay.scenario.run.Scaling;
import io.sparkassay.scenario.run.SqlWork;
import io.sparkassay.scenario.run.StreamChecks;
import io.sparkassay.scenario.run.Streams;
import io.sparkassay.scenario.side.Charts;
import io.sparkassay.scenario.side.Cluster;
import io.sparkassay.scenario.side.Observers;
import io.sparkassay.scenario.side.SettingsFile;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Tables;
import io.sparkassay.scenario.side.Variables;

/** All that one scenario knows. Cucumber makes one for each scenario and hands it to every class of steps. */
public final class ScenarioState {
    /** Under JUnit, Cucumber calls the constructor itself, so what outlives a scenario can be kept nowhere else. */
    private static final Services OF_THIS_JVM = new Services();

    private final Context context;
    private final Sides sides;
    private final Variables variables;
    private final FileChecks files;
    private final SqlWork work;
    private final Tables tables;
    private final Comparisons comparisons;
    private final Placements placements;
    private final SettingsFile settings;
    private final Charts charts;
    private final Cluster cluster;
    private final ExecutorWatch executors;
    private final Streams streams;
    private final StreamChecks streamChecks;
    private final Fits fits;
    private final Monitoring monitoring;
    private final Scaling scaling;
    private final GpuProbing gpu;
    private final Applications applications;
    private final EventLogs eventLogs;
    private final Timings timings;

    /** Takes its options from the {@code -Dassay.*} properties. */
    public ScenarioState() {
        this(Run.of(RunOptions.from(System.getProperties())), OF_THIS_JVM);
    }

    /** Each part is made after those that it needs, and so is closed before them. */
    private ScenarioState(Run run, Services services) {
        context = new Context(
                run, services, new Findings(), new TimeLimit(run.settings().timeLimitSeconds()), new Closers());
        Observers observers = new Observers();
        Scratch scratch = new Scratch(context);
        sides = new Sides(context);
        variables = new Variables(context, sides);
        work = new SqlWork(context, sides, observers, variables);
        Doubts doubts = new Doubts(sides);
        tables = new Tables(context, sides, variables);
        Judge judge = new Judge(context, sides, doubts, new CauseSearch(context, work));
        comparisons = new Comparisons(context, sides, work, judge, variables);
        files = new FileChecks(context, sides, variables, tables, work, comparisons, judge);
        placements = new Placements(context, sides.candidate(), work, variables);
        settings = new SettingsFile(context, sides);
        charts = new Charts(context, sides);
        cluster = new Cluster(context, sides.candidate(), settings);
        executors = new ExecutorWatch(context, sides, cluster);
        fits = new Fits(context, sides, work, doubts);
        monitoring = new Monitoring(context, sides, observers);
        scaling = new Scaling(context, sides, work, monitoring, scratch);
        gpu = new GpuProbing(context, sides.candidate(), observers);
        streams = new Streams(context, sides, cluster, work, observers, scratch);
        streamChecks = new StreamChecks(context, sides, streams, comparisons);
        applications = new Applications(context, sides, work, tables, placements, monitoring, variables);
        eventLogs = new EventLogs(context, sides, work.records());
        timings = new Timings(
                context,
                sides,
                work,
                applications,
                observers,
                new Tuning(
                        context,
                        sides,
                        new SameAnswers(
                                sides,
                                work,
                                comparisons,
                                judge,
                                context.settings().compare())),
                doubts,
                eventLogs);
    }

    public static ScenarioState of(Run run, Services services) {
        return new ScenarioState(run, services);
    }

    /** Finishes every report that is still due, and lets go of all that the scenario holds. */
    public void close(Health health) {
        context.closers().push(work.records()::reportUnseenErrors);
        context.closers().closeAll(health);
    }

    public RunOptions options() {
        return context.run().options();
    }

    public Findings findings() {
        return context.findings();
    }

    public TimeLimit timeLimit() {
        return context.limit();
    }

    public Sides sides() {
        return sides;
    }

    public Variables variables() {
        return variables;
    }

    public FileChecks files() {
        return files;
    }

    public SqlWork work() {
        return work;
    }

    public Tables tables() {
        return tables;
    }

    public Comparisons comparisons() {
        return comparisons;
    }

    public Placements placements() {
        return placements;
    }

    public SettingsFile settings() {
        return settings;
    }

    public Charts charts() {
        return charts;
    }

    public Cluster cluster() {
        return cluster;
    }

    public ExecutorWatch executors() {
        return executors;
    }

    public Streams streams() {
        return streams;
    }

    public StreamChecks streamChecks() {
        return streamChecks;
    }

    public Fits fits() {
        return fits;
    }

    public Monitoring monitoring() {
        return monitoring;
    }

    public Scaling scaling() {
        return scaling;
    }

    public GpuProbing gpu() {
        return gpu;
    }

    public Applications applications() {
        return applications;
    }

    public Timings timings() {
        return timings;
    }

    public EventLogs eventLogs() {
        return eventLogs;
    }
}
