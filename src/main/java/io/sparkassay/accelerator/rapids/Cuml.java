package io.sparkassay.accelerator.rapids;

import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import java.util.Map;
import java.util.Optional;

/** The back end with which spark-rapids-ml hands Spark ML's fits to cuML. */
final class Cuml {
    private static final String BACK_ENDS = "spark.connect.ml.backend.classes";
    private static final String CUML = "com.nvidia.rapids.ml.Plugin";

    private Cuml() {}

    /** cuML runs in Python workers, for which the plugin's pool would leave no memory. */
    static Map<String, String> settings(boolean atStartUp) {
        return atStartUp ? Map.of(BACK_ENDS, CUML, RapidsPool.KIND, "NONE") : Map.of(BACK_ENDS, CUML);
    }

    static Optional<String> whyAbsent(Session session) {
        Map<String, String> settings = session.settings();
        if (!settings.getOrDefault(BACK_ENDS, "").contains(CUML)) {
            return Optional.of(BACK_ENDS + " does not name " + CUML);
        }
        if (!isLoadable(session)) {
            return Optional.of(CUML + " is not on the server's class path; it comes with spark-rapids-ml");
        }
        Rapids rapids = new Rapids();
        return rapids.isLoadedBy(settings) && !rapids.onlyPlansUnder(settings) && RapidsPool.takesAll(settings)
                ? Optional.of("RAPIDS has pooled the GPU's memory; start the server with " + RapidsPool.KIND + "=NONE")
                : Optional.empty();
    }

    /**
     * Asks Spark to call a method of the back end's class. Spark first looks for the class where it would look for a back
     * end, among the jars of --jars too, so its error tells whether the class is there.
     */
    private static boolean isLoadable(Session session) {
        try {
            session.schema("SELECT reflect('" + CUML + "', 'noSuchMethod')");
            return true;
        } catch (QueryError e) {
            return e.errorClass()
                    .filter(name -> name.endsWith("UNEXPECTED_STATIC_METHOD"))
                    .isPresent();
        }
    }
}
