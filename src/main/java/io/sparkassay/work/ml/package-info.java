/** Linear regression, as SQL sums and as Spark ML. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.work.ml;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
