/** One class for each kind of work, which leaves a record in a side's history. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.scenario.run;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
