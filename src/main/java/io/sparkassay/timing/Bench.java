package io.sparkassay.timing;

import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.work.Workload;
import io.sparkassay.work.Workspace;

/** One side, ready to run a workload. */
public record Bench(String label, Workspace workspace, Workload workload) {
    public Session session() {
        return workspace.session();
    }

    /** Spark has one cache for all its users. On a server that is not ours, only the session's own views are uncached. */
    public boolean clearsEveryCache() {
        return workspace.server().seesLocalFiles();
    }

    /** Puts the side back in the state in which every run starts. */
    public void reset() {
        if (clearsEveryCache()) {
            session().execute("CLEAR CACHE");
        } else {
            session().execute("SHOW VIEWS").stream()
                    .filter(view -> view.getString(0).isEmpty())
                    .forEach(view ->
                            session().executeIfAllowed("UNCACHE TABLE IF EXISTS " + Sql.identifier(view.getString(1))));
        }
        workload.reset(workspace);
    }

    /** The seconds that one run takes. */
    public double run() {
        long start = System.nanoTime();
        workload.run(workspace);
        return (System.nanoTime() - start) / 1e9;
    }
}
