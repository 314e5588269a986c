/** Spark Connect servers and standalone clusters, and the pool that lends them. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.runtime.server;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
