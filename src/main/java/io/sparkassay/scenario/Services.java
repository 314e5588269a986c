package io.sparkassay.scenario;

import io.sparkassay.runtime.server.ServerPairs;
import io.sparkassay.runtime.server.Servers;
import io.sparkassay.work.stream.Brokers;

/** The processes that outlive a scenario, and end with this JVM. */
public record Services(Servers servers, ServerPairs pairs, Brokers brokers) {
    public Services() {
        this(new Servers());
    }

    private Services(Servers servers) {
        this(servers, new ServerPairs(servers), new Brokers());
    }
}
