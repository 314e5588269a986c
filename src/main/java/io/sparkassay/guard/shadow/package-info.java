/**
 * The shadow: one side's writes, deletes and renames, laid over the real files. It runs inside Spark's JVMs, and may
 * use nothing but the JDK and Hadoop. Spark Assay's own process has no Hadoop, so {@link Shadow} and all that it uses
 * need only the JDK.
 */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.guard.shadow;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
