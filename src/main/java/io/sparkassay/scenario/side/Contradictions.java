package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Refuses a step that would silently undo what another has said about a side since the last work. A step may
 * narrow what was said of both sides to one, and a scenario may overrule its Background.
 */
public final class Contradictions {
    private final Map<List<Object>, Choice> made = new HashMap<>();
    private boolean inBackground;

    private record Choice(String value, boolean ofBoth, boolean inBackground) {
        boolean givesWayTo(Choice later) {
            return value.equals(later.value) || (ofBoth == later.ofBoth ? inBackground && !later.inBackground : ofBoth);
        }
    }

    void beginStep(boolean background) {
        inBackground = background;
    }

    /** The subject completes "the candidate's ...". */
    public void choose(List<Role> roles, String subject, String value) {
        Choice choice = new Choice(value, roles.size() > 1, inBackground);
        for (Role role : roles) {
            Choice earlier = made.put(List.of(role, subject), choice);
            if (earlier != null && !earlier.givesWayTo(choice)) {
                throw AssayException.badInput("Two steps contradict each other: the " + role + "'s " + subject + " is "
                        + earlier.value() + " in one and " + value + " in a later one. "
                        + (choice.ofBoth() && !earlier.ofBoth()
                                ? "Put the step about both sides first, or remove one."
                                : "Remove one of them."));
            }
        }
    }

    /** What was said has been put to use, so a step may now change it. */
    void used() {
        made.clear();
    }
}
