package io.sparkassay.scenario.run;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.rows.Tolerance;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.Session;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.runtime.Target;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.check.Doubts;
import io.sparkassay.scenario.check.LatestResults;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Probes;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.ml.Fit;
import io.sparkassay.work.ml.FitFindings;
import io.sparkassay.work.ml.GpuBackEnd;
import io.sparkassay.work.ml.Regression;
import io.sparkassay.work.ml.RegressionSums;
import io.sparkassay.work.ml.Residuals;
import io.sparkassay.work.ml.SparkMl;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The linear regression that each side last fitted. */
public final class Fits {
    /** Solving magnifies the noise in the sums, so this is wider than for a plain DOUBLE. */
    public static final Tolerance USUAL = Tolerance.relative(1e-6);

    private final Run run;
    private final Findings findings;
    private final Sides sides;
    private final SqlWork work;
    private final Probes probes;
    private final LatestResults results;
    private final Doubts doubts;

    private @Nullable RegressionSums sums;

    /** @param sums those that it was solved from, unless Spark ML fitted it */
    private record Fitted(Fit fit, @Nullable RegressionSums sums) implements WorkRecord.Detail {}

    public Fits(
            ScenarioState scenario, Sides sides, SqlWork work, Probes probes, LatestResults results, Doubts doubts) {
        this.run = scenario.run();
        this.findings = scenario.findings();
        this.sides = sides;
        this.work = work;
        this.probes = probes;
        this.results = results;
        this.doubts = doubts;
    }

    public void requireGpuBackEnd() {
        boolean ours = Target.of(run, sides.candidate().engine())
                .filter(Target::isRemote)
                .isEmpty();
        Accelerator.allWith(GpuBackEnd.class)
                .forEach(backEnd -> sides.candidate()
                        .change(engine -> engine.withSettings(backEnd.backEndSettings(
                                        ours && engine.accelerator().equals(backEnd)))
                                .withSettings(engine.settings())));
        SparkMl.whyNoGpuBackEnd(sides.candidate().session()).ifPresent(reason -> {
            throw Unavailable.skip(Unavailable.Want.SERVICE, "The candidate has no cuML: " + reason + ".");
        });
    }

    /** Plans the query that fits the regression. The reference supplies a sample mean to sum about. */
    public void plan(Regression regression) {
        work.plan(sumsOf(regression).sql());
    }

    public void fitBySums(Regression regression) {
        sides.requireRunnable();
        RegressionSums query = sumsOf(regression);
        sides.both().forEach(side -> solve(side, query));
    }

    public void fitBySparkMl(Regression regression) {
        sides.requireRunnable();
        sides.both().forEach(Fits::requireSpark4);
        sums = null;
        for (Side side : sides.both()) {
            Session session = side.session();
            List<Fit> fitted = new ArrayList<>();
            String text = "A fit of " + regression + " by Spark ML";
            side.history()
                    .keep(Attempt.of(
                            side,
                            probes.record(
                                    side,
                                    text,
                                    () -> side.statements()
                                            .record(
                                                    text,
                                                    List.of(),
                                                    List.of(Execution.attempt(
                                                            side.server(),
                                                            session,
                                                            text,
                                                            () -> fitted.add(SparkMl.fit(session, regression)))),
                                                    new Output.None(
                                                            "it is a fit. Write \"Then the coefficients match\".")))));
            side.history().latest().record().succeeded();
            keep(side, fitted.get(0));
        }
    }

    public void requireMatch(Tolerance tolerance) {
        WorkRecord reference = fitted(sides.reference());
        WorkRecord candidate = fitted(sides.candidate());
        // cuML leaves no trace in a plan, and its fit has a caveat of its own.
        findings.check(
                FitFindings.compared(fitIn(reference), fitIn(candidate), tolerance),
                fitIn(candidate).route() == Fit.Route.CUML
                        ? List.of()
                        : doubts.about(Topic.RESULTS, reference, candidate));
    }

    public void requireLeastSquares() {
        Side reference = sides.reference();
        if (sums != null && latestFit(reference).isEmpty()) {
            solve(reference, sums);
        }
        Fit fit = fitIn(fitted(reference));
        RegressionSums shifts = sums == null ? RegressionSums.about(reference.session(), fit.regression()) : sums;
        findings.check(FitFindings.leastSquares(Residuals.explainable(reference.session(), shifts, fit)));
    }

    private RegressionSums sumsOf(Regression regression) {

        sums = RegressionSums.about(sides.reference().session(), regression);
        return sums;
    }

    private void solve(Side side, RegressionSums query) {
        work.runStatement(List.of(side.role()), query.sql());
        keep(side, query.solve(results.of(side).firstRows().get(0)));
    }

    private void keep(Side side, Fit fit) {
        side.history().amend(record -> record.with(new Fitted(fit, sums)));
        findings.add(FitFindings.fitted(side.role(), fit));
    }

    /** A fit of an earlier regression does not count once another has been planned. */
    private Optional<WorkRecord> latestFit(Side side) {
        return side.history()
                .latestWith(Fitted.class)
                .filter(record ->
                        Objects.equals(record.detail(Fitted.class).orElseThrow().sums(), sums));
    }

    private WorkRecord fitted(Side side) {
        return latestFit(side)
                .orElseThrow(() -> AssayException.badInput(
                        "The " + side.role() + " has fitted nothing. Put \"When both fit ...\" before this step."));
    }

    private static Fit fitIn(WorkRecord record) {
        return record.detail(Fitted.class).orElseThrow().fit();
    }

    private static void requireSpark4(Side side) {
        if (side.engine().version().major() < 4) {
            String reason = "Spark ML over Connect needs Spark 4, and the " + side.role() + " is " + side.engine()
                    + ". Fit \"by SQL sums\" instead.";
            throw side.engine().version().hasFirstConnect()
                    ? Unavailable.skip(Unavailable.Want.SERVICE, reason)
                    : AssayException.badInput(reason);
        }
    }
}
