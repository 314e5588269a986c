package io.sparkassay.work.ml;

import io.sparkassay.connect.LinearModel;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A regression by Spark ML, which a server with spark-rapids-ml hands to cuML. */
public final class SparkMl {
    private static final String BACK_ENDS = "spark.connect.ml.backend.classes";
    private static final String CUML = "com.nvidia.rapids.ml.Plugin";

    private SparkMl() {}

    public static Fit fit(Session session, Regression regression) {
        int label = regression.features().size();
        List<String> features = IntStream.range(0, label).mapToObj(i -> "v" + i).toList();
        LinearModel model = LinearModel.fit(session, regression.rows(), features, "v" + label);
        Fit.Route route = whyNoCuml(session).isEmpty() ? Fit.Route.CUML : Fit.Route.SPARK_ML;
        return new Fit(regression, route, model.intercept(), model.coefficients());
    }

    /** Empty when the back end is both configured and loadable. */
    public static Optional<String> whyNoCuml(Session session) {
        if (!session.setting(BACK_ENDS).orElse("").contains(CUML)) {
            return Optional.of(BACK_ENDS + " does not name " + CUML);
        }
        try {
            session.execute("SELECT reflect('java.lang.Class', 'forName', '" + CUML + "')");
            return Optional.empty();
        } catch (QueryError e) {
            return Optional.of(CUML + " is not on the server's class path; it comes with spark-rapids-ml");
        }
    }
}
