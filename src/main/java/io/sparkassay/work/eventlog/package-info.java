/** Spark event logs, read as a stream into the same record as any other work. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.work.eventlog;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
