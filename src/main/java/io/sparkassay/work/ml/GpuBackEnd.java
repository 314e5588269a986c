package io.sparkassay.work.ml;

import io.sparkassay.connect.Session;
import java.util.Optional;

/** An accelerator that can take a fit away from Spark ML. */
public interface GpuBackEnd {
    /** Empty when the back end is both configured and loadable. */
    Optional<String> whyAbsent(Session session);
}
