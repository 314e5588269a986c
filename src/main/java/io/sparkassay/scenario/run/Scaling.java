package io.sparkassay.scenario.run;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Progress;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.BoundFindings;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Unit;
import io.sparkassay.runtime.Limits;
import io.sparkassay.runtime.Server;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.Scratch;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.QueryFindings;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.scale.Customers;
import io.sparkassay.work.scale.Flags;
import io.sparkassay.work.scale.Generator;
import io.sparkassay.work.scale.Place;
import io.sparkassay.work.scale.ScaleFindings;
import io.sparkassay.work.scale.Scaler;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Generated customer records, which the candidate scales and restores. */
public final class Scaling {
    private static final String CACHE_AREA = "scale";

    private final Findings findings;
    private final ScenarioState scenario;
    private final Sides sides;
    private final Side candidate;
    private final SqlWork work;
    private final Probes probes;
    private final HostMonitoring monitoring;
    private final Scratch scratch;
    private Generator.@Nullable Generated generated;
    private @Nullable Scaler fitted;
    private @Nullable Scaler transformed;
    private @Nullable Scaler restored;

    /** So many rows, or so many bytes. */
    @FunctionalInterface
    public interface Amount {
        Customers of(Session session, long seed);
    }

    public Scaling(
            ScenarioState scenario,
            Sides sides,
            SqlWork work,
            Probes probes,
            HostMonitoring monitoring,
            Scratch scratch) {
        this.scenario = scenario;
        this.findings = scenario.findings();
        this.sides = sides;
        this.candidate = sides.candidate();
        this.work = work;
        this.probes = probes;
        this.monitoring = monitoring;
        this.scratch = scratch;
    }

    public void generate(Amount amount, long seed) {
        Session session = candidate.session();
        Generator.Generated set = monitoring.during(
                "generate",
                candidate,
                () -> candidate.preparing(
                        () -> generate(new Generator(amount.of(session, seed)), candidate.server(), session)));
        generated = set;
        findings.add(ScaleFindings.generated(set));
        sides.onEach((server, each) -> set.files().register(each, Customers.TABLE));
    }

    public void requireTimesTheMemory(double times) {
        ByteSize size = new ByteSize(generated().bytes());
        ByteSize heap = Limits.largestHeap(candidate.session())
                .orElseThrow(() ->
                        AssayException.badInput("There is no limit. Set one with \"Given Spark is limited to:\"."));
        Measurement ratio = Measurement.of((double) size.bytes() / (double) heap.bytes(), size + " against " + heap);
        findings.check(new BoundFindings(
                        Topic.HOST, "data_over_memory", "The records' size over the memory limit", Unit.NUMBER)
                .check(ratio, Bound.AT_LEAST, times));
    }

    public void fit() {
        phase("fit", Scaler.fitSql(), session -> fitted = Scaler.fit(session));
        findings.add(ScaleFindings.fitted(Objects.requireNonNull(fitted)));
    }

    public void transform() {
        Scaler scaler = after(fitted, "When the scaler is fitted");
        phase("transform", scaler.transformSql(), session -> scaler.transform(session, place(Scaler.SCALED)));
        transformed = scaler;
    }

    public void invert() {
        Scaler scaler = after(transformed, "When the records are transformed");
        phase("inverse transform", scaler.inverseSql(), session -> scaler.inverse(session, place(Scaler.RESTORED)));
        restored = scaler;
    }

    public void requireRoundTrip() {
        requireRestored();
        Session session = candidate.session();
        Function<String, Result> values = table ->
                Result.of(session, Scaler.valuesOf(table), scenario.settings().compare());
        findings.check(ScaleFindings.roundTrip(monitoring.during(
                "check round trip",
                candidate,
                () -> Comparer.compare(values.apply(Customers.TABLE), values.apply(Scaler.RESTORED), Rules.DEFAULT))));
    }

    public void requireFlags() {
        requireRestored();
        Customers planted = generated().customers();
        findings.check(ScaleFindings.flags(
                monitoring.during("check flags", candidate, () -> Flags.read(candidate.session(), planted))));
    }

    private void requireRestored() {
        after(restored, "When the transform is inverted");
        candidate.history().current();
    }

    private void phase(String name, String sql, Consumer<Session> effort) {
        Session session = candidate.session();
        Statement query = Statement.of(sql);
        Progress.say("Customer records: " + name);
        findings.add(QueryFindings.titled("The " + name + "'s query.", candidate.role(), sql));
        monitoring.during(name, candidate, () -> {
            WorkRecord record = probes.record(
                    candidate,
                    sql,
                    () -> candidate
                            .statements()
                            .record(
                                    sql,
                                    List.of(query),
                                    List.of(Execution.attempt(
                                            candidate.server(), session, sql, () -> effort.accept(session))),
                                    new Output.Unread(query)));
            candidate.history().keep(work.timedAsItsSql(candidate, record));
            return candidate.history().latest().record().succeeded();
        });
    }

    private Generator.Generated generated() {
        if (generated == null) {
            throw AssayException.badInput(
                    "This step needs generated records, as from \"Given 32 MB of customer records\".");
        }
        return generated;
    }

    private Generator.Generated generate(Generator generator, Server server, Session session) {
        if (!server.seesLocalFiles()) {
            return generator.generate(
                    session, Place.remote(server.requireRemoteScratch()).child(CACHE_AREA));
        }
        Cache cache = scenario.run().cache();
        Place area = Place.local(cache.root().resolve(CACHE_AREA));
        return cache.locked(CACHE_AREA, generator.name(), () -> generator.generate(session, area));
    }

    private Place place(String name) {
        Server server = candidate.server();
        String location = scratch.location(server, name);
        return server.seesLocalFiles() ? Place.local(Path.of(location)) : Place.remote(location);
    }

    private static Scaler after(@Nullable Scaler done, String step) {
        if (done == null) {
            throw AssayException.badInput("Put \"" + step + "\" before this step.");
        }
        return done;
    }
}
