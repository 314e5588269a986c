package io.sparkassay.work;

import io.sparkassay.finding.Gap;
import io.sparkassay.guard.shadow.Shadow;
import java.util.Optional;

/** Says what a shadow kept work from changing, and what the user can do about it. */
public final class Refusals {
    private Refusals() {}

    /**
     * Empty if nothing was refused.
     *
     * @param who the work, as the subject of a sentence
     */
    public static Optional<Gap> gap(String who, Shadow.Services services) {
        return services.catalogs().stream()
                .findFirst()
                .map(
                        catalog -> who + " was stopped before it changed " + catalog
                                + ", which is outside the shadow. Give it a catalog of its own, or have it write only files."
                                + " If no step compares outputs, naming that catalog in the side's settings lets a job change it for real.")
                .or(
                        () -> services.refused().stream()
                                .findFirst()
                                .map(
                                        target -> who + " was stopped before it wrote to " + target
                                                + ", which no shadow can hold and whose rows could not be compared. Have it write files for this test."))
                .map(why -> new Gap(Gap.Reason.OUTSIDE_SHADOW, why));
    }
}
