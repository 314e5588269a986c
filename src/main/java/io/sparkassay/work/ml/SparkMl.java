package io.sparkassay.work.ml;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.connect.LinearModel;
import io.sparkassay.connect.Session;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A regression by Spark ML, which a server may hand to a GPU back end. */
public final class SparkMl {
    private SparkMl() {}

    public static Fit fit(Session session, Regression regression) {
        int label = regression.features().size();
        List<String> features = IntStream.range(0, label).mapToObj(i -> "v" + i).toList();
        LinearModel model = LinearModel.fit(session, regression.rows(), features, "v" + label);
        Fit.Route route = whyNoGpuBackEnd(session).isEmpty() ? Fit.Route.CUML : Fit.Route.SPARK_ML;
        return new Fit(regression, route, model.intercept(), model.coefficients());
    }

    /** Empty when some accelerator's back end is in force. */
    public static Optional<String> whyNoGpuBackEnd(Session session) {
        List<Optional<String>> reasons = Accelerator.allWith(GpuBackEnd.class).stream()
                .map(backEnd -> backEnd.whyAbsent(session))
                .toList();
        return reasons.stream().anyMatch(Optional::isEmpty)
                ? Optional.empty()
                : Optional.of(reasons.stream().flatMap(Optional::stream).collect(Collectors.joining("; ")));
    }
}
