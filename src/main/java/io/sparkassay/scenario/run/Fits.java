package io.sparkassay.scenario.run;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.rows.Tolerance;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.Session;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.runtime.Target;
import io.sparkassay.scenario.Context;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.check.Doubts;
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
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The linear regression that each side last fitted. */
public final class Fits {
    /** Solving magnifies the noise in the sums, so this is wider than for a plain DOUBLE. */
    public static final Tolerance USUAL = Tolerance.relative(1e-6);

    private final Run run;
    private final Findings findings;
    private final Sides sides;
    private final SqlWork work;
    private final Doubts doubts;
    private final Map<Role, Fitted> fits = new EnumMap<>(Role.class);
    private @Nullable RegressionSums sums;

    private record Fitted(Fit fit, WorkRecord record) {}

    public Fits(Context context, Sides sides, SqlWork work, Doubts doubts) {
        this.run = context.run();
        this.findings = context.findings();
        this.sides = sides;
        this.work = work;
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

    /** The query that fits the regression. The reference supplies a sample mean to sum about. */
    public String queryFor(Regression regression) {
        return sumsOf(regression).sql();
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
            Execution execution = work.observe(side, text, () -> fitted.add(SparkMl.fit(session, regression)));
            work.records()
                    .keep(
                            side,
                            new WorkRecord(
                                    side.engine(),
                                    text,
                                    List.of(),
                                    null,
                                    List.of(execution),
                                    new Output.None("it is a fit. Write \"Then the coefficients match\".")));
            keep(side, work.records().succeeded(side), fitted.get(0));
        }
    }

    public void requireMatch(Tolerance tolerance) {
        Fitted reference = fitOf(Role.REFERENCE);
        Fitted candidate = fitOf(Role.CANDIDATE);
        findings.check(FitFindings.compared(reference.fit(), candidate.fit(), tolerance));
        // cuML leaves no trace in a plan, and its fit has a caveat of its own.
        if (candidate.fit().route() != Fit.Route.CUML) {
            doubts.about(Topic.RESULTS, reference.record(), candidate.record()).forEach(findings::add);
        }
    }

    public void requireLeastSquares() {
        Side reference = sides.reference();
        if (sums != null && !fits.containsKey(Role.REFERENCE)) {
            solve(reference, sums);
        }
        Fit fit = fitOf(Role.REFERENCE).fit();
        RegressionSums shifts = sums == null ? RegressionSums.about(reference.session(), fit.regression()) : sums;
        findings.check(FitFindings.leastSquares(Residuals.explainable(reference.session(), shifts, fit)));
    }

    private RegressionSums sumsOf(Regression regression) {
        fits.clear();
        sums = RegressionSums.about(sides.reference().session(), regression);
        return sums;
    }

    private void solve(Side side, RegressionSums query) {
        work.runStatement(List.of(side.role()), query.sql());
        keep(
                side,
                work.records().succeeded(side),
                query.solve(work.result(side).firstRows().get(0)));
    }

    private void keep(Side side, WorkRecord record, Fit fit) {
        fits.put(side.role(), new Fitted(fit, record));
        findings.add(FitFindings.fitted(side.role(), fit));
    }

    private Fitted fitOf(Role role) {
        Fitted fitted = fits.get(role);
        if (fitted == null) {
            throw AssayException.badInput(
                    "The " + role + " has fitted nothing. Put \"When both fit ...\" before this step.");
        }
        return fitted;
    }

    private static void requireSpark4(Side side) {
        if (side.engine().version().major() < 4) {
            throw AssayException.badInput("Spark ML over Connect needs Spark 4, and the " + side.role() + " is "
                    + side.engine() + ". Fit \"by SQL sums\" instead.");
        }
    }
}
