package io.sparkassay.work.ml;

import io.sparkassay.connect.Session;
import java.util.Map;
import java.util.Optional;

/** An accelerator that can take a fit away from Spark ML. */
public interface GpuBackEnd {
    /** Empty when the back end is both configured and loadable. */
    Optional<String> whyAbsent(Session session);

    /** The settings that put it in force. Without {@code atStartUp}, only those that a session can make. */
    Map<String, String> backEndSettings(boolean atStartUp);
}
