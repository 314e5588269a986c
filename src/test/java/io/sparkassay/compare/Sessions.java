package io.sparkassay.compare;

import io.sparkassay.compare.rows.Rules;
import io.sparkassay.connect.Session;
import io.sparkassay.testing.TestSpark;
import java.util.HashMap;
import java.util.Map;

/** One session for each Spark version, so that a test class opens each once. */
public final class Sessions implements AutoCloseable {
    public static final String OLD = "3.5.7";
    public static final String NEW = "4.1.1";

    private final Map<String, Session> open = new HashMap<>();

    public Session on(String version) {
        return open.computeIfAbsent(version, unused -> {
            Session session = TestSpark.session(version);
            session.set("spark.sql.shuffle.partitions", "3");
            return session;
        });
    }

    public Result run(String version, String sql, Route route) {
        return Result.of(on(version), sql, route.settings);
    }

    /** The reference runs on the old version and the candidate on the new. */
    Comparison compare(String reference, String candidate, Rules rules, Route route) {
        Result ours = run(OLD, reference, route);
        return Comparer.compare(ours, ours.counterpart(on(NEW), candidate), rules);
    }

    @Override
    public void close() {
        open.values().forEach(Session::close);
        open.clear();
    }
}
