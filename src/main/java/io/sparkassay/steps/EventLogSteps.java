package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.sparkassay.config.Role;
import io.sparkassay.scenario.run.EventLogs;

/** Steps that make a side a run that is over. */
public final class EventLogSteps {
    private final EventLogs eventLogs;

    public EventLogSteps(EventLogs eventLogs) {
        this.eventLogs = eventLogs;
    }

    @Given("the {role} is the event log {string}")
    @Example(
            does =
                    "Makes a side a run that is over: a file, a rolling folder, or a glob of repeated runs. It needs no Spark and no GPU.",
            value = "Given the candidate is the event log \"logs/gpu-*\"")
    public void isEventLog(Role role, String location) {
        eventLogs.name(role, location);
    }
}
