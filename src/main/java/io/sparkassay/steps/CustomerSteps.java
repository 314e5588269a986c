package io.sparkassay.steps;

import io.cucumber.java.ParameterType;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Cache;
import io.sparkassay.connect.Session;
import io.sparkassay.data.scale.Customers;
import io.sparkassay.data.scale.Generator;
import io.sparkassay.data.scale.Place;
import io.sparkassay.finding.Finding;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.Measurement;
import io.sparkassay.probe.Unit;
import io.sparkassay.report.BoundFindings;
import io.sparkassay.report.ScaleFindings;
import io.sparkassay.runtime.Limits;
import io.sparkassay.runtime.Server;
import org.jspecify.annotations.Nullable;

/** Steps that generate customer records of any size. */
public final class CustomerSteps {
    private static final long USUAL_SEED = 2024;
    private static final String CACHE_AREA = "scale";

    private final Sides sides;
    private final Monitoring monitoring;
    private final Findings findings;
    private Generator.@Nullable Generated generated;

    /** So many rows, or so many bytes. */
    @FunctionalInterface
    public interface Amount {
        Customers of(Session session, long seed);
    }

    public CustomerSteps(Sides sides, Monitoring monitoring, Findings findings) {
        this.sides = sides;
        this.monitoring = monitoring;
        this.findings = findings;
    }

    @ParameterType("(?:\\d{1,3}(?:,\\d{3}){1,5}|\\d{1,18}) rows?|[\\d.,]+ ?[KMGT]i?B")
    public Amount rowsOrSize(String words) {
        return (session, seed) -> words.contains("row")
                ? new Customers(Long.parseLong(words.replaceAll("\\D", "")), seed)
                : Customers.ofSize(session, ByteSize.parse(words), seed);
    }

    @Given("{rowsOrSize} of customer records")
    @Example(
            does =
                    "Generates the table customers, by uncompressed size or by rows (\"350,000,000 rows\"), and caches it.",
            value = "Given 32 MB of customer records")
    public void records(Amount amount) {
        recordsFromSeed(amount, USUAL_SEED);
    }

    @Given("{rowsOrSize} of customer records from seed {long}")
    @Example(does = "Generates other records.", value = "Given 5,000 rows of customer records from seed 7")
    public void recordsFromSeed(Amount amount, long seed) {
        Side side = sides.candidate();
        Session session = side.session();
        Generator.Generated set = monitoring.during(
                "generate",
                side,
                () -> side.preparing(() -> generate(new Generator(amount.of(session, seed)), side.server(), session)));
        generated = set;
        findings.add(ScaleFindings.generated(set));
        sides.onEach((server, each) -> set.files().register(each, Customers.TABLE));
    }

    @Then("the records are at least {double} times the memory limit")
    @Example(
            does = "Holds their measured uncompressed size against the larger of the driver's and an executor's heap.",
            value = "Then the records are at least 20 times the memory limit")
    public void exceedMemory(double times) {
        ByteSize size = new ByteSize(generated().bytes());
        ByteSize heap = Limits.largestHeap(sides.candidate().session())
                .orElseThrow(() ->
                        AssayException.badInput("There is no limit. Set one with \"Given Spark is limited to:\"."));
        Measurement ratio = Measurement.of((double) size.bytes() / (double) heap.bytes(), size + " against " + heap);
        findings.check(new BoundFindings(
                        Finding.Topic.HOST, "data_over_memory", "The records' size over the memory limit", Unit.NUMBER)
                .check(ratio, Bound.AT_LEAST, times));
    }

    Generator.Generated generated() {
        if (generated == null) {
            throw AssayException.badInput(
                    "This step needs generated records, as from \"Given 32 MB of customer records\".");
        }
        return generated;
    }

    private static Generator.Generated generate(Generator generator, Server server, Session session) {
        if (!server.seesLocalFiles()) {
            return generator.generate(
                    session, Place.remote(server.requireRemoteScratch()).child(CACHE_AREA));
        }
        Cache cache = Current.run().cache();
        Place area = Place.local(cache.root().resolve(CACHE_AREA));
        return cache.locked(CACHE_AREA, generator.name(), () -> generator.generate(session, area));
    }
}
