/** Finds the jars of a Spark version and of its plugins. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.runtime.resolve;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
