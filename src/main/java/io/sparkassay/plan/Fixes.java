package io.sparkassay.plan;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The known cures for fallbacks. */
final class Fixes {
    private static final Pattern SWITCH = Pattern.compile("(?i)\\bset '?(spark\\.[\\w.]+\\w)'?(?: to | ?= ?)'?true");

    private Fixes() {}

    static Optional<String> of(Operator operator, String reasons) {
        if (reasons.contains("TimestampNTZ") || reasons.contains("TIMESTAMP_NTZ")) {
            return Optional.of(
                    "Read TIMESTAMP_NTZ columns as TIMESTAMP: set spark.sql.parquet.inferTimestampNTZ.enabled=false"
                            + " and spark.sql.session.timeZone=UTC on both sides.");
        }
        if (reasons.contains("CollectLimitExec")) {
            return Optional.of("A top-level LIMIT is cheap on the CPU: allow it with \"except for CollectLimit\".");
        }
        if (reasons.contains("StaticInvoke") && operator.details().contains("readSidePadding")) {
            return Optional.of("Spark pads CHAR columns as it reads them. Declare them as STRING, or if the files hold"
                    + " padded values, set spark.sql.readSideCharPadding=false on both sides.");
        }
        Matcher setting = SWITCH.matcher(reasons);
        return setting.find()
                ? Optional.of("Set " + setting.group(1) + "=true, and check that the results still match.")
                : Optional.empty();
    }
}
