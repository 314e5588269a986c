package io.sparkassay.scenario;

import io.sparkassay.runtime.Servers;
import io.sparkassay.work.stream.Brokers;

/** The processes that outlive a scenario, and end with this JVM. */
public record Services(Servers servers, Brokers brokers) {
    public Services() {
        this(new Servers(), new Brokers());
    }
}
