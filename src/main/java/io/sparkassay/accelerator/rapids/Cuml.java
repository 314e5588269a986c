package io.sparkassay.accelerator.rapids;

import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import java.util.Optional;

/** The back end with which spark-rapids-ml hands Spark ML's fits to cuML. */
final class Cuml {
    private static final String BACK_ENDS = "spark.connect.ml.backend.classes";
    private static final String CUML = "com.nvidia.rapids.ml.Plugin";

    private Cuml() {}

    static Optional<String> whyAbsent(Session session) {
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
