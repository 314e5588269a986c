/** Starts and stops the JVMs that Spark runs in, on this machine or in a container. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.runtime.process;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
