/** What work used of its Spark, live or in a log, and the checks on it. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.probe.resources;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
