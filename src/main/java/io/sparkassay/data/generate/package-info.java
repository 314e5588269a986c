/** Makes rows that get through a query, ordinary ones and edge cases. It needs the query's plan, and no Spark. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.data.generate;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
