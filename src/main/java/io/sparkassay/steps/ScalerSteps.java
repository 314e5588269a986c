package io.sparkassay.steps;

import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.Rules;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.connect.Session;
import io.sparkassay.data.scale.Customers;
import io.sparkassay.data.scale.Flags;
import io.sparkassay.data.scale.Place;
import io.sparkassay.data.scale.Scaler;
import io.sparkassay.plan.OneProjection;
import io.sparkassay.report.ScaleFindings;
import io.sparkassay.runtime.Server;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Steps that scale the customer records on the candidate, restore them, and check the round trip. */
public final class ScalerSteps {
    private final Side candidate;
    private final CustomerSteps customers;
    private final Monitoring monitoring;
    private final Observers observers;
    private final Queries queries;
    private final Scratch scratch;
    private final Findings findings;
    private @Nullable Scaler fitted;
    private @Nullable Scaler transformed;
    private @Nullable Scaler restored;

    public ScalerSteps(
            Sides sides,
            CustomerSteps customers,
            Monitoring monitoring,
            Observers observers,
            Queries queries,
            Scratch scratch,
            Findings findings) {
        this.candidate = sides.candidate();
        this.customers = customers;
        this.monitoring = monitoring;
        this.observers = observers;
        this.queries = queries;
        this.scratch = scratch;
        this.findings = findings;
    }

    @When("the scaler is fitted")
    @Example(does = "Learns the range of each column of the table customers.", value = "When the scaler is fitted")
    public void fit() {
        fitted = phase("fit", Scaler.fitSql(), Scaler::fit);
        findings.add(ScaleFindings.fitted(fitted));
    }

    @When("the records are transformed")
    @Example(
            does = "Parses each value, scales it from 0 to 1, and writes the table customers_scaled.",
            value = "When the records are transformed")
    public void transform() {
        Scaler scaler = after(fitted, "When the scaler is fitted");
        transformed = phase("transform", scaler.transformSql(), session -> {
            scaler.transform(session, place(Scaler.SCALED));
            return scaler;
        });
    }

    @When("the transform is inverted")
    @Example(
            does = "Writes the table customers_restored: each column's text, validity flag and error.",
            value = "When the transform is inverted")
    public void invert() {
        Scaler scaler = after(transformed, "When the records are transformed");
        restored = phase("inverse transform", scaler.inverseSql(), session -> {
            scaler.inverse(session, place(Scaler.RESTORED));
            return scaler;
        });
    }

    @Then("the round trip matches the input")
    @Example(
            does = "Compares every restored row with the input, inside Spark.",
            value = "Then the round trip matches the input")
    public void roundTripMatches() {
        after(restored, "When the transform is inverted");
        Session session = candidate.session();
        Comparison comparison = monitoring.during(
                "check round trip",
                candidate,
                () -> Comparer.compare(
                        Queries.resultOf(session, Scaler.valuesOf(Customers.TABLE)),
                        Queries.resultOf(session, Scaler.valuesOf(Scaler.RESTORED)),
                        Rules.DEFAULT));
        findings.check(ScaleFindings.roundTrip(comparison));
    }

    @Then("every malformed value is flagged")
    @Example(
            does = "Fails unless the flagged values are exactly those that the generator planted.",
            value = "Then every malformed value is flagged")
    public void malformedAreFlagged() {
        after(restored, "When the transform is inverted");
        Customers planted = customers.generated().customers();
        Flags flags = monitoring.during("check flags", candidate, () -> Flags.read(candidate.session(), planted));
        findings.check(ScaleFindings.flags(flags));
    }

    @Then("the plan is one projection with no join or shuffle")
    @Example(
            does = "Fails if the candidate's last query does anything but scan and project once.",
            value = "Then the plan is one projection with no join or shuffle")
    public void planIsOneProjection() {
        findings.check(ScaleFindings.shape(
                new OneProjection(candidate.plan(queries.lastSql(candidate)).plan())));
    }

    private Scaler phase(String name, String sql, Function<Session, Scaler> work) {
        Session session = candidate.session();
        Progress.say("Customer records: " + name);
        queries.remember(candidate, sql);
        findings.add(ScaleFindings.phase(name, candidate.role(), sql));
        return monitoring.during(
                name,
                candidate,
                () -> observers.around(candidate, Observers.Purpose.ANSWER, sql, () -> work.apply(session)));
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
