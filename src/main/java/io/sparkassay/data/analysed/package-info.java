/** Reads the analysed plan that Spark prints for a query. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.data.analysed;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
