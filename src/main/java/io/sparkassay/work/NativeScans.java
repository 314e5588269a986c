package io.sparkassay.work;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.finding.Gap;
import io.sparkassay.guard.shadow.Address;
import io.sparkassay.runtime.Engine;
import java.util.List;
import java.util.Optional;

/** Scans that open files without Hadoop, and so find the real ones and not a shadow's. */
public final class NativeScans {
    private NativeScans() {}

    public static boolean areOn(Engine engine) {
        return engine.accelerator()
                .plans()
                .nativeScanSwitch()
                .filter(key -> !"false".equalsIgnoreCase(engine.allSettings().get(key)))
                .isPresent();
    }

    /** The gap, if the accelerator has such a scan and Spark listed files that only Hadoop can find. */
    public static Optional<Gap> gap(Accelerator accelerator, List<Address> listed) {
        return accelerator
                .plans()
                .nativeScanSwitch()
                .filter(key -> !listed.isEmpty())
                .map(key -> new Gap(
                        Gap.Reason.OUTSIDE_SHADOW,
                        accelerator + "'s scan reads without Hadoop, and so cannot see what the side has at "
                                + listed.get(0) + ". Use a path of this machine, or set " + key
                                + "=false."));
    }
}
